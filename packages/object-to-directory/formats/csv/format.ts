import { newCsvFormat as newReading } from "@dirobj/directory-to-object/csv";
import type { Document, Refuse, WritableFormat } from "@dirobj/directory-to-object/interfaces";
import { guardCell, type PlainObject, type TableNode } from "@dirobj/directory-to-object/internal";
import { describeType, isRecord } from "../../values/normalize.ts";
import { patchCsv, type Row } from "./patch.ts";

function check(name: string, rows: readonly PlainObject[], refuse: Refuse): void {
  const columns = Object.keys(rows[0] ?? {});
  for (const [index, row] of rows.entries()) {
    const keys = Object.keys(row);
    if (keys.length === 0 || keys.length !== columns.length || columns.some((key) => !Object.hasOwn(row, key))) {
      throw refuse([String(index)], `every ${name} row needs the keys of the first, one or more`);
    }
    const other = keys.find((key) => typeof row[key] !== "string");
    if (other === undefined) continue;
    const reason = `a ${name} cell holds only a string, not ${describeType(row[other])}; convert it, or use JSON Lines`;
    throw refuse([String(index), other], reason);
  }
}

function writeRow(cells: string[], delimiter: string, keepsEmpty: boolean): string {
  // Quotes keep a blank row from being skipped, and a cell's punctuation from being detected as the separator.
  const isBlank = cells.every((cell) => cell.trim() === "");
  const special = cells.length > 1 ? /[",;\t\r\n]|^\s/ : /[",;\t\r\n|]|^\s/;
  const spell = (cell: string): string =>
    isBlank || (keepsEmpty && cell === "") || special.test(cell) || cell.includes(delimiter)
      ? `"${cell.replaceAll('"', '""')}"`
      : cell;
  return `${cells.map(spell).join(delimiter)}\n`;
}

const separatorOf = ({ text, positions }: Document): string => (positions(text) as TableNode).separator;

export function newCsvFormat(name: "CSV" | "TSV", separator?: string): WritableFormat {
  return {
    ...newReading(name, separator),
    takes: (value) => Array.isArray(value) && value.every(isRecord),
    check: (rows: PlainObject[], refuse) => check(name, rows, refuse),
    write(rows: Row[], like) {
      const delimiter = like ? separatorOf(like) : separator ?? (name === "CSV" ? "," : "\t");
      const columns = Object.keys(rows[0] ?? {});
      const table = rows[0] ? [columns, ...rows.map((row) => columns.map((column) => row[column]!))] : [];
      // Excel's line that names the separator.
      const opening = /^"?sep=.*\n/i.exec(like?.text ?? "")?.[0] ?? "";
      // A column with no name and no cell would be skipped, unless its name has quotes.
      const isHollow = rows.every((row) => row[""] === "");
      return opening +
        table.map((cells, at) => writeRow(cells.map(guardCell), delimiter, isHollow && at === 0)).join("");
    },
    patch: patchCsv,
  };
}

/** Reads and writes comma-separated values. The value is an array of rows, each an object of strings. */
export const csvFormat: WritableFormat = newCsvFormat("CSV");
/** Reads and writes tab-separated values. The value is an array of rows, each an object of strings. */
export const tsvFormat: WritableFormat = newCsvFormat("TSV");

import { csvLoader, tsvLoader } from "@dirobj/directory-to-object/csv";
import { formatOf, guardCell, type PlainObject } from "@dirobj/directory-to-object/internal";
import { stringify } from "csv-stringify/sync";
import { describeType, isRecord } from "../handlers/normalize.ts";
import type { Emitter, Refuse } from "./emitter.ts";

type Row = Record<string, string>;

function check(name: string, rows: readonly PlainObject[], refuse: Refuse): void {
  const columns = Object.keys(rows[0] ?? {});
  for (const [index, row] of rows.entries()) {
    const keys = Object.keys(row);
    if (keys.length === 0 || keys.length !== columns.length || keys.some((key, at) => key !== columns[at])) {
      throw refuse([String(index)], `every ${name} row needs the keys of the first, one or more, in the same order`);
    }
    const other = keys.find((key) => typeof row[key] !== "string");
    if (other === undefined) continue;
    const reason = `a ${name} cell holds only a string, not ${describeType(row[other])}; convert it, or use JSON Lines`;
    throw refuse([String(index), other], reason);
  }
}

export function writeRow(cells: string[], delimiter: string): string {
  // Quotes keep a row of blanks from being skipped, and a cell from suggesting another separator.
  const quoting = cells.every((cell) => cell.trim() === "")
    ? { quoted: true, quoted_empty: true }
    : { quoted_match: /[,;\t\r]|^\s/ };
  return stringify([cells], { delimiter, ...quoting });
}

export function newCsvEmitter(name: "CSV" | "TSV", separator?: string): Emitter {
  const delimiter = separator ?? (name === "CSV" ? "," : "\t");
  return {
    format: formatOf((name === "CSV" ? csvLoader : tsvLoader)({ separator })),
    takes: (value) => Array.isArray(value) && value.every(isRecord),
    check: (rows: PlainObject[], refuse) => check(name, rows, refuse),
    write: (rows: Row[]) =>
      rows[0]
        ? [Object.keys(rows[0]), ...rows.map(Object.values)].map((cells) => writeRow(cells.map(guardCell), delimiter))
          .join("")
        : "",
  };
}

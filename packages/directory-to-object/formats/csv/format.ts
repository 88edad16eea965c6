import { recordsNode, scalarNode } from "../../syntax/tree.ts";
import type { Format, ParseContext } from "../../types/format.ts";
import { type PlainObject, setOwn } from "../../values/values.ts";
import { unguardCell } from "./guard.ts";
import { readRows, type ScannedRow } from "./rows.ts";
import { countTitles, detectSeparator, dropEmptyColumns, SEPARATOR_LINE } from "./shape.ts";
import type { TableNode } from "./table_node.ts";

interface ScannedTable {
  readonly separator: string;
  readonly emptyColumns: readonly number[];
  readonly header: ScannedRow | undefined;
  readonly rows: ScannedRow[];
}

function readTable(text: string, usual: string, given: string | undefined, context: ParseContext): ScannedTable {
  const { separator, rival } = given === undefined ? detectSeparator(text, usual) : { separator: given };
  if (rival) {
    const [own, other] = [separator, rival].map((each) => JSON.stringify(each));
    context.warn(
      0,
      `is split at ${own}, though ${other} fits as well; to choose, add a first line of "sep=" and the separator`,
      "AMBIGUOUS",
    );
  }
  const { rows: all, brokenAt } = readRows(text, SEPARATOR_LINE.exec(text)?.[0].length ?? 0, separator);
  if (brokenAt !== undefined) throw context.error(brokenAt, "a quote in this row is never closed");
  const rows = all.slice(countTitles(all, text));
  if (rows[0] !== all[0]) {
    const reason = "this is taken for a title above the header, and is no part of the value; " +
      "if it is the header, name every column in it";
    context.warn(all[0]!.offset, reason, "AMBIGUOUS");
  }
  return { separator, emptyColumns: rows[0] ? dropEmptyColumns(rows, text) : [], header: rows[0], rows: rows.slice(1) };
}

function checkHeader({ cells, offset }: ScannedRow, rows: readonly ScannedRow[], context: ParseContext): void {
  const seen = new Map<string, number>();
  cells.forEach((name, index) => {
    if (seen.has(name)) {
      const fault = name === "" ? "have no name" : "have the same name, a repeated column";
      throw context.error(offset, `columns ${seen.get(name)! + 1} and ${index + 1} ${fault}; rename one`);
    }
    seen.set(name, index);
  });
  // An unnamed first column is usual: it holds the names or numbers of the rows.
  const unnamed = cells.indexOf("");
  if (unnamed > 0 && rows[0]?.cells.every((cell) => /\p{L}/u.test(cell))) {
    const reason = `column ${unnamed + 1} has no name; name it or, if the next row is the header, remove this one`;
    context.warn(offset, reason, "AMBIGUOUS");
  }
}

/** A row may leave out its last cells. If every row is short, the first row is probably not the header. */
function checkWidths(rows: readonly ScannedRow[], width: number, context: ParseContext): void {
  const isAllShort = rows.length > 1 && rows.every(({ cells }) => cells.length < width);
  for (const { cells, offset } of rows) {
    if (cells.length === width) continue;
    const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;
    const fault = `a ragged row: it has ${counted(cells.length, "cell")}, and the header has ${
      counted(width, "column")
    }`;
    if (cells.length > width) throw context.error(offset, `${fault}; put quotes around a cell with a separator in it`);
    if (isAllShort) throw context.error(offset, `${fault}; if the first row is a title, remove it`);
    context.warn(offset, `${fault}; the missing cells are taken to be empty`, "AMBIGUOUS");
  }
}

/** Makes a CSV or TSV format. Without `separator`, the separator is detected in each file. */
export function newCsvFormat(name: "CSV" | "TSV", separator?: string): Format {
  const usual = name === "CSV" ? "," : "\t";
  return {
    name,
    extensions: [`.${name.toLowerCase()}`],
    records(text, context): TableNode {
      const { header, rows, ...shape } = readTable(text, usual, separator, context);
      const members = rows.map(({ cells, offset, length }, at) => ({
        key: String(at),
        start: offset,
        node: scalarNode(cells, offset, offset + length),
      }));
      const range = header && { header: { start: header.offset, end: header.offset + header.length } };
      return { ...recordsNode("array", members), ...range, ...shape, names: header?.cells.map(unguardCell) ?? [] };
    },
    parse(text, context) {
      if (/^\s*```\w*\n[^]*,[^]*\n```\s*$|^\s*```[ct]sv\n/.test(text)) {
        throw context.error(0, "is fenced as Markdown; remove the fences");
      }
      const { header, rows } = readTable(text, usual, separator, context);
      if (!header) return [];
      checkHeader(header, rows, context);
      checkWidths(rows, header.cells.length, context);
      const columns = header.cells.map(unguardCell);
      return rows.map(({ cells }) => {
        const record: PlainObject = {};
        columns.forEach((column, index) => setOwn(record, column, unguardCell(cells[index] ?? "")));
        return record;
      });
    },
  };
}

/** Comma-separated values, or whichever separator a file uses. */
export const csvFormat: Format = newCsvFormat("CSV");
/** Tab-separated values. */
export const tsvFormat: Format = newCsvFormat("TSV");

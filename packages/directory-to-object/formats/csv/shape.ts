// Finds the separator and the header of a table that people or spreadsheets have written.
import { readRows, type ScannedRow } from "./rows.ts";

export const SEPARATOR_LINE: RegExp = /^\n*"?sep=([^\n"])"?[,;\t]*(?:\n|$)/i;
const ROWS_SAMPLED = 50;
const TITLE_ROWS = 5;

const filled = (row: ScannedRow | undefined): number => row?.cells.filter((cell) => cell !== "").length ?? 0;

/** The number of title rows above the header. A title is one cell, or a narrower row with a blank line below it. */
export function countTitles(rows: readonly ScannedRow[], text: string): number {
  const isSetApart = (index: number): boolean => {
    const [row, next] = [rows[index]!, rows[index + 1]];
    return next !== undefined && /\n[^]*\n/.test(text.slice(row.offset + row.length, next.offset));
  };
  const isLone = (row: ScannedRow): boolean => filled(row) === 1 && row.cells[0] !== "";
  for (let count = 1; count <= TITLE_ROWS && count < rows.length; count++) {
    const [above, header, below] = [rows.slice(0, count), rows[count]!, rows.slice(count + 1, ROWS_SAMPLED)];
    if (above.some((row) => filled(row) >= filled(header))) continue;
    const isMarkedOff = isSetApart(count - 1) && !isSetApart(count);
    const hasTable = below.some(({ cells }) => cells.length === header.cells.length) &&
      below.every((row) => filled(row) <= header.cells.length);
    // `Lee, A.` under `name` is a cell that lacks its quotes, and `A,1` under `name,` is a row.
    const isRow = header.cells.every((cell) => /^-?[\d.]+$/.test(cell)) || (header.cells.length === 2 &&
      (header.cells[1]!.startsWith(" ") || (/^\S+$/.test(rows[0]!.cells[0]!) && /^-?[\d.]+$/.test(header.cells[1]!))));
    if (hasTable && (isMarkedOff || (above.every(isLone) && !isRow))) return count;
  }
  return 0;
}

interface Reading {
  readonly separator: string;
  /** Scores for this separator, most important first. Higher is better. */
  readonly merits: number[];
}

function judge(text: string, separator: string, usual: string): Reading | undefined {
  const { rows } = readRows(text, 0, separator, ROWS_SAMPLED);
  const titles = countTitles(rows, text);
  const [header, ...body] = rows.slice(titles);
  const width = header?.cells.length ?? 0;
  if (width < 2) return undefined;
  const first = rows[0]!;
  // `tags` above `a;b` is the header of a single column, and not a title above two columns.
  const isAdjacent = header!.offset <= first.offset + first.length + 1;
  const isColumn = usual === "\t" || (isAdjacent && (separator === "|" || /^\S+$/.test(first.cells[0]!)));
  if (titles > 0 && separator !== usual && first.cells.length === 1 && isColumn) return undefined;
  // A comma before a space is probably prose, as in `Preis, EUR`, so other separators are preferred.
  const isProse = separator === "," && !/,(?! )/.test(text.slice(header!.offset, header!.offset + header!.length));
  if (isProse && usual === "\t") return undefined;
  const ragged = body.filter(({ cells }) => cells.length !== width).length;
  const isClean = (each: string): boolean => readRows(text, 0, each, ROWS_SAMPLED, true).brokenAt === undefined;
  const hasStrayQuote = !isClean(separator);
  // In both cases the file may have a single column whose cells happen to contain this character.
  if (separator !== usual && ((hasStrayQuote && isClean(usual)) || (titles > 0 && ragged > 0 && isAdjacent))) {
    return undefined;
  }
  const hasNames = new Set(["", ...header!.cells]).size > width && text.slice(0, first.offset).trim() === "";
  if (separator === "|" && (ragged > 0 || !hasNames)) return undefined;
  const isNamed = separator === "\t" && usual === "\t";
  const merits = [isNamed, -ragged, !hasStrayQuote, !isProse, -titles, separator !== "|", width];
  return { separator, merits: merits.map(Number) };
}

function compareMerits(a: Reading, b: Reading): number {
  const at = a.merits.findIndex((merit, index) => merit !== b.merits[index]);
  return at < 0 ? 0 : b.merits[at]! - a.merits[at]!;
}

/** Uses the `sep=` line, or else the separator that splits the rows most evenly. `rival` fits equally well. */
export function detectSeparator(text: string, usual: string): { separator: string; rival?: string } {
  const named = SEPARATOR_LINE.exec(text)?.[1];
  if (named) return { separator: named };
  const present = [...new Set([usual, ",", ";", "\t", "|"])].filter((separator) => text.includes(separator));
  const [best, next] = present.flatMap((separator) => judge(text, separator, usual) ?? []).sort(compareMerits);
  const separator = best?.separator ?? usual;
  return best && next && compareMerits(best, next) === 0 ? { separator, rival: next.separator } : { separator };
}

/**
 * Takes out the columns that have no name and no cell, and returns their indexes. Spreadsheets write them for a margin
 * or a gap, and out to the widest column that was ever used. A name that is written as `""` is a name.
 */
export function dropEmptyColumns(rows: readonly ScannedRow[], text: string): number[] {
  const { cells, offset, length } = rows[0]!;
  const filledColumns = new Set<number>();
  if (cells.includes("")) {
    for (const row of rows) row.cells.forEach((cell, column) => cell && filledColumns.add(column));
  }
  const isNamed = cells.indexOf("") === cells.lastIndexOf("") && cells.at(-1) !== "" &&
    /(?<![^,;\t|])""(?!")/.test(text.slice(offset, offset + length));
  const isEmpty = (column: number): boolean => cells[column] === "" && !isNamed && !filledColumns.has(column);
  const empty = [...cells.keys()].filter(isEmpty);
  // A table has at least one column.
  if (empty.length === cells.length) empty.shift();
  const [dropped, width] = [new Set(empty), cells.length - empty.length];
  for (const row of rows) {
    if (empty.length > 0) row.cells = row.cells.filter((_, column) => !dropped.has(column));
    while (row.cells.length > width && row.cells.at(-1) === "") row.cells.pop();
  }
  return empty;
}

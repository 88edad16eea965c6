import { CsvError, parse } from "csv-parse/sync";
import { type PlainObject, setOwn } from "../common/values.ts";
import { unguardCell } from "./csv_guard.ts";
import type { Format, ParseContext } from "./format.ts";
import { recordsNode, scalarNode } from "./tree.ts";

const SEPARATORS = [",", ";", "\t"];
const SEPARATOR_LINE = /^\n*"?sep=([^\n"])"?[,;\t]*(?:\n|$)/i;
const ROWS_SAMPLED = 50;
const TITLE_ROWS = 5;

interface Row {
  readonly cells: string[];
  readonly offset: number;
  readonly length: number;
}

/** Whether it was typed with a space after each separator, which is then no part of the cell. */
function isSpaced(text: string, delimiter: string): boolean {
  const [, ...later] = /\S.*/.exec(text)?.[0].split(delimiter) ?? [];
  return delimiter !== "\t" && later.length > 0 && later.every((name) => name.startsWith(" "));
}

/** A row of nothing but separators and spaces is blank; one with a quoted empty cell is not. */
function readRows(text: string, start: number, delimiter: string, most = Infinity): Row[] {
  const rows: Row[] = [];
  let offset = start;
  const enough = new Error();
  try {
    parse(text.slice(start), {
      delimiter,
      record_delimiter: "\n",
      raw: true,
      ltrim: isSpaced(text.slice(start), delimiter),
      relax_column_count: true,
      on_record(found) {
        const { record: cells, raw } = found as unknown as { record: string[]; raw: string };
        if (
          raw.replaceAll(delimiter, "").trim() !== "" &&
          rows.push({ cells, offset, length: raw.replace(/\n$/, "").length }) >= most
        ) throw enough;
        offset += raw.length;
        return null;
      },
    });
  } catch (error) {
    if (error !== enough) throw Object.assign(error as Error, { offset, rows });
  }
  return rows;
}

function sample(text: string, delimiter: string): number[] {
  let rows: Row[];
  try {
    rows = readRows(text, 0, delimiter, ROWS_SAMPLED);
  } catch (error) {
    rows = (error as { rows: Row[] }).rows;
  }
  return rows.map((row) => row.cells.length);
}

/** The separator that a `sep=` line names or, failing that, the one that splits the header and the rows alike. */
function detectSeparator(text: string, usual: string): string {
  const named = SEPARATOR_LINE.exec(text)?.[1];
  if (named) return named;
  let best = { separator: usual, score: 0 };
  for (const separator of new Set([usual, ...SEPARATORS])) {
    const [header = 0, ...widths] = sample(text, separator);
    const agree = widths.filter((width) => width === header).length;
    // Under a title the rows still agree with each other, and that lets the error name the title.
    const isUnderTitle = widths.length > 1 && widths.every((width) => width > 1 && width === widths[0]);
    const score = header > 1 ? (agree + 1) * 1000 + Math.min(header, 999) : Number(isUnderTitle);
    if (score > best.score) best = { separator, score };
  }
  return best.separator;
}

function checkHeader(rows: readonly Row[], context: ParseContext): void {
  const [header] = rows;
  const { cells, offset } = header!;
  const filled = (row: Row): number => row.cells.filter((cell) => cell !== "").length;
  if (filled(header!) === 1 && cells[0] !== "" && rows.slice(1, TITLE_ROWS + 1).some((row) => filled(row) > 1)) {
    const reason = "this looks like a title above the header, or a later row has more cells than there are columns; " +
      "the first row must name every column";
    throw context.error(offset, reason);
  }
  const seen = new Map<string, number>();
  cells.forEach((name, index) => {
    if (seen.has(name)) {
      const fault = name === "" ? "have no name" : "have the same name, a repeated column";
      throw context.error(offset, `columns ${seen.get(name)! + 1} and ${index + 1} ${fault}; rename one`);
    }
    seen.set(name, index);
  });
}

/** Spreadsheets pad every row out to the widest column that was ever used. */
function dropPadding(rows: readonly Row[]): void {
  const { cells } = rows[0]!;
  let width = cells.length;
  while (width > 1 && rows.every((row) => !row.cells[width - 1])) width--;
  for (const row of rows) while (row.cells.length > width && row.cells.at(-1) === "") row.cells.pop();
}

export function newCsvFormat(name: "CSV" | "TSV", separator?: string): Format {
  const separatorOf = (text: string): string => separator ?? detectSeparator(text, name === "CSV" ? "," : "\t");
  return {
    name,
    separatorOf,
    extensions: [`.${name.toLowerCase()}`],
    records(text) {
      const [, ...rows] = readRows(text, SEPARATOR_LINE.exec(text)?.[0].length ?? 0, separatorOf(text));
      return recordsNode(
        "array",
        rows.map(({ cells, offset, length }, at) => ({
          key: String(at),
          start: offset,
          node: scalarNode(cells, offset, offset + length),
        })),
      );
    },
    parse(text, context) {
      const delimiter = separatorOf(text);
      let rows: Row[];
      try {
        rows = readRows(text, SEPARATOR_LINE.exec(text)?.[0].length ?? 0, delimiter);
      } catch (error) {
        if (!(error instanceof CsvError)) throw error;
        const reason = error.code === "CSV_QUOTE_NOT_CLOSED"
          ? "a quote in this row is never closed"
          : "a stray quote in this row; put the whole cell in quotes, and double the quotes inside it";
        throw context.error(error.offset as number, reason);
      }
      if (rows.length === 0) return [];
      dropPadding(rows);
      checkHeader(rows, context);
      const columns = rows[0]!.cells.map(unguardCell);
      return rows.slice(1).map(({ cells, offset }) => {
        if (cells.length !== columns.length) {
          throw context.error(
            offset,
            `a ragged row: it has ${cells.length} cells, and the header has ${columns.length} columns`,
          );
        }
        const record: PlainObject = {};
        columns.forEach((column, index) => setOwn(record, column, unguardCell(cells[index]!)));
        return record;
      });
    },
  };
}

export const csvFormat: Format = newCsvFormat("CSV");
export const tsvFormat: Format = newCsvFormat("TSV");

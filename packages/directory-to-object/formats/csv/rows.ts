// This build needs no `Buffer`. The npm packages, which can tell a bundler both, use the quicker one elsewhere.
import { CsvError, parse } from "csv-parse/browser/esm/sync";

export interface Row {
  readonly cells: string[];
  readonly offset: number;
  readonly length: number;
}

export interface Rows {
  readonly rows: Row[];
  /** Where the row starts that could not be read. */
  readonly brokenAt?: number;
}

/** Whether it was typed with a space after each separator, which is then no part of the cell. */
function isSpaced(text: string, delimiter: string): boolean {
  const [, ...later] = /\S.*/.exec(text)?.[0].split(delimiter) ?? [];
  return delimiter !== "\t" && later.length > 0 && later.every((name) => name.startsWith(" "));
}

/**
 * A row of nothing but separators and spaces is blank; one with a quoted empty cell is not.
 * A quote that opens no cell, as in `27" wide`, is text unless `isStrict`.
 */
export function readRows(text: string, start: number, delimiter: string, most = Infinity, isStrict = false): Rows {
  const rows: Row[] = [];
  let offset = start;
  const enough = new Error();
  try {
    parse(text.slice(start), {
      delimiter,
      record_delimiter: ["\n", "\r"],
      raw: true,
      ltrim: isSpaced(text.slice(start), delimiter),
      relax_column_count: true,
      relax_quotes: !isStrict,
      on_record(found) {
        const { record: cells, raw } = found as unknown as { record: string[]; raw: string };
        const isBlank = raw.replaceAll(delimiter, "").trim() === "";
        if (!isBlank && rows.push({ cells, offset, length: raw.replace(/[\r\n]$/, "").length }) >= most) throw enough;
        offset += raw.length;
        return null;
      },
    });
  } catch (error) {
    if (error instanceof CsvError) return { rows, brokenAt: offset };
    if (error !== enough) throw error;
  }
  return { rows };
}

// Scans CSV rows. No build of csv-parse runs everywhere: one needs `Buffer`, and the other `__proto__`. A test checks
// that this scanner gives the same rows as csv-parse.

export interface ScannedRow {
  cells: string[];
  readonly offset: number;
  readonly length: number;
}

export interface Rows {
  readonly rows: ScannedRow[];
  /** The offset of the row that could not be read. */
  readonly brokenAt?: number;
}

/** Whether the first row has a space after each separator. Leading spaces are then trimmed from all cells. */
function isSpaced(text: string, delimiter: string): boolean {
  const [, ...later] = /\S.*/.exec(text)?.[0].split(delimiter) ?? [];
  return delimiter !== "\t" && later.length > 0 && later.every((name) => name.startsWith(" "));
}

/**
 * Skips rows that have only separators and spaces, but keeps a row with a quoted empty cell. A quote inside a cell, as
 * in `27" wide`, is text unless `isStrict`.
 */
export function readRows(text: string, start: number, delimiter: string, most = Infinity, isStrict = false): Rows {
  const trims = isSpaced(text.slice(start), delimiter);
  const first = delimiter[0];
  let at = start;
  const isAtDelimiter = (): boolean => text[at] === first && text.startsWith(delimiter, at);
  const isAtEnd = (): boolean => at >= text.length || text[at] === "\n" || text[at] === "\r" || isAtDelimiter();

  function readQuoted(): string | undefined {
    const from = at + 1;
    at = text.indexOf('"', from);
    while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
    return at < 0 ? undefined : text.slice(from, at++).replaceAll('""', '"');
  }

  /** `undefined` if the cell's quotes are malformed. */
  function readCell(): string | undefined {
    while (trims && !isAtEnd() && /\s/.test(text[at]!)) at++;
    const isQuoted = text[at] === '"';
    const quoted = isQuoted ? readQuoted() : "";
    if (quoted === undefined || isAtEnd()) return quoted;
    const from = at;
    while (!isAtEnd()) at++;
    const cell = (isQuoted ? `"${quoted}"` : "") + text.slice(from, at);
    return isStrict && cell.includes('"') ? undefined : cell;
  }

  const rows: ScannedRow[] = [];
  for (; at < text.length && rows.length < most; at++) {
    const [offset, cells] = [at, [] as string[]];
    for (;; at += delimiter.length) {
      const cell = readCell();
      if (cell === undefined) return { rows, brokenAt: offset };
      cells.push(cell);
      if (!isAtDelimiter()) break;
    }
    const isBlank = cells[0]!.trim() === "" && text.slice(offset, at).replaceAll(delimiter, "").trim() === "";
    if (!isBlank) rows.push({ cells, offset, length: at - offset });
  }
  return { rows };
}

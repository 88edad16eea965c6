/** How a text file is read when the usual rules would change its string. */
export type TextMode = "lf" | "crlf" | "exact";

/** CRLF becomes LF. So does CR, in a text that has no LF at all. */
export function toLineFeeds(text: string): string {
  if (!text.includes("\r")) return text;
  return text.replace(text.includes("\n") ? /\r\n/g : /\r/g, "\n");
}

export function stripBom(text: string): string {
  return text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
}

/** The offsets of the lines that open or close one of git's conflicts. `=======` alone also underlines a heading. */
export function findConflictMarkers(text: string): number[] {
  if (!text.includes("<<<<<<< ") && !text.includes(">>>>>>> ")) return [];
  // Git can be asked for longer ones. Alone, such a line is more likely to be a decoration.
  const long = /^<{8,} /m.test(text) && /^>{8,} /m.test(text);
  return Array.from(text.matchAll(long ? /^(?:<{7,}|>{7,}) /gm : /^(?:<{7}|>{7}) /gm), ({ index }) => index);
}

/** The string that a text file stands for. */
export function textToString(text: string, mode: TextMode | undefined): string {
  if (mode === "exact") return text;
  const lines = toLineFeeds(text);
  if (mode === "crlf") return lines.replaceAll("\n", "\r\n");
  const isOneLine = mode === undefined && lines !== "" && lines.indexOf("\n") === lines.length - 1;
  return isOneLine ? lines.slice(0, -1) : lines;
}

/** `"ended"` if each line in the list includes its line end, as in a notebook. `"bare"` if not, as in Postman. */
export type LinesMode = "ended" | "bare";

/** The list of lines that a text file stands for. The file's final line end is dropped. */
export function textToLines(
  text: string,
  { text: mode = "lf", lines }: { readonly text?: TextMode | undefined; readonly lines?: LinesMode | undefined },
): string[] {
  const joined = textToString(text, mode).replace(mode === "crlf" ? /\r\n$/ : /\n$/, "");
  return lines === "bare" ? joined.split("\n") : joined.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

/** The mode under which a file holding `value` reads back the same, whatever git does to line ends. */
export function textModeFor(value: string): TextMode | undefined {
  if (value.includes("\0") || value.charCodeAt(0) === 0xfeff) return "exact";
  if (value.includes("\r")) return /\r(?!\n)|(?<!\r)\n/.test(value) ? "exact" : "crlf";
  return textToString(value, undefined) === value ? undefined : "lf";
}

interface Position {
  readonly line: number;
  readonly column: number;
}

/** Gives the position of each offset. It finds the lines once, and only as far as it is asked. */
export function newLocator(text: string): (offset: number) => Position {
  const lineEnd = /\r\n?|\n/g;
  const starts = [0];
  return (offset) => {
    while (starts.at(-1)! <= offset) starts.push(lineEnd.test(text) ? lineEnd.lastIndex : Infinity);
    const line = countBelow(starts, offset + 1);
    return { line, column: offset - starts[line - 1]! + 1 };
  };
}

/** How many of the sorted numbers are less than `bound`. */
export function countBelow(sorted: readonly number[], bound: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle]! < bound) low = middle + 1;
    else high = middle;
  }
  return low;
}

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

/** The string that a text file stands for. */
export function textToString(text: string, mode: TextMode | undefined): string {
  if (mode === "exact") return text;
  const lines = toLineFeeds(text);
  if (mode === "crlf") return lines.replaceAll("\n", "\r\n");
  const isOneLine = mode === undefined && lines !== "" && lines.indexOf("\n") === lines.length - 1;
  return isOneLine ? lines.slice(0, -1) : lines;
}

/** The mode under which a file holding `value` reads back the same, whatever git does to line ends. */
export function textModeFor(value: string): TextMode | undefined {
  if (value.includes("\0") || value.charCodeAt(0) === 0xfeff) return "exact";
  if (value.includes("\r")) return /\r(?!\n)|(?<!\r)\n/.test(value) ? "exact" : "crlf";
  return textToString(value, undefined) === value ? undefined : "lf";
}

export function positionAt(text: string, offset: number): { line: number; column: number } {
  const lineEnd = /\r\n?|\n/g;
  let line = 1;
  let lineStart = 0;
  while (lineEnd.test(text) && lineEnd.lastIndex <= offset) {
    line++;
    lineStart = lineEnd.lastIndex;
  }
  return { line, column: offset - lineStart + 1 };
}

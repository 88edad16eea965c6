// Offsets of lines, in a text with LF line ends.
import { count } from "@dirobj/directory-to-object/internal";

/** Caches the last long line. A minified file is one line, which would otherwise be scanned again for each member. */
let long = { text: "", start: 0, end: -1 };

function lineAt(text: string, offset: number): { start: number; end: number } {
  if (offset >= long.start && offset <= long.end && text === long.text) return long;
  const start = offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;
  const found = text.indexOf("\n", offset);
  const line = { text, start, end: found < 0 ? text.length : found };
  if (line.end - start < 4096) return line;
  // Clear the cache soon, so that it does not keep a large text in memory.
  if (long.end < 0) queueMicrotask(() => long = { text: "", start: 0, end: -1 });
  return long = line;
}

export function lineStart(text: string, offset: number): number {
  return lineAt(text, offset).start;
}

/** The offset of the line's LF, or of the text's end. */
export function lineEnd(text: string, offset: number): number {
  return lineAt(text, offset).end;
}

/** Counts line feeds, so a last line without one is not counted. */
export const countLines = (text: string): number => count(text, "\n");

export function indentAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(lineStart(text, offset), offset))![0];
}

/** Indents every line but the first and the empty ones. */
export function hang(text: string, indent: string): string {
  return text.replace(/\n(?!\n|$)/g, `\n${indent}`);
}

/** Removes up to `width` characters of indentation from every line but the first. */
export function dedent(text: string, width: number): string {
  return width === 0 ? text : text.replace(new RegExp(`\\n[ \\t]{1,${width}}`, "g"), "\n");
}

export function columnOf(text: string, offset: number): number {
  return offset - lineStart(text, offset);
}

export function withFinalNewline(text: string): string {
  return text === "" || text.endsWith("\n") ? text : `${text}\n`;
}

/** One level of indentation in a JSON-like text, taken from its first indented line. */
export function unitOf(text: string): string | undefined {
  return /^[ \t]+(?=[^\s*])/m.exec(text)?.[0];
}

/** Indents a JSON-like text by `unit` for each level. */
export function reindent(text: string, unit: string | undefined): string {
  const own = unitOf(text);
  if (own === undefined || unit === undefined || own === unit) return text;
  return text.replace(new RegExp(`^(?:${own})+`, "gm"), (indent) => unit.repeat(indent.length / own.length));
}

// Moves a string, or a list of lines, into a file of its own, if a join can restore its exact text from that file.
import {
  hasLoneSurrogate,
  type LinesMode,
  type Notes,
  sameValue,
  textModeFor,
  textToLines,
} from "@dirobj/directory-to-object/internal";
import type { Piece } from "../syntax/parts.ts";
import type { Dialect } from "./dialect.ts";

/** A part that is a file of code. */
export interface Code {
  readonly extension: string;
  readonly text: string;
  readonly notes: Pick<Notes, "text" | "lines">;
}

/** Code is a string, or a list of its lines. */
export function isCode(value: unknown): value is string | string[] {
  return Array.isArray(value) ? value.every((line) => typeof line === "string") : typeof value === "string";
}

/** The file that loads as exactly these lines, or `undefined` if there is none. */
export function fileOfLines(lines: readonly string[], mode: LinesMode): Omit<Code, "extension"> | undefined {
  const joined = lines.join(mode === "bare" ? "\n" : "");
  const ends = textModeFor(joined);
  const notes = { text: ends === "lf" ? undefined : ends, lines: mode };
  const text = joined + (ends === "crlf" ? "\r\n" : "\n");
  return sameValue(textToLines(text, notes), lines) && !hasLoneSurrogate(text) ? { text, notes } : undefined;
}

/** `usualLines` is the mode to try first for a list: lines with their line ends, or without. */
export function extract(
  piece: Piece,
  value: string | readonly string[],
  extension: string,
  usualLines: LinesMode,
  { strings }: Dialect,
): { piece: Piece; code: Code } | undefined {
  const file = typeof value === "string"
    ? { text: value, notes: { text: textModeFor(value) } }
    : fileOfLines(value, usualLines) ?? fileOfLines(value, usualLines === "bare" ? "ended" : "bare");
  const layout = strings?.layoutsFor(piece).map((own) => ({ ...piece.layout, ...own }))
    .find((each) => strings.spell(value, each) === piece.text);
  if (!file || !layout || hasLoneSurrogate(file.text)) return undefined;
  return { piece: { ...piece, layout }, code: { extension, ...file } };
}

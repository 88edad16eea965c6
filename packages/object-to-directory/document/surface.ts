// How a document was saved: its encoding, its line ends, and whether it was minified. The parts have none of that.
import { DirobjError } from "@dirobj/directory-to-object";
import { encodingByBom, resolveEncoding, tryDecode } from "@dirobj/directory-to-object/internal";
import { tryTo } from "../disk/local_writable_disk.ts";
import { encodeLegacy, encodeWide } from "../syntax/encode.ts";
import type { TextChecks } from "../syntax/parts.ts";
import { marksOf, type Oddities } from "../syntax/margin.ts";
import type { Dialect } from "./dialect.ts";

export interface Surface {
  encoding: string;
  bom: boolean;
  lineEnd: string;
  /** The line ends that differ from `lineEnd`, by line. */
  otherEnds: Oddities;
  finalNewline: boolean;
  /**
   * Whether the text ended inside a YAML block scalar, with no line end. If not, a block scalar that later comes last
   * keeps its line end, which is part of its value.
   */
  openEnd: boolean;
  /** In minified JSON, a colon and a comma with the spaces after them. */
  minified: string;
  /**
   * One level of indentation, unless that is two spaces. A join restores it in parts that a formatter has reindented.
   */
  unit: string;
}

export const USUAL_SURFACE: Surface = {
  encoding: "utf-8",
  bom: false,
  lineEnd: "\n",
  otherEnds: {},
  finalNewline: true,
  openEnd: false,
  minified: "",
  unit: "",
};

const LINE_ENDS = ["\r\n", "\n", "\r"];

/** The text with LF line ends and a final newline, and the `Surface` that restores the original bytes. */
export function peel(
  bytes: Uint8Array,
  { text: saved, encoding }: { readonly text: string; readonly encoding: string },
  { reader, isOpenEnded, oneLine }: Dialect,
): { text: string; surface: Surface } {
  const surface = { ...USUAL_SURFACE, encoding, bom: encodingByBom(bytes) !== undefined, otherEnds: {} as Oddities };
  let text = saved;
  if (saved.includes("\r")) {
    const ends = saved.match(/\r\n?|\n/g)!;
    const count = (end: string): number => ends.filter((each) => each === end).length;
    surface.lineEnd = LINE_ENDS.reduce((best, end) => count(end) > count(best) ? end : best);
    text = saved.replace(/\r\n?/g, "\n");
    const marks = count(surface.lineEnd) < ends.length ? marksOf(text.split("\n")) : [];
    for (const [index, end] of ends.entries()) if (end !== surface.lineEnd) surface.otherEnds[marks[index]!] = end;
  }
  surface.finalNewline = text.endsWith("\n");
  surface.openEnd = isOpenEnded?.(reader, text) ?? false;
  if (!surface.finalNewline) text += "\n";
  if (text.indexOf("\n") === text.length - 1) {
    surface.minified = oneLine?.marks.find((marks) => oneLine.minify(text, marks) === text) ?? "";
  }
  return { text: surface.minified ? oneLine!.layOut(text) : text, surface };
}

/** The value for `unit`. It is empty unless every level of the text has the same indentation. */
export function evenUnitOf(text: string, { indentation }: Dialect): string {
  const unit = indentation?.unitOf(text) ?? "";
  const isEven = (): boolean => indentation!.reindent(indentation!.reindent(text, "  "), unit) === text;
  return /^(?: | {3,8}|\t)$/.test(unit) && isEven() ? unit : "";
}

export function isEncoding(label: string): boolean {
  let name: string | undefined;
  return /^utf-32[lb]e$/.test(label) || (tryTo(() => name = resolveEncoding(label)) && name === label);
}

export function surfaceChecks({ oneLine }: Dialect): TextChecks {
  const isLineEnd = (text: string): boolean => LINE_ENDS.includes(text);
  const minified = (marks: string): boolean => marks === "" || oneLine?.marks.includes(marks) === true;
  return {
    encoding: isEncoding,
    lineEnd: isLineEnd,
    otherEnds: isLineEnd,
    minified,
    unit: (text) => /^(?: {0,8}|\t)$/.test(text),
  };
}

/** Restores the line ends and the minifying. `toBytes` restores the encoding. */
export function restoreSurface(joined: string, surface: Surface, { reader, isOpenEnded, oneLine }: Dialect): string {
  const { lineEnd, otherEnds } = surface;
  let text = (surface.minified && oneLine!.minify(joined, surface.minified)) || joined;
  const cutShort = surface.finalNewline ? text : text.replace(/\n$/, "");
  if (surface.openEnd || !isOpenEnded?.(reader, cutShort)) text = cutShort;
  if (Object.keys(otherEnds).length > 0) {
    const lines = text.split("\n");
    const marks = marksOf(lines);
    text = lines.map((line, index) => index < lines.length - 1 ? line + (otherEnds[marks[index]!] ?? lineEnd) : line)
      .join("");
  } else if (lineEnd !== "\n") text = text.replaceAll("\n", lineEnd);
  return text;
}

/**
 * Encodes each run separately. Joined into one string, they would take twice the memory if any character is not
 * Latin-1.
 */
export function runsToBytes(runs: readonly string[], { finalNewline }: Surface): Uint8Array {
  const encoder = new TextEncoder();
  let [bytes, length] = [new Uint8Array(runs.reduce((sum, run) => sum + run.length, 0) + 2 ** 16), 0];
  for (let run of runs) {
    while (run !== "") {
      const { read, written } = encoder.encodeInto(run, bytes.subarray(length));
      [run, length] = [run.slice(read), length + written];
      if (run === "") break;
      const full = bytes;
      (bytes = new Uint8Array(length * 2)).set(full);
    }
  }
  return bytes.slice(0, finalNewline || bytes[length - 1] !== 10 ? length : length - 1);
}

export function toBytes(restored: string, { bom, encoding }: Surface, path: string): Uint8Array {
  const text = bom ? `\ufeff${restored}` : restored;
  if (encoding === "utf-8") return new TextEncoder().encode(text);
  const bytes = encoding.startsWith("utf-") ? encodeWide(text, encoding) : encodeLegacy(text, encoding);
  if (tryDecode(bytes, encoding) === text) return bytes;
  throw new DirobjError("ENCODING", path, `has a character that ${encoding}, the document's encoding, cannot hold`);
}

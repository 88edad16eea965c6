// How a document was saved: its encoding, its line ends, and whether it was minified. The parts have none of that.
import { DirobjError } from "@dirobj/directory-to-object";
import { decode, encodingByBom, resolveEncoding, tryDecode } from "@dirobj/directory-to-object/internal";
import { tryTo } from "../disk/local_writable_disk.ts";
import { encodeLegacy, encodeWide } from "../edit/encode.ts";
import { endsInBlockScalar } from "../formats/yaml/patch.ts";
import { STRING } from "./cutters/brackets.ts";
import type { TextChecks } from "./cutters/cutter.ts";
import { marksOf, type Oddities } from "./cutters/margin.ts";
import type { Dialect } from "./dialect.ts";

export interface Surface {
  encoding: string;
  bom: boolean;
  lineEnd: string;
  /** Of the lines that end otherwise. */
  otherEnds: Oddities;
  finalNewline: boolean;
  /** Whether it ended in a YAML block scalar with no line end. One that is new there needs its line end. */
  openEnd: boolean;
  /** In minified JSON, a colon and a comma with the spaces after them. */
  minified: string;
}

export const USUAL_SURFACE: Surface = {
  encoding: "utf-8",
  bom: false,
  lineEnd: "\n",
  otherEnds: {},
  finalNewline: true,
  openEnd: false,
  minified: "",
};

const LINE_ENDS = ["\r\n", "\n", "\r"];
const MINIFIED_MARKS = [":,", ": , ", ": ,"];
const TOKENS = new RegExp(`${STRING}|\\{\\}|\\[\\]|[{}[\\],:]|\\s+`, "g");

function minify(text: string, marks: string): string {
  const [colon, comma] = marks.split(/(?=,)/);
  return `${text.replace(TOKENS, (token) => token === ":" ? colon! : token === "," ? comma! : token.trim())}\n`;
}

function layOut(text: string): string {
  let line = "\n";
  const laidOut = text.replace(TOKENS, (token) => {
    if (token === "{" || token === "[") return token + (line += "  ");
    if (token === "}" || token === "]") return (line = line.slice(0, -2)) + token;
    return token === "," ? token + line : token === ":" ? ": " : token.trim();
  });
  return `${laidOut}\n`;
}

const hasComment = (text: string): boolean => text.replace(TOKENS, "").includes("/");

/** The text with LF line ends, the last included, and what it takes to get the bytes back. */
export function peel(
  bytes: Uint8Array,
  path: string,
  { isJson, reader }: Dialect,
  fallback?: string,
): { text: string; surface: Surface } {
  const { text: saved, encoding } = decode(bytes, path, fallback);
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
  surface.openEnd = !isJson && endsInBlockScalar(reader, text);
  if (!surface.finalNewline) text += "\n";
  if (isJson && text.indexOf("\n") === text.length - 1 && !hasComment(text)) {
    surface.minified = MINIFIED_MARKS.find((marks) => minify(text, marks) === text) ?? "";
  }
  return { text: surface.minified ? layOut(text) : text, surface };
}

export function isEncoding(label: string): boolean {
  let name: string | undefined;
  return /^utf-32[lb]e$/.test(label) || (tryTo(() => name = resolveEncoding(label)) && name === label);
}

export function surfaceChecks({ isJson }: Dialect): TextChecks {
  const isLineEnd = (text: string): boolean => LINE_ENDS.includes(text);
  const minified = (marks: string): boolean => marks === "" || (isJson && MINIFIED_MARKS.includes(marks));
  return { encoding: isEncoding, lineEnd: isLineEnd, otherEnds: isLineEnd, minified };
}

/** The text as it was saved, but for its encoding. */
export function restoreSurface(joined: string, surface: Surface, { isJson, reader }: Dialect): string {
  const { lineEnd, otherEnds } = surface;
  // Somebody's new comment would swallow the rest of one line.
  let text = surface.minified && !hasComment(joined) ? minify(joined, surface.minified) : joined;
  const cutShort = surface.finalNewline ? text : text.replace(/\n$/, "");
  if (isJson || surface.openEnd || !endsInBlockScalar(reader, cutShort)) text = cutShort;
  if (Object.keys(otherEnds).length > 0) {
    const lines = text.split("\n");
    const marks = marksOf(lines);
    text = lines.map((line, index) => index < lines.length - 1 ? line + (otherEnds[marks[index]!] ?? lineEnd) : line)
      .join("");
  } else if (lineEnd !== "\n") text = text.replaceAll("\n", lineEnd);
  return text;
}

export function toBytes(restored: string, { bom, encoding }: Surface, path: string): Uint8Array {
  const text = bom ? `\ufeff${restored}` : restored;
  if (encoding === "utf-8") return new TextEncoder().encode(text);
  const bytes = encoding.startsWith("utf-") ? encodeWide(text, encoding) : encodeLegacy(text, encoding);
  if (tryDecode(bytes, encoding) === text) return bytes;
  throw new DirobjError("ENCODING", path, `has a character that ${encoding}, the document's encoding, cannot hold`);
}

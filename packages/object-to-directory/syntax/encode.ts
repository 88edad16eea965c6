// Gives a new text the line ends, the encoding and the BOM of the file that it replaces.
import { DirobjError } from "@dirobj/directory-to-object";
import {
  type Content,
  decode,
  encodingByBom,
  resolveEncoding,
  sameBytes,
  tryDecode,
} from "@dirobj/directory-to-object/internal";
import { matchItems } from "../values/match_items.ts";

/** Converts the LF line ends of `text` to those of `original`. If `original` mixes them, each line keeps its own. */
export function withLineEndsOf(original: string, text: string): string {
  if (!original.includes("\r")) return text;
  if (!original.includes("\n")) return text.replaceAll("\n", "\r");
  if (!/(?<!\r)\n/.test(original)) return text.replaceAll("\n", "\r\n");
  const oldLines = original.split("\n");
  const lines = text.split("\n");
  const sources = matchItems(oldLines.map((line) => line.replace(/\r$/, "")), lines);
  let hasReturn = oldLines[0]!.endsWith("\r");
  return lines.map((line, index) => {
    hasReturn = oldLines[sources[index] ?? -1]?.endsWith("\r") ?? hasReturn;
    return hasReturn && index < lines.length - 1 ? `${line}\r` : line;
  }).join("\n");
}

export function encodeWide(text: string, encoding: string): Uint8Array {
  const isLittleEndian = encoding.endsWith("le");
  const width = encoding.startsWith("utf-32") ? 4 : 2;
  const units = width === 4 ? [...text] : text.split("");
  const view = new DataView(new ArrayBuffer(units.length * width));
  for (const [index, unit] of units.entries()) {
    view[width === 4 ? "setUint32" : "setUint16"](index * width, unit.codePointAt(0)!, isLittleEndian);
  }
  return new Uint8Array(view.buffer);
}

/** Runtimes can decode legacy code pages but not encode them, so this builds a table by decoding each code. */
export function encodeLegacy(text: string, encoding: string): Uint8Array {
  const table = new Map<string, number[]>();
  const missing = new Set(text);
  function learn(...bytes: number[]): void {
    const character = tryDecode(new Uint8Array(bytes), encoding);
    if (character !== undefined && missing.delete(character)) table.set(character, bytes);
  }
  for (let byte = 0; byte < 256; byte++) learn(byte);
  for (let pair = 0x8140; pair < 0xff00 && missing.size > 0; pair++) learn(pair >> 8, pair & 0xff);
  return new Uint8Array([...text].flatMap((character) => table.get(character) ?? []));
}

/** Encodes `text` as `old` was encoded, with its BOM. `fallback` is the encoding of files that are not UTF-8. */
export function encodeLike(old: Content, text: string, path: string, fallback?: string): Uint8Array {
  const encoding = old.encoding ?? "utf-8";
  const bom = encodingByBom(old.bytes!) ? "\ufeff" : "";
  // A file of pure ASCII was read as UTF-8, but is more likely meant to be in the fallback encoding.
  const legacy = fallback && encoding === "utf-8" && old.bytes!.every((byte) => byte < 128) &&
    resolveEncoding(fallback);
  if (legacy && !legacy.startsWith("utf-") && /\P{ASCII}/u.test(text)) {
    const bytes = encodeLegacy(text, legacy);
    if (tryDecode(bytes, legacy) === text && tryDecode(bytes, "utf-8") === undefined) return bytes;
  }
  if (encoding === "utf-8") return new TextEncoder().encode(bom + text);
  if (encoding.startsWith("utf-")) return encodeWide(bom + text, encoding);
  const bytes = encodeLegacy(text, encoding);
  if (decode(bytes, path, encoding).text === text && sameBytes(encodeLegacy(old.text!, encoding), old.bytes!)) {
    return bytes;
  }
  throw new DirobjError("ENCODING", path, `cannot be written in ${encoding} without loss; save it as UTF-8 first`);
}

import { DirobjError, invalidArgument } from "../errors/errors.ts";
import { stripBom } from "./text.ts";

const utf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

/** The encoding that the bytes' BOM declares. */
export function encodingByBom(bytes: Uint8Array): string | undefined {
  const first = bytes[0];
  if (first === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return "utf-8";
  if (first === 0xff && bytes[1] === 0xfe) return bytes[2] === 0 && bytes[3] === 0 ? "utf-32le" : "utf-16le";
  if (first === 0xfe && bytes[1] === 0xff) return "utf-16be";
  if (first === 0 && bytes[1] === 0 && bytes[2] === 0xfe && bytes[3] === 0xff) return "utf-32be";
  return undefined;
}

/** The standard name for a label of the `encoding` option. */
export function resolveEncoding(label: string): string {
  if (/^utf-32[lb]e$/i.test(label)) return label.toLowerCase();
  try {
    return new TextDecoder(label).encoding;
  } catch {
    throw invalidArgument("encoding", 'a label that TextDecoder knows, such as "windows-1252" or "shift_jis"');
  }
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const characters: string[] = [];
  for (let offset = 0; offset < bytes.length; offset += 4) {
    const point = view.getUint32(offset, littleEndian);
    if (point >= 0xd800 && point <= 0xdfff) throw new RangeError("surrogate");
    characters.push(String.fromCodePoint(point));
  }
  return characters.join("");
}

/** The text with its BOM, or `undefined` if the bytes are not valid in that encoding. */
export function tryDecode(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    if (encoding === "utf-8") return utf8.decode(bytes);
    if (encoding.startsWith("utf-32")) return decodeUtf32(bytes, encoding.endsWith("le"));
    // Unless it streams, Node 20 reads windows-1252 as Latin-1 and loses the euro sign.
    const decoder = new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}

/** UTF-16 and UTF-32 without a BOM are often valid UTF-8, full of control bytes. */
function looksWide(bytes: Uint8Array): boolean {
  if (bytes.length % 2 !== 0 || !bytes.includes(0)) return false;
  const sample = bytes.subarray(0, 4096);
  return sample.filter((byte) => byte < 9).length * 3 >= sample.length;
}

/** Guesses UTF-32 or UTF-16 without a BOM, from where the zero bytes are. Rejects a result with control characters. */
function decodeWide(bytes: Uint8Array): Decoded | undefined {
  const zeros = [0, 0];
  bytes.subarray(0, 4096).forEach((byte, index) => zeros[index % 2]! += Number(byte === 0));
  const sixteen = zeros[1]! > zeros[0]! * 8 ? ["utf-16le"] : zeros[0]! > zeros[1]! * 8 ? ["utf-16be"] : [];
  for (const encoding of ["utf-32le", "utf-32be", ...sixteen]) {
    const text = tryDecode(bytes, encoding);
    // One character could as well be a byte and a zero.
    if (text !== undefined && text.length > 1 && !/[^\P{Cc}\t\n\r]/u.test(text)) return { text, encoding };
  }
  return undefined;
}

function explain(bytes: Uint8Array, declared: string | undefined, fallback: string | undefined): string {
  if (declared) return `starts with a ${declared.toUpperCase()} BOM but is not valid in that encoding; save it again`;
  if (looksWide(bytes)) {
    return 'is not UTF-8, probably UTF-16 or UTF-32 without a BOM; save it as UTF-8 or set the "encoding" option';
  }
  if (fallback) return `is neither UTF-8 nor ${fallback}, which the "encoding" option names`;
  return "is not valid UTF-8, probably a legacy code page such as windows-1252, or binary data; " +
    'save it as UTF-8 or set the "encoding" option';
}

/** Text and the encoding that it was found in. The text has no BOM. */
export interface Decoded {
  readonly text: string;
  readonly encoding: string;
}

/** Decodes by BOM, else as UTF-8, else as `fallback`, else by its zero bytes. */
export function decode(bytes: Uint8Array, path: string, fallback?: string): Decoded {
  const declared = encodingByBom(bytes);
  if (declared) {
    const text = tryDecode(bytes, declared);
    if (text !== undefined) return { text: stripBom(text), encoding: declared };
  } else {
    // ISO-2022-JP uses only ASCII bytes, so it would always pass for UTF-8.
    const text = fallback === "iso-2022-jp" && bytes.includes(0x1b) ? undefined : tryDecode(bytes, "utf-8");
    if (text !== undefined && !(text.includes("\0") && looksWide(bytes))) return { text, encoding: "utf-8" };
    if (fallback && (fallback.startsWith("utf-") || !looksWide(bytes))) {
      const other = tryDecode(bytes, fallback);
      if (other !== undefined) return { text: other, encoding: fallback };
    }
    const wide = looksWide(bytes) && decodeWide(bytes);
    if (wide) return wide;
  }
  throw new DirobjError("ENCODING", path, explain(bytes, declared, fallback));
}

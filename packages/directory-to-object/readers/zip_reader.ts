import { crc32 } from "node:zlib";
import { unzipRaw, type ZipEntry } from "unzipit";
import { tryDecode } from "../text/encoding.ts";
import type { BuiltInReader } from "../types/reader.ts";
import { newArchiveReader, type Unpacker } from "./archive.ts";

const UNIX = 3;
const LINK_MODE = 0o120000;
const UNICODE_PATH = 0x7075;
/** The upper half of code page 437. */
const DOS_LETTERS = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐" +
  "└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0";

/** unzipit reads these fields, and neither uses nor publishes them. */
function headerOf(entry: ZipEntry): { crc32: number; extraFields: { id: number; data: Uint8Array }[] } {
  return Reflect.get(entry, "_rawEntry");
}

/** Many tools write UTF-8 names without setting the UTF-8 flag. Others put the UTF-8 name in an extra field. */
function nameOf(entry: ZipEntry): string {
  const raw = entry.nameBytes;
  const added = (): Uint8Array | undefined =>
    headerOf(entry).extraFields.find(({ id, data }) =>
      id === UNICODE_PATH && data.length > 5 &&
      new DataView(data.buffer, data.byteOffset).getUint32(1, true) === crc32(raw)
    )?.data.subarray(5);
  return tryDecode(raw, "utf-8") ?? tryDecode(added() ?? raw, "utf-8") ??
    Array.from(raw, (byte) => DOS_LETTERS[byte - 128] ?? String.fromCharCode(byte)).join("");
}

/** Fails if the data is longer than the entry declares, so the limits can trust the declared size. */
async function inflate(entry: ZipEntry): Promise<Uint8Array> {
  if (entry.encrypted) throw new Error("it is encrypted");
  const bytes = new Uint8Array(await entry.arrayBuffer());
  if (crc32(bytes) !== headerOf(entry).crc32) throw new Error("the archive is damaged (wrong checksum)");
  return bytes;
}

const unpackZip: Unpacker = async (bytes, tree, budget, signal) => {
  // Not a Buffer, whose `slice` makes no copy.
  for (const entry of (await unzipRaw(new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length))).entries) {
    signal?.throwIfAborted();
    const isFromUnix = entry.versionMadeBy >> 8 === UNIX;
    const path = isFromUnix ? nameOf(entry) : nameOf(entry).replaceAll("\\", "/");
    budget.spendEntries(1, path);
    budget.spendBytes(entry.size, path);
    // Finder's resource forks, which are no part of the folder that was compressed.
    if (path.startsWith("__MACOSX/")) continue;
    if (path.endsWith("/")) tree.add(path, { type: "directory" });
    else if (isFromUnix && ((entry.externalFileAttributes >>> 16) & 0o170000) === LINK_MODE) {
      tree.add(path, { type: "link", target: new TextDecoder().decode(await inflate(entry)) });
    } else tree.add(path, { type: "file", size: entry.size, read: () => inflate(entry) });
  }
};

/**
 * Reads zip archives. Load `"site.zip"`, or `"site.zip/config"` for a directory inside it.
 * Given an archive's bytes, it reads those, and the root is `"/"`.
 */
export function newZipReader(archive?: Uint8Array): BuiltInReader {
  return newArchiveReader("zip", unpackZip, archive);
}

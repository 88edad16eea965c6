import { Buffer } from "node:buffer";
import { buffer } from "node:stream/consumers";
import { crc32 } from "node:zlib";
import { tryDecode } from "../text/encoding.ts";
import type { BuiltInReader } from "../types/reader.ts";
import { newArchiveReader, type Unpacker } from "./archive.ts";
import yauzl, { type Entry, type ZipFile } from "yauzl";

const UNIX = 3;
const LINK_MODE = 0o120000;

/** Many tools write UTF-8 names without setting the flag that says so. */
function nameOf(entry: Entry): string {
  const raw = entry.fileNameRaw;
  return tryDecode(raw, "utf-8") ??
    yauzl.getFileNameLowLevel(entry.generalPurposeBitFlag, raw, entry.extraFields, true);
}

/** The stream fails if it gives more bytes than the entry declares, so the limits can trust that size. */
async function inflate(zip: ZipFile, entry: Entry): Promise<Uint8Array> {
  if (entry.isEncrypted()) throw new Error("it is encrypted");
  const bytes = await buffer(await zip.openReadStreamPromise(entry));
  if (crc32(bytes) !== entry.crc32) throw new Error("the archive is damaged (wrong checksum)");
  return bytes;
}

const unpackZip: Unpacker = async (bytes, tree, budget, signal) => {
  const archive = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const zip = await yauzl.fromBufferPromise(archive, { decodeStrings: false });
  for await (const entry of zip.eachEntry()) {
    signal?.throwIfAborted();
    const isFromUnix = entry.versionMadeBy >> 8 === UNIX;
    const path = isFromUnix ? nameOf(entry) : nameOf(entry).replaceAll("\\", "/");
    budget.spendEntries(1, path);
    budget.spendBytes(entry.uncompressedSize, path);
    // Finder's resource forks, which are no part of the folder that was compressed.
    if (path.startsWith("__MACOSX/")) continue;
    if (path.endsWith("/")) tree.add(path, { type: "directory" });
    else if (isFromUnix && ((entry.externalFileAttributes >>> 16) & 0o170000) === LINK_MODE) {
      tree.add(path, { type: "link", target: new TextDecoder().decode(await inflate(zip, entry)) });
    } else tree.add(path, { type: "file", size: entry.uncompressedSize, read: () => inflate(zip, entry) });
  }
};

/**
 * Reads zip archives. Load `"site.zip"`, or `"site.zip/config"` for a directory inside it.
 * Given an archive's bytes, it reads those, and the root is `"/"`.
 */
export function newZipReader(archive?: Uint8Array): BuiltInReader {
  return newArchiveReader("zip", unpackZip, archive);
}

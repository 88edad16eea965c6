import { systemCode } from "../errors/errors.ts";
import { withSlashes } from "../paths/locations.ts";
import { checkSize, type Disk, type Listed, type NodeType, readToEnd, type Status } from "./disk.ts";

function typeOf(entry: Deno.DirEntry | Deno.FileInfo): NodeType {
  return entry.isFile ? "file" : entry.isDirectory ? "directory" : entry.isSymlink ? "link" : "other";
}

const toListed = (entry: Deno.DirEntry): Listed => ({ name: entry.name, type: typeOf(entry) });

function statusOf(stat: () => Deno.FileInfo): Status | undefined {
  try {
    const found = stat();
    return {
      type: typeOf(found),
      size: found.size,
      mode: (found.mode ?? 0o666) & 0o7777,
      uid: found.uid ?? 0,
      gid: found.gid ?? 0,
      links: found.nlink ?? 1,
      device: found.dev,
      identity: `${found.ino}:${found.birthtime?.getTime()}`,
      modifiedMs: found.mtime?.getTime() ?? 0,
      changedMs: found.ctime?.getTime() ?? 0,
    };
  } catch (error) {
    if (error instanceof Deno.errors.NotFound || systemCode(error) === "ENOTDIR") return undefined;
    throw error;
  }
}

function readInto(file: Deno.FsFile, buffer: Uint8Array, offset: number): number {
  return file.readSync(offset === 0 ? buffer : buffer.subarray(offset)) ?? 0;
}

const sizeOf = (file: Deno.FsFile): number => file.statSync().size;

export function newDenoDisk(): Disk {
  return {
    list: (path) => Array.from(Deno.readDirSync(path), toListed),
    *iterate(path) {
      for (const entry of Deno.readDirSync(path)) yield toListed(entry);
    },
    read(path, maxBytes, readsInFull) {
      const file = Deno.openSync(path);
      try {
        return readToEnd(file, readInto, sizeOf, maxBytes, readsInFull);
      } finally {
        file.close();
      }
    },
    // `statfs` would need --allow-sys. A major device number means a disk of this machine.
    readsInFull: (_, { device }) => Deno.build.os === "linux" && (device & 0xfff00) !== 0,
    listAsync: (path) => Array.fromAsync(Deno.readDir(path), toListed),
    async readAsync(path, maxBytes) {
      checkSize((await Deno.stat(path)).size, maxBytes);
      return Deno.readFile(path);
    },
    stat: (path) => statusOf(() => Deno.statSync(path)),
    lstat: (path) => statusOf(() => Deno.lstatSync(path)),
    realPath: (path) => withSlashes(Deno.realPathSync(path)),
    readLink: (path) => Deno.readLinkSync(path),
  };
}

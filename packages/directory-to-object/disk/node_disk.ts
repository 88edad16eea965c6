import type { Dirent, Stats } from "node:fs";
import { systemCode } from "../errors/errors.ts";
import { withSlashes } from "../paths/locations.ts";
import { builtin, platform } from "../runtime/runtime.ts";
import { checkSize, type Disk, type Listed, type NodeType, readToEnd, type Status } from "./disk.ts";

/** ext4, XFS, Btrfs, F2FS, tmpfs and overlayfs, as `statfs` numbers them. */
const LOCAL_FILE_SYSTEMS = new Set([0xef53, 0x58465342, 0x9123683e, 0xf2f52010, 0x01021994, 0x794c7630]);

function typeOf(entry: Dirent | Stats): NodeType {
  return entry.isFile() ? "file" : entry.isDirectory() ? "directory" : entry.isSymbolicLink() ? "link" : "other";
}

const toListed = (entry: Dirent): Listed => ({ name: entry.name, type: typeOf(entry) });

function statusOf(stat: () => Stats | undefined): Status | undefined {
  try {
    const found = stat();
    return found && {
      type: typeOf(found),
      size: found.size,
      mode: found.mode & 0o7777,
      uid: found.uid,
      gid: found.gid,
      links: found.nlink,
      device: found.dev,
      identity: `${found.ino}:${found.birthtimeMs}`,
      modifiedMs: Math.floor(found.mtimeMs),
      changedMs: Math.floor(found.ctimeMs),
    };
  } catch (error) {
    if (systemCode(error) === "ENOTDIR") return undefined;
    throw error;
  }
}

/** Serves Node and Bun, whose own file API cannot list or read synchronously. */
export function newNodeDisk(): Disk {
  const fs = builtin("node:fs");
  // A file that became a FIFO since it was listed must not block the open.
  const readFlags = fs.constants.O_RDONLY | (fs.constants.O_NONBLOCK ?? 0);
  const readInto = (fd: number, buffer: Uint8Array, offset: number): number =>
    fs.readSync(fd, buffer, offset, Math.min(buffer.length - offset, 2 ** 30), null);
  const sizeOf = (fd: number): number => fs.fstatSync(fd).size;
  return {
    list: (path) => fs.readdirSync(path, { withFileTypes: true }).map(toListed),
    *iterate(path) {
      const directory = fs.opendirSync(path, { bufferSize: 1024 });
      try {
        for (let entry = directory.readSync(); entry; entry = directory.readSync()) yield toListed(entry);
      } finally {
        directory.closeSync();
      }
    },
    read(path, maxBytes, readsInFull) {
      const fd = fs.openSync(path, readFlags);
      try {
        return readToEnd(fd, readInto, sizeOf, maxBytes, readsInFull);
      } finally {
        fs.closeSync(fd);
      }
    },
    readsInFull: (directory) => platform === "linux" && LOCAL_FILE_SYSTEMS.has(fs.statfsSync(directory).type >>> 0),
    listAsync: async (path) => (await fs.promises.readdir(path, { withFileTypes: true })).map(toListed),
    async readAsync(path, maxBytes) {
      checkSize((await fs.promises.stat(path)).size, maxBytes);
      return fs.promises.readFile(path);
    },
    stat: (path) => statusOf(() => fs.statSync(path, { throwIfNoEntry: false })),
    lstat: (path) => statusOf(() => fs.lstatSync(path, { throwIfNoEntry: false })),
    realPath: (path) => withSlashes(fs.realpathSync.native(path)),
    readLink: (path) => fs.readlinkSync(path),
  };
}

/** What `bun build --compile` embeds can be listed and read whole, but has no descriptor, real path or file system. */
export function newBunDisk(): Disk {
  const disk = newNodeDisk();
  const isEmbedded = (path: string): boolean => path.startsWith("/$bunfs/") || path.startsWith("B:/~BUN/");
  return {
    ...disk,
    read(path, maxBytes, readsInFull) {
      if (!isEmbedded(path)) return disk.read(path, maxBytes, readsInFull);
      checkSize(disk.stat(path)?.size ?? 0, maxBytes);
      return builtin("node:fs").readFileSync(path);
    },
    readsInFull: (directory, status) => !isEmbedded(directory) && disk.readsInFull(directory, status),
    realPath: (path) => isEmbedded(path) ? path : disk.realPath(path),
  };
}

import { systemError } from "../errors/errors.ts";

/** `"other"` is a FIFO, a socket or a device. */
export type NodeType = "file" | "directory" | "link" | "other";

export interface Listed {
  readonly name: string;
  readonly type: NodeType;
}

export interface Status {
  readonly type: NodeType;
  readonly size: number;
  readonly mode: number;
  readonly uid: number;
  readonly gid: number;
  /** The number of its hard links. */
  readonly links: number;
  readonly device: number;
  /** Changes when the entry is replaced by another of the same name. */
  readonly identity: string;
  readonly modifiedMs: number;
  readonly changedMs: number;
}

/** The calls that reading needs from a runtime. Paths are absolute. */
export interface Disk {
  list(path: string): Listed[];
  /** Lists a huge directory an entry at a time. */
  iterate(path: string): Iterable<Listed>;
  /** The bytes are valid only until the next read. A file over `maxBytes` throws, with a `refusedSize`. */
  read(path: string, maxBytes: number, readsInFull?: boolean): Uint8Array;
  /**
   * Whether a short read always means the end of the file on this directory's file system. If so, no further read is
   * needed to find the end, which saves a fifth of the time. FUSE and /proc do not promise this.
   */
  readsInFull(directory: string, status: Status): boolean;
  listAsync(path: string): Promise<Listed[]>;
  readAsync(path: string, maxBytes: number): Promise<Uint8Array>;
  /** `undefined` if nothing is there. */
  stat(path: string): Status | undefined;
  lstat(path: string): Status | undefined;
  realPath(path: string): string;
  readLink(path: string): string;
}

/** The status of an entry that should exist. Throws `ENOENT` if another process has removed it. */
export function existingStatus(disk: Disk, path: string): Status {
  const status = disk.lstat(path);
  if (!status) throw systemError("ENOENT");
  return status;
}

/** A string that changes when the entry is written or replaced, or when a directory's listing changes. */
export function stampOf(disk: Disk, path: string): string {
  try {
    const status = disk.stat(path);
    return status ? `${status.identity} ${status.size} ${status.modifiedMs} ${status.changedMs}` : "";
  } catch {
    return "unreadable";
  }
}

/** The file's size, if the error says that the file was too large to read. */
export function refusedSize(error: unknown): number | undefined {
  return (error as { refusedSize?: number } | undefined)?.refusedSize;
}

export function checkSize(size: number, maxBytes: number): void {
  if (size > maxBytes) throw Object.assign(new Error(`it is too large (${size} bytes)`), { refusedSize: size });
}

let scratch: Uint8Array | undefined;

/** Reads an open file to its end. Most files fit one shared buffer, and need no `fstat` and no allocation. */
export function readToEnd<File>(
  file: File,
  readInto: (file: File, buffer: Uint8Array, offset: number) => number,
  sizeOf: (file: File) => number,
  maxBytes: number,
  readsInFull = false,
): Uint8Array {
  let buffer = scratch ??= new Uint8Array(64 * 1024);
  let length = 0;
  for (;;) {
    const count = readInto(file, buffer, length);
    checkSize(length += count, maxBytes);
    if (count === 0 || (readsInFull && buffer === scratch && length < buffer.length)) return buffer.subarray(0, length);
    if (length === buffer.length) {
      const size = sizeOf(file);
      checkSize(size, maxBytes);
      const larger = new Uint8Array(size >= length ? size + 1 : length * 2);
      larger.set(buffer);
      buffer = larger;
    }
  }
}

import {
  atDepth,
  hasEnded,
  isGranted,
  isWindows,
  joinPath,
  localDisk,
  type NodeType,
  ownPid,
  runtimeName,
  sliceIsOver,
  splitPath,
  type Steps,
  systemCode,
} from "@dirobj/directory-to-object/internal";
import { newDenoWritableDisk } from "./deno_writable_disk.ts";
import { newNodeWritableDisk } from "./node_writable_disk.ts";
import type { FileData, WritableDisk } from "./writable_disk.ts";

let disk: WritableDisk | undefined;

/** This runtime's file system. It is picked at first use, so that importing never throws. */
export function writableDisk(): WritableDisk {
  return disk ??= runtimeName === "Deno" ? newDenoWritableDisk() : newNodeWritableDisk();
}

/** Returns `false` if the call fails with one of `codes`. */
export function attempt(call: () => void, ...codes: string[]): boolean {
  try {
    call();
    return true;
  } catch (error) {
    if (codes.includes(systemCode(error) ?? "")) return false;
    throw error;
  }
}

/** Returns `false` if the call fails in any way. */
export function tryTo(call: () => void): boolean {
  try {
    call();
    return true;
  } catch {
    return false;
  }
}

/** About two seconds in all. */
const RETRY_PAUSES_MS = isWindows ? [1, 2, 4, 8, 15, 30, 60, 120, 250, 500, 1000] : [];

/** Windows refuses to move or remove what a load, an indexer or a virus scanner has open for a moment. */
export function* retryWhileInUse<T>(call: () => T): Steps<T> {
  for (const pause of RETRY_PAUSES_MS) {
    try {
      return call();
    } catch (error) {
      if (!["EBUSY", "EPERM", "EACCES", "ENOTEMPTY"].includes(systemCode(error) ?? "")) throw error;
    }
    yield pause;
  }
  return call();
}

/** Makes a read-only file writable during `call`. Its owner could replace the file anyway. */
export function whileWritable(path: string, call: () => void): void {
  const mode = localDisk().lstat(path)?.mode ?? 0o200;
  const isOpened = (mode & 0o200) === 0 && tryTo(() => writableDisk().changeMode(path, mode | 0o200));
  try {
    call();
  } finally {
    if (isOpened) writableDisk().changeMode(path, mode);
  }
}

export function overwrite(path: string, data: FileData): void {
  whileWritable(path, () => writableDisk().overwrite(path, data));
}

export function syncFile(path: string): void {
  // Windows syncs only what is open for writing.
  if (isWindows) whileWritable(path, () => writableDisk().sync(path));
  else writableDisk().sync(path);
}

export function randomName(): string {
  return Math.random().toString(36).slice(2, 12).padEnd(10, "0");
}

export function syncDirectory(path: string): void {
  if (!isWindows) writableDisk().sync(path);
}

/** Matches the name of a temporary file. The group is the id of its process, as five digits of base 36. */
const TEMPORARY = /^\.dirobj-([\da-z]{5})[\da-z]{5}$/;
const tidied = new Set<string>();

/** Removes the temporary files that killed processes have left. Each directory is looked through once. */
export function removeTemporaries(directory: string): void {
  if (tidied.size === tidied.add(directory).size || !isGranted("read", directory)) return;
  tryTo(() => {
    for (const { name, type } of localDisk().list(directory)) {
      const pid = type === "directory" ? undefined : TEMPORARY.exec(name)?.[1];
      if (pid && hasEnded(parseInt(pid, 36))) tryTo(() => writableDisk().removeFile(joinPath(directory, name)));
    }
  });
}

export function temporaryBeside(path: string): string {
  const [directory] = splitPath(path);
  removeTemporaries(directory);
  return joinPath(directory, `.dirobj-${ownPid().toString(36).padStart(5, "0").slice(-5)}${randomName().slice(0, 5)}`);
}

/** Calls `make` to create a temporary entry beside `path`, then renames that entry to `path`. */
export function replaceAtomically(path: string, make: (temporary: string) => void): void {
  const temporary = temporaryBeside(path);
  try {
    make(temporary);
    writableDisk().rename(temporary, path);
  } catch (error) {
    tryTo(() => writableDisk().removeFile(temporary));
    throw error;
  }
}

/** Removes an entry without following links. Read-only directories are made writable first, unless `isOwn` is false. */
export function* removeTree(path: string, type: NodeType = "directory", isOwn = true, depth = 0): Steps<void> {
  if (type !== "directory") return yield* retryWhileInUse(() => writableDisk().removeFile(path));
  if (isOwn && ((localDisk().lstat(path)?.mode ?? 0o700) & 0o700) !== 0o700) {
    tryTo(() => writableDisk().changeMode(path, 0o700));
  }
  for (const entry of localDisk().list(path)) {
    yield* atDepth(depth, removeTree(joinPath(path, entry.name), entry.type, isOwn, depth + 1));
    if (sliceIsOver()) yield 0;
  }
  yield* retryWhileInUse(() => writableDisk().removeEmptyDirectory(path));
}

import {
  isWindows,
  joinPath,
  localDisk,
  type NodeType,
  runtimeName,
  sliceIsOver,
  splitPath,
  type Status,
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

/** For tidying whose failure must neither hide the result nor fail a call that has succeeded. */
export function tryTo(call: () => void): void {
  try {
    call();
  } catch {
    // The caller has nothing better to do.
  }
}

export function randomName(): string {
  return Math.random().toString(36).slice(2, 12).padEnd(10, "0");
}

export function syncDirectory(path: string): void {
  if (!isWindows) writableDisk().sync(path);
}

/** Gives `path` the owner of the entry that it replaces, where this user may. */
export function keepOwner(path: string, old: Status): void {
  const now = localDisk().lstat(path);
  if (now?.uid !== old.uid || now.gid !== old.gid) tryTo(() => writableDisk().changeOwner(path, old.uid, old.gid));
}

/** Creates a file that will replace `old`, with its mode unless `mode` is given. */
export function createLike(path: string, data: FileData, mode: number | undefined, old: Status | undefined): void {
  const model = old?.type === "file" ? old : undefined;
  writableDisk().create(path, data, mode ?? model?.mode);
  if (model) keepOwner(path, model);
}

/** Has `make` create an entry beside `path`, then renames it over `path`. */
export function replaceAtomically(path: string, make: (temporary: string) => void): void {
  const temporary = joinPath(splitPath(path)[0], `.dirobj-${randomName()}`);
  try {
    make(temporary);
    writableDisk().rename(temporary, path);
  } catch (error) {
    tryTo(() => writableDisk().removeFile(temporary));
    throw error;
  }
}

/** Never follows a link. */
export function* removeTree(path: string, type: NodeType = "directory"): Steps<void> {
  if (type !== "directory") return writableDisk().removeFile(path);
  // Nothing can be taken out of a read-only directory.
  if (((localDisk().lstat(path)?.mode ?? 0o700) & 0o700) !== 0o700) tryTo(() => writableDisk().changeMode(path, 0o700));
  for (const entry of localDisk().list(path)) {
    yield* removeTree(joinPath(path, entry.name), entry.type);
    if (sliceIsOver()) yield 0;
  }
  writableDisk().removeEmptyDirectory(path);
}

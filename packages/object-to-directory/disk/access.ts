// Keeps who may read an entry, when another takes its place or a copy of it is made.
import { existingStatus, localDisk, type Status } from "@dirobj/directory-to-object/internal";
import { tryTo, writableDisk } from "./local_writable_disk.ts";
import type { FileData } from "./writable_disk.ts";

export type Access = Pick<Status, "mode" | "uid" | "gid">;

export function isPublic({ mode }: Pick<Access, "mode">): boolean {
  return (mode & 0o044) === 0o044;
}

/** Gives `path` as much of the model's owner and group as this user may. Returns what it has then. */
function keepOwner(path: string, { uid, gid }: Access): Access {
  const now = existingStatus(localDisk(), path);
  if (now.uid === uid && now.gid === gid) return now;
  if (!tryTo(() => writableDisk().changeOwner(path, uid, gid))) tryTo(() => writableDisk().changeOwner(path, -1, gid));
  return existingStatus(localDisk(), path);
}

/** Another group than the model's gets no more than everybody does. */
function modeFor(model: Access, gid: number): number {
  return gid === model.gid ? model.mode : model.mode & (~0o070 | (model.mode & 0o007) << 3);
}

/** Creates a file like `model`, with its mode unless `mode` is given. Returns whether it has its owner and group. */
export function createLike(path: string, data: FileData, mode: number | undefined, model: Access | undefined): boolean {
  const first = mode ?? (model && model.mode & (isPublic(model) ? 0o755 : 0o700));
  writableDisk().create(path, data, first);
  if (!model) return true;
  const { uid, gid } = keepOwner(path, model);
  const last = mode ?? modeFor(model, gid);
  if (last !== first) writableDisk().changeMode(path, last);
  return uid === model.uid && gid === model.gid;
}

export function giveAccess(path: string, model: Access): void {
  writableDisk().changeMode(path, modeFor(model, keepOwner(path, model).gid));
}

/** The access of an entry that holds what a private file does: its `own`, if it has one, less what the source denies. */
export function noMoreReadable(source: Access, type: "file" | "directory", own: Access | undefined): Access {
  const bits = source.mode & 0o066 | 0o600;
  if (!own) return { ...source, mode: type === "file" ? bits : bits | (bits & 0o444) >> 2 };
  return { ...own, mode: own.mode & (modeFor({ ...source, mode: bits }, own.gid) | 0o111) };
}

export function describeAccess({ mode, uid, gid }: Access): string {
  return `${mode.toString(8)} ${uid} ${gid}`;
}

/** The directory stays open to its owner, who has to fill it. */
export function makeDirectoryLike(path: string, model: Access | undefined): void {
  writableDisk().makeDirectory(path);
  if (!model) return;
  const mode = modeFor(model, keepOwner(path, model).gid) | 0o700;
  // A file system with no modes refuses, and has nothing to keep.
  if ((localDisk().lstat(path)?.mode ?? mode) !== mode && !tryTo(() => writableDisk().changeMode(path, mode))) {
    if (!isPublic(model)) writableDisk().changeMode(path, mode);
  }
}

/** Those who may read every one of some entries. */
export class Audience {
  #hasOthers = true;
  #hasGroup = true;
  #gid: number | undefined;

  admit({ type, mode, gid }: Pick<Status, "type" | "mode" | "gid">): void {
    const readers = type === "directory" ? mode << 2 : type === "file" ? mode : 0o044;
    if (isPublic({ mode: readers })) return;
    this.#hasOthers = false;
    this.#hasGroup &&= (readers & 0o040) !== 0 && (this.#gid ??= gid) === gid;
  }

  /** Of an entry that only they may read. `undefined` if that is everybody. */
  accessOf(type: "file" | "directory", owner: Access): Access | undefined {
    if (this.#hasOthers) return undefined;
    const group = this.#hasGroup ? 0o050 | owner.mode & 0o020 : 0;
    return { uid: owner.uid, gid: this.#gid ?? owner.gid, mode: (0o700 | group) & (type === "file" ? 0o666 : 0o777) };
  }
}

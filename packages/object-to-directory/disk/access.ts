// Preserves owners and permissions when an entry is replaced or copied.
import { existingStatus, localDisk, type Status } from "@dirobj/directory-to-object/internal";
import { tryTo, writableDisk } from "./local_writable_disk.ts";
import type { FileData } from "./writable_disk.ts";

export type Access = Pick<Status, "mode" | "uid" | "gid">;

export function isPublic({ mode }: Pick<Access, "mode">): boolean {
  return (mode & 0o044) === 0o044;
}

/** Gives `path` the model's owner and group, as far as this user may. Returns the resulting owner, group and mode. */
function keepOwner(path: string, { uid, gid }: Access): Access {
  const now = existingStatus(localDisk(), path);
  if (now.uid === uid && now.gid === gid) return now;
  if (!tryTo(() => writableDisk().changeOwner(path, uid, gid))) tryTo(() => writableDisk().changeOwner(path, -1, gid));
  return existingStatus(localDisk(), path);
}

/** The model's mode. If `gid` is not the model's group, the group gets no more permissions than everybody else. */
function modeFor(model: Access, gid: number): number {
  return gid === model.gid ? model.mode : model.mode & (~0o070 | (model.mode & 0o007) << 3);
}

/**
 * Creates a file with the owner, group and mode of `model`. `mode` overrides the model's mode. Returns whether the
 * owner and group could be kept.
 */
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

/**
 * The owner and mode for an entry whose content comes from the private file `source`. If the entry has permissions of
 * its `own`, it keeps those that `source` grants too.
 */
export function noMoreReadable(source: Access, type: "file" | "directory", own: Access | undefined): Access {
  const bits = source.mode & 0o066 | 0o600;
  if (!own) return { ...source, mode: type === "file" ? bits : bits | (bits & 0o444) >> 2 };
  return { ...own, mode: own.mode & (modeFor({ ...source, mode: bits }, own.gid) | 0o111) };
}

export function describeAccess({ mode, uid, gid }: Access): string {
  return `${mode.toString(8)} ${uid} ${gid}`;
}

/** Creates a directory with the owner, group and mode of `model`. The owner always gets full access, to fill it. */
export function makeDirectoryLike(path: string, model: Access | undefined): void {
  writableDisk().makeDirectory(path);
  if (!model) return;
  const mode = modeFor(model, keepOwner(path, model).gid) | 0o700;
  // A file system without modes refuses `chmod`. That is an error only if the model is private.
  if ((localDisk().lstat(path)?.mode ?? mode) !== mode && !tryTo(() => writableDisk().changeMode(path, mode))) {
    if (!isPublic(model)) writableDisk().changeMode(path, mode);
  }
}

/** The users who may read all of the entries that were passed to `admit`. */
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

  /** The owner and mode for an entry that only these users may read. `undefined` if everybody may read. */
  accessOf(type: "file" | "directory", owner: Access): Access | undefined {
    if (this.#hasOthers) return undefined;
    const group = this.#hasGroup ? 0o050 | owner.mode & 0o020 : 0;
    return { uid: owner.uid, gid: this.#gid ?? owner.gid, mode: (0o700 | group) & (type === "file" ? 0o666 : 0o777) };
  }
}

import {
  atDepth,
  joinPath,
  localDisk,
  sliceIsOver,
  type Steps,
  systemError,
  WORK_NAME,
} from "@dirobj/directory-to-object/internal";
import { createLike, makeDirectoryLike } from "./access.ts";
import { syncDirectory, syncFile, tryTo, writableDisk } from "./local_writable_disk.ts";

interface CopyOptions {
  readonly durable: boolean;
  /** Set if the original is about to be removed. Files are then hard-linked if possible, which keeps their inodes. */
  readonly mayLink?: boolean;
}

/** Copies an entry with its owners and modes, or completes a copy that was cut short. It follows no link. */
export function* copyTree(from: string, to: string, how: CopyOptions, depth = 0): Steps<void> {
  const disk = localDisk();
  const [source, present] = [disk.lstat(from), disk.lstat(to)];
  if (!source || source.type === "other") throw systemError(source ? "EPERM" : "ENOENT");
  if (present && present.type !== source.type) throw systemError("EEXIST");
  if (source.type === "directory") {
    if (!present) makeDirectoryLike(to, source);
    for (const { name } of disk.list(from)) {
      if (name === WORK_NAME) continue;
      yield* atDepth(depth, copyTree(joinPath(from, name), joinPath(to, name), how, depth + 1));
    }
    if (!present && (source.mode & 0o700) !== 0o700) tryTo(() => writableDisk().changeMode(to, source.mode));
    if (how.durable) syncDirectory(to);
  } else if (source.type === "link") {
    if (!present) writableDisk().makeLink(disk.readLink(from), to);
  } else if (present?.size !== source.size) {
    if (present) writableDisk().removeFile(to);
    if (!how.mayLink || !tryTo(() => writableDisk().makeHardLink(from, to))) {
      createLike(to, disk.read(from, Infinity), undefined, source);
      if (how.durable) syncFile(to);
    }
  }
  if (sliceIsOver()) yield 0;
}

// Whether a file gets its new content by a rename, which others see as one step, or by being written over.
import { DirobjError } from "@dirobj/directory-to-object";
import type { Warning } from "@dirobj/directory-to-object/interfaces";
import { ioError, newWarning, type Status } from "@dirobj/directory-to-object/internal";
import { isPublic } from "./access.ts";
import { whileWritable, writableDisk } from "./local_writable_disk.ts";

export interface Replacement {
  /** Where the old file is, and how messages call it. */
  readonly place: string;
  readonly path: string;
  readonly old: Status;
  /** Whether the new file could be given the old one's owner and group. */
  readonly keepsOwner: boolean;
  readonly isAskedFor: boolean;
}

/** Writes in place where a new file would lose something. Returns a warning if that has to be lost after all. */
export function chooseInPlace({ place, path, old, keepsOwner, isAskedFor }: Replacement): boolean | Warning {
  if (!isAskedFor && keepsOwner && old.links <= 1) return false;
  try {
    whileWritable(place, () => writableDisk().checkWritable(place));
    return true;
  } catch (cause) {
    if (isAskedFor) throw ioError(cause, "write", path);
    const lost = keepsOwner ? "its hard links" : "its owner or its group";
    if (keepsOwner || isPublic(old)) {
      return newWarning("ACCESS", path, `loses ${lost}, as this user may replace it but not write to it`);
    }
    const reason = "cannot write: permission denied, and replacing it would change who may read it";
    throw new DirobjError("IO", path, reason, { cause });
  }
}

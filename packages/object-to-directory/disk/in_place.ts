// Decides whether a file is replaced by a rename, which is atomic, or is overwritten in place.
import { DirobjError } from "@dirobj/directory-to-object";
import type { Warning } from "@dirobj/directory-to-object/interfaces";
import { ioError, newWarning, type Status } from "@dirobj/directory-to-object/internal";
import { isPublic } from "./access.ts";
import { whileWritable, writableDisk } from "./local_writable_disk.ts";

interface Replacement {
  /** `place` is the old file's absolute path, and `path` is its name in messages. */
  readonly place: string;
  readonly path: string;
  readonly old: Status;
  /** Whether the new file could be given the old one's owner and group. */
  readonly keepsOwner: boolean;
  readonly isAskedFor: boolean;
}

/**
 * Returns `true` to write in place: if that was asked for, or if a new file would lose the owner, the group or hard
 * links. Returns a warning if the file is not writable, and so has to be replaced despite that loss.
 */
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

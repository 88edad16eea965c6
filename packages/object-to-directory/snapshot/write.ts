import { DirobjError } from "@dirobj/directory-to-object";
import {
  ioError,
  isInside,
  joinPath,
  localDisk,
  sliceIsOver,
  type Snapshot,
  splitPath,
  type Steps,
  workingDirectory,
} from "@dirobj/directory-to-object/internal";
import { createLike } from "../disk/access.ts";
import { removeTree, replaceAtomically, writableDisk } from "../disk/local_writable_disk.ts";
import { checkFit } from "./check.ts";

interface WriteSettings {
  readonly overwrite: boolean;
  /** Removes what is at the root first. */
  readonly clears?: boolean | undefined;
  /** Keeps the modes of existing directories. */
  readonly keepsModes?: boolean | undefined;
  readonly signal?: AbortSignal | undefined;
}

function applyAttributes({ type, mode, uid, gid }: Snapshot, place: string, path: string): void {
  try {
    if (uid !== undefined || gid !== undefined) writableDisk().changeOwner(place, uid ?? -1, gid ?? -1);
  } catch (error) {
    throw ioError(error, "change its owner or group", path);
  }
  // The mode is set last, because changing the owner clears the setuid and setgid bits.
  if (mode !== undefined && type !== "link") writableDisk().changeMode(place, mode);
}

/** Every parent has been checked to be a real directory, so nothing is written through a link. */
function* write(snapshot: Snapshot, place: string, path: string, settings: WriteSettings): Steps<void> {
  const disk = writableDisk();
  settings.signal?.throwIfAborted();
  try {
    const old = localDisk().lstat(place);
    if (snapshot.type !== "directory") {
      const make = (at: string): void => {
        if (snapshot.type === "link") disk.makeLink(snapshot.target, at);
        else createLike(at, snapshot.bytes, snapshot.mode, old?.type === "file" ? old : undefined);
        applyAttributes(snapshot, at, path);
      };
      if (!old) make(place);
      else if (settings.overwrite) replaceAtomically(place, make);
      return;
    }
    if (old && old.type !== "directory") disk.removeFile(place);
    const mode = settings.keepsModes && old?.type === "directory" ? undefined : snapshot.mode;
    // The owner keeps full access to a directory until it is filled.
    if (old?.type !== "directory") disk.makeDirectory(place, { mode: (mode ?? 0o777) | 0o700 });
    else if (mode !== undefined && (old.mode & 0o700) !== 0o700) disk.changeMode(place, old.mode | 0o700);
    for (const child of snapshot.children) {
      yield* write(child, joinPath(place, child.name), joinPath(path, child.name), settings);
      if (sliceIsOver()) yield 0;
    }
    applyAttributes({ ...snapshot, mode }, place, path);
  } catch (error) {
    settings.signal?.throwIfAborted();
    throw ioError(error, "write", path);
  }
}

/** Resolves a root that is a link to a directory. This link is followed because the caller chose it. */
export function followRoot(root: string): string {
  try {
    return localDisk().stat(root)?.type === "directory" ? localDisk().realPath(root) : root;
  } catch (error) {
    throw ioError(error, "write", root);
  }
}

/** Writes the snapshot at `root`, an absolute path. `shown` is the root's name in messages. */
export function* writeSnapshot(snapshot: Snapshot, root: string, shown: string, settings: WriteSettings): Steps<void> {
  settings.signal?.throwIfAborted();
  try {
    const old = localDisk().lstat(root);
    if (settings.clears && old?.type === "directory" && isInside(workingDirectory(), localDisk().realPath(root))) {
      throw new DirobjError("INVALID_ARGUMENT", shown, 'holds the working directory, which "nuke" never removes');
    }
    yield* checkFit(snapshot, root, shown, !settings.clears, settings.overwrite);
    if (settings.clears && old) yield* removeTree(root, old.type);
    if (!old) makeParents(root, snapshot);
    // There are no old modes to keep, although `makeParents` may have just created the root.
    if (!old || settings.clears) settings = { ...settings, keepsModes: false };
  } catch (error) {
    throw ioError(error, "write", shown);
  }
  yield* write(snapshot, root, shown, settings);
}

/** A root directory is created in the same call as its parents, because Deno may have permission only for the root. */
function makeParents(root: string, { type }: Snapshot): void {
  writableDisk().makeDirectory(type === "directory" ? root : splitPath(root)[0], { recursive: true });
}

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

export interface WriteSettings {
  readonly overwrite: boolean;
  /** Removes what is at the root first. */
  readonly clears?: boolean | undefined;
  /** Of the directories that are there. */
  readonly keepsModes?: boolean | undefined;
  readonly signal?: AbortSignal | undefined;
}

function applyAttributes({ type, mode, uid, gid }: Snapshot, place: string, path: string): void {
  try {
    if (uid !== undefined || gid !== undefined) writableDisk().changeOwner(place, uid ?? -1, gid ?? -1);
  } catch (error) {
    throw ioError(error, "change its owner or group", path);
  }
  // After the owner, whose change clears the set-id bits.
  if (mode !== undefined && type !== "link") writableDisk().changeMode(place, mode);
}

/** Each directory on the way has been seen to be a real one, so nothing is written through a link. */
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
    // A directory stays open to its owner until it is filled.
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

/** The caller chose the root, so it may be a link to a directory. */
export function followRoot(root: string): string {
  try {
    return localDisk().stat(root)?.type === "directory" ? localDisk().realPath(root) : root;
  } catch (error) {
    throw ioError(error, "write", root);
  }
}

/** Writes the snapshot as `root`, an absolute path. `shown` is how messages call that. */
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
    // Then no directory was there before, though the root is now.
    if (!old || settings.clears) settings = { ...settings, keepsModes: false };
  } catch (error) {
    throw ioError(error, "write", shown);
  }
  yield* write(snapshot, root, shown, settings);
}

/** A directory is made along with its parents, as Deno may have no permission for those alone. */
function makeParents(root: string, { type }: Snapshot): void {
  writableDisk().makeDirectory(type === "directory" ? root : splitPath(root)[0], { recursive: true });
}

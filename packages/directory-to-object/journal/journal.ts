// What a store leaves in its destination while it works. docs/format.md is the specification.
import type { Disk } from "../disk/disk.ts";
import { DirobjError, systemCode } from "../errors/errors.ts";
import { foldName, isSingleName } from "../layout/names.ts";
import { joinPath } from "../paths/locations.ts";
import { isWindows } from "../runtime/runtime.ts";
import { tryDecode } from "../text/encoding.ts";

export const WORK_NAME = ".dirobj-store";

/** The entries of one store's work directory. */
export const WORK_FILES = {
  journal: "journal",
  fingerprints: "fingerprints",
  /** What is yet to be put in place. */
  new: "new",
  /** What has been taken out. */
  old: "old",
  /** Exists once the store has started to undo its changes. */
  undo: "undo",
  /** Holds the path of the entry that is being copied, and may be half there. */
  copying: "copying",
} as const;

/** The changes of a committed store, as paths below the destination. */
export interface Journal {
  readonly version: 1;
  readonly remove: readonly string[];
  readonly put: readonly string[];
}

/** One file or whole directory that a store changes. A fingerprint is `""` where nothing is there. */
export interface Move {
  readonly path: string;
  readonly before: string;
  readonly after: string;
  /** The mode, owner and group of a file that is replaced. */
  readonly access?: string | undefined;
  /** Whether the file must be overwritten in place, rather than replaced by a new file. */
  readonly inPlace?: boolean | undefined;
}

/** Whether a store may create or remove this name. Journals are checked too, since one can arrive with a git clone. */
export function isStorableName(name: string): boolean {
  if (!isSingleName(name) || (isWindows && /[\\:]|[. ]$|^git~1$/i.test(name))) return false;
  return !/^\.(?:git$|dirobj-)/.test(foldName(name));
}

export function isStorablePath(path: string): boolean {
  return path.split("/").every(isStorableName);
}

/**
 * Treats a missing directory, or an unreadable one with no subdirectories, as empty. A store that is killed just after
 * it has made a directory may not have set the permissions yet.
 */
function unlessEmpty<T>(disk: Disk, directory: string, look: () => T): T | undefined {
  try {
    return look();
  } catch (error) {
    const code = systemCode(error);
    if (code === "ENOENT" || (code === "EACCES" && (disk.lstat(directory)?.links ?? 2) === 2)) return undefined;
    throw error;
  }
}

/** The names of the work directories in a destination: one for each store that runs or was killed. */
export function listWorkers(disk: Disk, root: string): string[] {
  const work = joinPath(root, WORK_NAME);
  if (disk.lstat(work)?.type !== "directory") return [];
  const entries = unlessEmpty(disk, work, () => disk.list(work)) ?? [];
  return entries.filter((entry) => entry.type === "directory").map((entry) => entry.name);
}

export function workDirectory(root: string, worker: string): string {
  return joinPath(root, `${WORK_NAME}/${worker}`);
}

export function hasJournal(disk: Disk, work: string): boolean {
  return unlessEmpty(disk, work, () => disk.lstat(joinPath(work, WORK_FILES.journal))) !== undefined;
}

/** The work directory of a store that has committed and not finished. */
export function findCommitted(disk: Disk, root: string): string | undefined {
  return listWorkers(disk, root).map((name) => workDirectory(root, name)).find((work) => hasJournal(disk, work));
}

export function isUndoing(disk: Disk, work: string): boolean {
  return disk.lstat(joinPath(work, WORK_FILES.undo)) !== undefined;
}

export function damagedJournal(): DirobjError {
  const reason = "holds a journal that is damaged, unsafe or from a newer release; " +
    "upgrade dirobj, or check the files and delete this directory";
  return new DirobjError("MANIFEST", WORK_NAME, reason);
}

/** The text of one of the work directory's own files, if it is there. */
export function readWorkFile(disk: Disk, work: string, name: string): string | undefined {
  const path = joinPath(work, name);
  const type = disk.lstat(path)?.type;
  if (type && type !== "file") throw damagedJournal();
  return type && (tryDecode(disk.read(path, Infinity), "utf-8") ?? "");
}

function parseChecked<T>(text: string | undefined, isValid: (parsed: T) => boolean): T {
  try {
    const parsed: T = JSON.parse(text!);
    if (isValid(parsed)) return parsed;
  } catch {
    // Reported below.
  }
  throw damagedJournal();
}

export function readJournal(disk: Disk, work: string): Journal {
  return parseChecked<Journal>(
    readWorkFile(disk, work, WORK_FILES.journal),
    ({ version, remove, put }) => version === 1 && remove.every(isStorablePath) && put.every(isStorablePath),
  );
}

/** `undefined` if the journal has no fingerprints. Release 0.1 wrote none. */
export function readMoves(disk: Disk, work: string): Move[] | undefined {
  const text = readWorkFile(disk, work, WORK_FILES.fingerprints);
  const isValid = ({ path, before, after }: Move): boolean =>
    isStorablePath(path) && typeof before === "string" && typeof after === "string";
  return text === undefined ? undefined : parseChecked<Move[]>(text, (moves) => moves.every(isValid));
}

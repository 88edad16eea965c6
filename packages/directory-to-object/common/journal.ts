// What a store leaves in its destination while it works. docs/format.md is the specification.
import type { Disk } from "../disk/disk.ts";
import { isWindows } from "../disk/runtime.ts";
import { tryDecode } from "./encoding.ts";
import { DirobjError, systemCode } from "./errors.ts";
import { joinPath } from "./locations.ts";
import { foldName, isSingleName } from "./names.ts";

export const WORK_NAME = ".dirobj-store";
export const JOURNAL_NAME = "journal";
export const STAGE_NAME = "new";

/** The changes of a committed store, as paths below the destination. */
export interface Journal {
  readonly version: 1;
  /** Removed first. */
  readonly remove: readonly string[];
  /** Then moved in from the stage, each a file or a whole directory. */
  readonly put: readonly string[];
}

/** Whether a store may create or remove this name. A journal can arrive with a clone, so it gets no more trust. */
export function isStorableName(name: string): boolean {
  if (!isSingleName(name) || (isWindows && /[\\:]|[. ]$|^git~1$/i.test(name))) return false;
  return !/^\.(?:git$|dirobj-)/.test(foldName(name));
}

/** The names of the work directories in a destination: one for each store that runs or was killed. */
export function listWorkers(disk: Disk, root: string): string[] {
  const work = joinPath(root, WORK_NAME);
  if (disk.lstat(work)?.type !== "directory") return [];
  try {
    return disk.list(work).filter((entry) => entry.type === "directory").map((entry) => entry.name);
  } catch (error) {
    if (systemCode(error) === "ENOENT") return [];
    throw error;
  }
}

export function damagedJournal(): DirobjError {
  const reason = "holds a journal that is damaged, unsafe or from a newer release; " +
    "upgrade dirobj, or check the files and delete this directory";
  return new DirobjError("MANIFEST", WORK_NAME, reason);
}

export function hasJournal(disk: Disk, workDirectory: string): boolean {
  return disk.lstat(joinPath(workDirectory, JOURNAL_NAME)) !== undefined;
}

export function readJournal(disk: Disk, workDirectory: string): Journal {
  const path = joinPath(workDirectory, JOURNAL_NAME);
  if ((disk.lstat(path)?.type ?? "file") !== "file") throw damagedJournal();
  const text = tryDecode(disk.read(path, Infinity), "utf-8");
  try {
    const journal: Journal = JSON.parse(text!);
    const isSafe = (changed: string): boolean => changed.split("/").every(isStorableName);
    if (journal.version === 1 && journal.remove.every(isSafe) && journal.put.every(isSafe)) return journal;
  } catch {
    // Reported below.
  }
  throw damagedJournal();
}

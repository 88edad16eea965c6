// The commit point, and what follows it: a store is either finished or undone.
import type { Warning } from "@dirobj/directory-to-object/interfaces";
import {
  existingStatus,
  HOW_TO_RECOVER,
  type InspectedMove,
  inspectJournal,
  joinPath,
  type Journal,
  localDisk,
  type Move,
  newWarning,
  splitPath,
  type Steps,
  WORK_FILES,
  WORK_NAME,
} from "@dirobj/directory-to-object/internal";
import { type Audience, createLike } from "../disk/access.ts";
import { attempt, retryWhileInUse, syncDirectory, syncFile, tryTo, writableDisk } from "../disk/local_writable_disk.ts";
import { applyMoves } from "./apply.ts";

export const DRAFT_NAME = "journal.draft";

/** A store's work directory, and the destination that it is in. */
export interface Work {
  readonly root: string;
  readonly path: string;
  readonly durable: boolean;
}

export function writeFingerprints(work: Work, name: string, moves: readonly Move[], audience: Audience): void {
  const place = joinPath(work.path, name);
  const access = audience.accessOf("file", existingStatus(localDisk(), work.path));
  createLike(place, JSON.stringify(moves), access ? undefined : 0o644, access);
  if (work.durable) syncFile(place);
}

/** Writes the journal under a draft name. Renaming the draft is then the moment at which the value changes. */
export function writeDraft(work: Work, journal: Journal): void {
  const draft = joinPath(work.path, DRAFT_NAME);
  writableDisk().create(draft, JSON.stringify(journal), 0o644);
  if (!work.durable) return;
  syncFile(draft);
  for (const directory of [work.path, splitPath(work.path)[0], work.root]) syncDirectory(directory);
}

export function* commitDraft({ path }: Work): Steps<void> {
  const journal = joinPath(path, WORK_FILES.journal);
  try {
    yield* retryWhileInUse(() => writableDisk().rename(joinPath(path, DRAFT_NAME), journal));
  } catch (error) {
    // A network file system can report failure for a rename that it made.
    if (!localDisk().lstat(journal)) throw error;
  }
}

export function* dropJournal({ path, durable }: Work): Steps<void> {
  yield* retryWhileInUse(() => writableDisk().removeFile(joinPath(path, WORK_FILES.journal)));
  if (durable) syncDirectory(path);
}

/** Whether the move replaced nothing, or the work directory still has the entry that it replaced. */
export function canUndo({ path }: Work, move: InspectedMove): boolean {
  return move.before === "" || localDisk().lstat(`${path}/${WORK_FILES.old}/${move.path}`) !== undefined;
}

export function isApplied({ holds }: InspectedMove): boolean {
  return holds === "new" || holds === "partial";
}

/** Marks the store as being undone. From then on, a load gives the old value. */
export function turnBack({ path, durable }: Work): void {
  attempt(() => writableDisk().create(joinPath(path, WORK_FILES.undo), "", undefined), "EEXIST");
  if (durable) tryTo(() => syncDirectory(path));
}

export function undo(work: Work, moves: readonly InspectedMove[]): Steps<void> {
  const left = moves.filter((move) => isApplied(move) && canUndo(work, move));
  return applyMoves(work.root, work.path, left, "old", work.durable);
}

/** Returns whether `steps` ended without an error. */
export function* succeeds(steps: Steps<unknown>): Steps<boolean> {
  try {
    yield* steps;
    return true;
  } catch {
    return false;
  }
}

function* undoAll(work: Work): Steps<void> {
  yield* undo(work, (yield* inspectJournal(localDisk(), work.root, work.path)).moves);
  yield* dropJournal(work);
}

/**
 * Finishes a store that has just committed. If that fails, undoes the store and throws. Even if the journal has to
 * stay, loads give the new value after a return, and the old value after a throw.
 */
export function* finishOrUndo(work: Work, moves: readonly Move[]): Steps<Warning | undefined> {
  try {
    yield* applyMoves(work.root, work.path, moves, "new", work.durable);
  } catch (error) {
    if (tryTo(() => turnBack(work))) {
      yield* succeeds(undoAll(work));
      throw error;
    }
    // Another store has taken over this one's work directory, and will finish the moves.
    if (!localDisk().lstat(work.path)) return undefined;
    const reason = `the new value is stored, and loads give it, but not all of its files are in place ` +
      `(${(error as Error).message}); ${HOW_TO_RECOVER}`;
    return newWarning("UNFINISHED", WORK_NAME, reason);
  }
  yield* succeeds(dropJournal(work));
  return undefined;
}

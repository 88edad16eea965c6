// Clears up after a dead store, under the lock of its destination.
import { DirobjError } from "@dirobj/directory-to-object";
import type { Warning } from "@dirobj/directory-to-object/interfaces";
import {
  ABANDONED,
  checkNoLinks,
  hasJournal,
  HOW_TO_RECOVER,
  type InspectedMove,
  type Inspection,
  inspectJournal,
  ioError,
  isOverruled,
  joinPath,
  localDisk,
  newWarning,
  readJournal,
  relativeTo,
  splitPath,
  type Steps,
  undecided,
  WORK_FILES,
  WORK_NAME,
  workDirectory,
} from "@dirobj/directory-to-object/internal";
import { Audience } from "../disk/access.ts";
import { copyTree } from "../disk/copy.ts";
import { randomName, tryTo, writableDisk } from "../disk/local_writable_disk.ts";
import { applyMoves, TICK_NAME } from "./apply.ts";
import {
  canUndo,
  DRAFT_NAME,
  dropJournal,
  isApplied,
  succeeds,
  turnBack,
  undo,
  type Work,
  writeFingerprints,
} from "./outcome.ts";
import { clearWork, unlockBelow, type Workspace } from "./workspace.ts";

type Action = "finish" | "undo";

/**
 * The action that is safe without asking a person: it overwrites nobody's change, and leaves either the whole old value
 * or the whole new value. `undefined` if there is no such action.
 */
export function usualAction({ verdict, isUndoing, moves }: Inspection): Action | undefined {
  if (verdict === "untouched") return isUndoing ? "undo" : "finish";
  return verdict === "moot" ? moves.every(({ holds }) => holds === "old") ? "undo" : "finish" : undefined;
}

export interface RecoveryRequest {
  /** Decides what to do with a journal. With `undefined`, the journal stays and an error is thrown. */
  choose(inspection: Inspection, directory: string): Action | undefined;
  /** Whether a store that cannot be finished may be undone instead. */
  readonly mayFallBack: boolean;
  warn(warning: Warning): void;
}

/** Copies `place` to `path~`, a name that loads skip. Returns the path of the copy. */
function* setAside({ root, durable }: Work, place: string, path: string): Steps<string> {
  let copy = `${path}~`;
  // If the file's directory is gone, the copy goes into the root.
  if (!localDisk().lstat(splitPath(joinPath(root, path))[0])) copy = splitPath(copy)[1];
  while (localDisk().lstat(joinPath(root, copy))) copy += "~";
  yield* copyTree(place, joinPath(root, copy), { durable });
  return copy;
}

/** Warns of each entry that an undo cannot restore. If somebody has changed the entry, the old version is kept too. */
function* spareOld(
  work: Work,
  moves: readonly InspectedMove[],
  warn: (path: string, why: string) => void,
): Steps<void> {
  for (const move of moves) {
    const { path } = move;
    if (isApplied(move) && !canUndo(work, move)) {
      warn(path, "stays as the store left it, as its journal has no copy of what was there");
    } else if (move.holds === "changed" && move.wasMade && move.before !== "" && canUndo(work, move)) {
      const copy = yield* setAside(work, `${work.path}/${WORK_FILES.old}/${path}`, path);
      warn(
        path,
        `is not restored, as it was changed after the store; the version from before the store is kept as ${copy}`,
      );
    }
  }
}

/**
 * Adds fingerprints to a journal of release 0.1, which has none. Such a journal cannot show whether a person has
 * changed an entry, so entries that are newer than the journal are copied aside before they are replaced.
 */
function* addFingerprints(
  work: Work,
  { moves }: Inspection,
  action: Action,
  warn: (path: string, why: string) => void,
): Steps<void> {
  const audience = new Audience();
  audience.admit({ type: "file", mode: 0o600, gid: 0 });
  for (const { path, isYounger, holds } of action === "finish" ? moves : []) {
    if (!isYounger || holds !== "old") continue;
    const copy = yield* setAside(work, joinPath(work.root, path), path);
    warn(path, `may have been changed after the interrupted store that now replaces it, and is kept as ${copy}`);
  }
  const draft = `fingerprints-${randomName()}`;
  writeFingerprints(work, draft, moves.map(({ path, before, after }) => ({ path, before, after })), audience);
  writableDisk().rename(joinPath(work.path, draft), joinPath(work.path, WORK_FILES.fingerprints));
}

function* carryOut(
  work: Work,
  moves: readonly InspectedMove[],
  action: Action,
  mayFallBack: boolean,
): Steps<unknown> {
  if (action === "undo") {
    turnBack(work);
    return yield* undo(work, moves);
  }
  try {
    const left = moves.filter((move) => move.holds !== "new" && !isOverruled(move));
    return yield* applyMoves(work.root, work.path, left, "new", work.durable);
  } catch (error) {
    const now = (yield* inspectJournal(localDisk(), work.root, work.path)).moves;
    if (!mayFallBack || !now.every((move) => !isApplied(move) || canUndo(work, move))) throw error;
    yield* carryOut(work, now, "undo", false);
    return error;
  }
}

function* resolveJournal(workspace: Workspace, work: Work, request: RecoveryRequest): Steps<void> {
  const disk = localDisk();
  const below = work.root === workspace.root ? "" : relativeTo(workspace.root, work.root);
  const warn = (path: string, reason: string): void =>
    request.warn(newWarning("UNFINISHED", joinPath(below, path), reason));
  const { remove, put } = readJournal(disk, work.path);
  checkNoLinks(disk, [work.root], [...remove, ...put]);
  yield* workspace.lockAbove([...remove, ...put].map((path) => joinPath(below, path)));
  const inspection = yield* inspectJournal(disk, work.root, work.path);
  const action = request.choose(inspection, below);
  if (!action) throw undecided(inspection, below);
  try {
    if (!inspection.hasFingerprints) yield* addFingerprints(work, inspection, action, warn);
    if (action === "undo") yield* spareOld(work, inspection.moves, warn);
    const refusal = yield* carryOut(work, inspection.moves, action, request.mayFallBack);
    if (refusal) {
      warn(WORK_NAME, `an interrupted store is undone, as it cannot be finished (${(refusal as Error).message})`);
    }
    yield* dropJournal(work);
  } catch (cause) {
    const reason = `cannot ${action} an interrupted store (${ioError(cause, "write", WORK_NAME).message}); ` +
      `fix that error, or ${HOW_TO_RECOVER}`;
    throw new DirobjError("UNFINISHED", joinPath(below, WORK_NAME), reason, { cause });
  }
}

export function* settleDeadStore(
  workspace: Workspace,
  root: string,
  worker: string,
  request: RecoveryRequest,
): Steps<void> {
  const [theirs, fenced] = [worker, `${ABANDONED}-${randomName()}`].map((name) => workDirectory(root, name));
  // The store may only be stalled. The rename stops it, because all of its changes go through the old path.
  const path = tryTo(() => writableDisk().rename(theirs!, fenced!)) ? fenced! : theirs!;
  if (!localDisk().lstat(path)) return;
  const work = { root, path, durable: workspace.durable };
  tryTo(() => writableDisk().removeFile(joinPath(path, DRAFT_NAME)));
  tryTo(() => writableDisk().removeEmptyDirectory(joinPath(root, TICK_NAME)));
  tryTo(() => unlockBelow(work));
  if (hasJournal(localDisk(), path)) yield* resolveJournal(workspace, work, request);
  if (yield* succeeds(clearWork(path))) return;
  const reason = "is left over from an earlier store, and this user cannot remove it; it does no harm";
  request.warn(newWarning("UNFINISHED", relativeTo(workspace.root, path), reason));
}

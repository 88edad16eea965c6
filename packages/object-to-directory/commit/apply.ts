// Everything after the commit point. It can stop anywhere and be run again, by this store or the next.
import {
  damagedJournal,
  hasJournal,
  joinPath,
  type Journal,
  JOURNAL_NAME,
  localDisk,
  readJournal,
  sliceIsOver,
  splitPath,
  STAGE_NAME,
  type Steps,
  WORK_NAME,
} from "@dirobj/directory-to-object/internal";
import { attempt, syncDirectory, writableDisk } from "../disk/local_writable_disk.ts";
import { DRAFT_NAME } from "./stage.ts";
import type { Workspace } from "./workspace.ts";

/** Longer than the coarsest time stamp, FAT's two seconds. */
const LONGEST_TICK_MS = 2500;

/** Moves the root's time stamp on, which tells any load under way to start again. */
function* advanceClock(root: string): Steps<void> {
  const disk = writableDisk();
  const tick = joinPath(root, `${WORK_NAME}.tick`);
  const stamp = (): number | undefined => localDisk().stat(root)?.modifiedMs;
  const before = stamp();
  const deadline = Date.now() + LONGEST_TICK_MS;
  for (;;) {
    attempt(() => disk.makeDirectory(tick), "EEXIST");
    attempt(() => disk.removeEmptyDirectory(tick), "ENOENT");
    if (stamp() !== before || Date.now() > deadline) return;
    yield 1;
  }
}

/** Returns a check that no link lies on the way to an entry. Each directory is looked at once. */
function newLinkGuard(): (path: string) => string {
  const checked = new Set<string>();
  return (path) => {
    const [directory] = splitPath(path);
    if (!checked.has(directory)) {
      attempt(() => {
        if (localDisk().realPath(directory) !== directory) throw damagedJournal();
      }, "ENOENT");
      checked.add(directory);
    }
    return path;
  };
}

export function* applyJournal(workspace: Workspace, journal: Journal, durable: boolean): Steps<void> {
  const disk = writableDisk();
  const { root, path: work } = workspace;
  const stage = joinPath(work, STAGE_NAME);
  const direct = newLinkGuard();
  const exists = (path: string): boolean => localDisk().lstat(path) !== undefined;
  if (durable) syncDirectory(work);
  yield* advanceClock(root);

  // Once something has been put in place, the removals are done, and their names may be in use again.
  const hasBegunPutting = journal.put.length > 0 && !exists(joinPath(stage, journal.put[0]!));
  for (const [index, path] of (hasBegunPutting ? [] : journal.remove).entries()) {
    const trash = joinPath(work, `old-${index}`);
    if (!exists(trash)) attempt(() => disk.rename(direct(joinPath(root, path)), trash), "ENOENT");
    if (sliceIsOver()) yield 0;
  }
  for (const path of journal.put) {
    const [staged, target] = [direct(joinPath(stage, path)), direct(joinPath(root, path))];
    if (!attempt(() => disk.rename(staged, target), "ENOENT") && exists(staged)) {
      // Someone has removed its directory since the commit.
      let directory = root;
      for (const name of path.split("/").slice(0, -1)) {
        attempt(() => disk.makeDirectory(direct(directory = joinPath(directory, name))), "EEXIST");
      }
      disk.rename(staged, newLinkGuard()(target));
    }
    if (sliceIsOver()) yield 0;
  }
  if (durable) {
    const changed = [...journal.remove, ...journal.put].map((path) => splitPath(joinPath(root, path))[0]);
    for (const directory of new Set(changed)) syncDirectory(directory);
  }
  disk.removeFile(joinPath(work, JOURNAL_NAME));
  if (durable) syncDirectory(work);
}

/** Finishes the store whose workspace this was, if it had committed. */
export function* recover(workspace: Workspace, durable: boolean): Steps<void> {
  // First, so that a store which was only stalled cannot commit behind our back.
  attempt(() => writableDisk().removeFile(joinPath(workspace.path, DRAFT_NAME)), "ENOENT");
  if (hasJournal(localDisk(), workspace.path)) {
    yield* applyJournal(workspace, readJournal(localDisk(), workspace.path), durable);
  }
}

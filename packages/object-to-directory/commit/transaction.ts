// Lock, stage, commit, apply. docs/architecture.md explains why this is all or nothing.
import {
  DirobjError,
  hasJournal,
  ioError,
  listWorkers,
  localDisk,
  type Steps,
  systemCode,
  WORK_NAME,
} from "@dirobj/directory-to-object/internal";
import { applyJournal, recover } from "./apply.ts";
import type { Changes } from "./changes.ts";
import { type CommitOptions, stageAndCommit } from "./stage.ts";
import { Workspace } from "./workspace.ts";

/** Runs steps that must end, or be left for the next store, since the value has changed already. */
function* finish(workspace: Workspace, steps: Steps<void>, whose: string): Steps<void> {
  try {
    yield* workspace.keepAlive(steps);
  } catch (cause) {
    if (!workspace.isHeld) return;
    workspace.abandon();
    if (cause instanceof DirobjError) throw cause;
    const action = `move all of ${whose} into place (loads give its value, and the next store will try again)`;
    throw ioError(cause, action, WORK_NAME);
  }
}

/** Waits for running stores, and clears up after dead ones. */
function* lock(root: string, anonymous: boolean, options: CommitOptions): Steps<Workspace> {
  for (let round = 1;; round++) {
    options.signal?.throwIfAborted();
    const workspace = new Workspace(root, anonymous);
    const others = listWorkers(localDisk(), root);
    if (others.some((name) => workspace.tryTakeOver(name))) {
      yield* finish(workspace, recover(workspace, options.durable === true), "an interrupted store");
      const failure = yield* workspace.release();
      if (failure) throw ioError(failure, "clear what an interrupted store left", WORK_NAME);
      continue;
    }
    try {
      if (others.length === 0 && workspace.tryLock()) return workspace;
    } catch (error) {
      yield* workspace.release();
      throw error;
    }
    yield 1 + Math.random() * Math.min(round, 25);
  }
}

/**
 * Makes the changes that `decide` finds once no other store can interfere. `root` is a real path.
 * If this store stalls for so long that another takes over, `decide` is asked again.
 */
export function* transact(root: string, decide: () => Steps<Changes>, options: CommitOptions): Steps<Changes> {
  try {
    for (let anonymous = false;; anonymous = true) {
      const workspace = yield* lock(root, anonymous, options);
      let changes: Changes;
      let apply: Steps<void> | undefined;
      try {
        changes = yield* workspace.keepAlive(decide());
        if (!changes.isEmpty) {
          const journal = yield* workspace.keepAlive(stageAndCommit(workspace, changes, options));
          apply = applyJournal(workspace, journal, options.durable === true);
        } else if (!workspace.isHeld) continue;
      } catch (error) {
        if (!workspace.isHeld && localDisk().stat(root)) continue;
        // A network file system can report failure for a rename that it made.
        if (hasJournal(localDisk(), workspace.path)) workspace.abandon();
        else yield* workspace.release();
        throw error;
      }
      if (apply) yield* finish(workspace, apply, "this store");
      yield* workspace.release();
      return changes;
    }
  } catch (error) {
    throw systemCode(error) && !(error instanceof DirobjError) ? ioError(error, "write", WORK_NAME) : error;
  }
}

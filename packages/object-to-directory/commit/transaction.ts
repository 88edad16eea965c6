// Lock, stage, commit, apply. docs/architecture.md explains why this is all or nothing.
import { DirobjError } from "@dirobj/directory-to-object";
import {
  ioError,
  localDisk,
  printWarning,
  type Steps,
  systemCode,
  WORK_FILES,
  WORK_NAME,
  workerName,
} from "@dirobj/directory-to-object/internal";
import { randomName } from "../disk/local_writable_disk.ts";
import type { Changes } from "../plan/changes.ts";
import type { CommitOptions } from "../types/options.ts";
import { commitDraft, finishOrUndo, writeDraft, writeFingerprints } from "./outcome.ts";
import { type RecoveryRequest, settleDeadStore, usualAction } from "./recovery.ts";
import { Stage } from "./stage.ts";
import { Workspace } from "./workspace.ts";

/** Each takeover at least doubles the lease. */
const MOST_TAKEOVERS = 16;

interface LockRequest {
  /** The destination, with links resolved. */
  readonly root: string;
  readonly options: CommitOptions;
  /** How long planning took. It may take as long again under the lock, so the lease is based on this time. */
  readonly busyMs: number;
  /** The file that an error names if there is no better one. */
  readonly path?: string | undefined;
  readonly recovery?: Partial<RecoveryRequest>;
}

/** Runs `work` under the lock. If this process stalls for so long that another takes over, `work` is run again. */
export function* withLock<T>(request: LockRequest, work: (workspace: Workspace) => Steps<T>): Steps<T> {
  const { root, options, path = WORK_NAME } = request;
  const recovery = {
    choose: usualAction,
    mayFallBack: true,
    warn: options.onWarning ?? printWarning,
    ...request.recovery,
  };
  let leaseMs = Math.max(2000, request.busyMs * 3);
  for (let takeovers = 0; takeovers < MOST_TAKEOVERS; takeovers++) {
    const name = workerName(randomName().slice(0, 8), leaseMs, takeovers > 0);
    const workspace: Workspace = new Workspace(
      root,
      name,
      options,
      (directory, worker) => settleDeadStore(workspace, directory, worker, recovery),
    );
    let lockedAt: number | undefined;
    try {
      yield* workspace.keepAlive(workspace.lockRoot());
      lockedAt = performance.now();
      return yield* workspace.keepAlive(work(workspace));
    } catch (error) {
      if (!workspace.wasTakenOver || !localDisk().stat(root)) {
        if (!systemCode(error) || error instanceof DirobjError) throw error;
        throw ioError(error, path === WORK_NAME ? "write" : `write, as a store has to work in ${WORK_NAME}`, path);
      }
    } finally {
      yield* workspace.release();
    }
    leaseMs = Math.max(leaseMs, performance.now() - (lockedAt ?? performance.now())) * 2;
  }
  throw new DirobjError(
    "BUSY",
    WORK_NAME,
    "this store keeps losing its lock; check whether another program removes this directory",
  );
}

function pathsOf({ put, effects }: Changes): string[] {
  return [...put.map(({ path }) => path), ...effects.remove, ...effects.removed];
}

function checkHeld(workspace: Workspace): void {
  if (workspace.wasTakenOver) {
    throw new DirobjError("BUSY", WORK_NAME, "another store has taken over the lock; try again");
  }
}

function* commit(workspace: Workspace, changes: Changes, options: CommitOptions): Steps<void> {
  const stage = new Stage(workspace.root, workspace.path, changes, options);
  const moves = yield* stage.run();
  writeFingerprints(workspace, WORK_FILES.fingerprints, moves, stage.audience);
  writeDraft(workspace, { version: 1, remove: changes.effects.remove, put: changes.put.map(({ path }) => path) });
  options.signal?.throwIfAborted();
  checkHeld(workspace);
  yield* commitDraft(workspace);
  workspace.hasCommitted = true;
  const warning = yield* finishOrUndo(workspace, moves);
  if (warning) changes.warnings.push(warning);
}

/**
 * Takes the locks, calls `decide` for the changes, and commits them. `expected` are the changes that were found without
 * a lock, and say which directories to lock first. Another store may still run in a subdirectory that the changes do
 * not touch.
 */
export function transact(
  request: LockRequest,
  expected: Changes,
  decide: (workspace: Workspace) => Steps<Changes>,
): Steps<Changes> {
  const paths = pathsOf(expected);
  return withLock({ ...request, path: paths[0] }, function* (workspace) {
    yield* workspace.lockAbove(paths);
    let changes: Changes;
    do changes = yield* decide(workspace); while (yield* workspace.lockAbove(pathsOf(changes)));
    if (changes.isEmpty) checkHeld(workspace);
    else yield* commit(workspace, changes, request.options);
    return changes;
  });
}

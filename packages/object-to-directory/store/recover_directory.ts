import { DirobjError } from "@dirobj/directory-to-object";
import type { WaitOptions, Warning } from "@dirobj/directory-to-object/interfaces";
import {
  displayLocation,
  findCommitted,
  type Inspection,
  inspectJournal,
  invalidArgument,
  ioError,
  isOverruled,
  joinPath,
  listWorkers,
  localDisk,
  type Location,
  ownerOf,
  runAsync,
  seemsRunning,
  type Steps,
  toPath,
  WORK_NAME,
} from "@dirobj/directory-to-object/internal";
import { usualAction } from "../commit/recovery.ts";
import { withLock } from "../commit/transaction.ts";

/** Options of {@linkcode recoverDirectory}. */
export interface RecoverOptions extends WaitOptions {
  /**
   * Whether to finish or undo the interrupted store. Default: what the next store would do. If a person has to decide,
   * the default does nothing, and the outcome is `"undecided"`.
   */
  action?: "finish" | "undo" | undefined;
  /** Returns the report without changing anything. Default `false`. */
  dryRun?: boolean | undefined;
  /** Flushes the changes to disk, so that they survive a power loss. Default `false`. */
  durable?: boolean | undefined;
  /** Called for each entry that could not be cleaned up, or that was copied aside. Default: prints to the console. */
  onWarning?: ((warning: Warning) => void) | undefined;
}

/** A file, or a whole directory, that an interrupted store changes. */
export interface InterruptedChange {
  /** The path, relative to the directory. */
  readonly path: string;
  /** What the store does to the entry. */
  readonly change: "create" | "update" | "remove";
  /**
   * How far the change had come. `"changed"` means that somebody else has changed the entry since then. Such an entry
   * is always left as it is.
   */
  readonly state: "pending" | "partial" | "done" | "changed";
}

/** What {@linkcode recoverDirectory} found and did. */
export interface RecoveryReport {
  /** `"none"` if no store was interrupted. `"undecided"` if you have to call again with an `action`. */
  readonly outcome: "none" | "finished" | "undone" | "undecided";
  /** The store's changes. */
  readonly changes: readonly InterruptedChange[];
}

const STATES = { old: "pending", partial: "partial", new: "done", changed: "changed" } as const;

function reportOn(inspection: Inspection, asked: RecoverOptions["action"]): RecoveryReport {
  if (asked === "finish" && inspection.isUndoing) {
    throw new DirobjError("UNFINISHED", WORK_NAME, "this store has failed or is half undone, and can only be undone");
  }
  const action = asked ?? usualAction(inspection);
  return {
    outcome: action === undefined ? "undecided" : action === "finish" ? "finished" : "undone",
    changes: inspection.moves.map((move) => ({
      path: move.path,
      change: move.before === "" ? "create" : move.after === "" ? "remove" : "update",
      state: isOverruled(move) ? "changed" : STATES[move.holds],
    })),
  };
}

function* recover(directory: Location, options: RecoverOptions): Steps<RecoveryReport> {
  const { action, dryRun } = options;
  if (![undefined, "finish", "undo"].includes(action)) throw invalidArgument("action", '"finish" or "undo"');
  const disk = localDisk();
  let report: RecoveryReport = { outcome: "none", changes: [] };
  try {
    const root = disk.realPath(toPath(directory));
    if (dryRun) {
      const work = findCommitted(disk, root);
      const isRunning = listWorkers(disk, root).some((worker) => seemsRunning(ownerOf(root, worker)));
      if (work && isRunning) {
        throw new DirobjError("BUSY", WORK_NAME, "a store is still running here; try again when it ends");
      }
      return work ? reportOn(yield* inspectJournal(disk, root, work), action) : report;
    }
    if (!disk.lstat(joinPath(root, WORK_NAME))) return report;
    const choose = (inspection: Inspection, below: string): RecoverOptions["action"] => {
      if (below !== "") return usualAction(inspection);
      report = reportOn(inspection, action);
      return action ?? usualAction(inspection);
    };
    // Taking the lock recovers every dead store, so the callback has nothing left to do.
    return yield* withLock({ root, options, busyMs: 0, recovery: { choose, mayFallBack: false } }, function* () {
      return report;
    });
  } catch (error) {
    options.signal?.throwIfAborted();
    if (report.outcome === "undecided") return report;
    throw ioError(error, "recover", displayLocation(directory));
  }
}

/**
 * Finishes or undoes a store that was killed, and reports how far that store had come. Files that a person or git has
 * changed since then are left as they are.
 *
 * @example
 * ```ts
 * import { recoverDirectory } from "@dirobj/object-to-directory";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(await recoverDirectory("examples/configuration/config"), { outcome: "none", changes: [] });
 * ```
 */
export function recoverDirectory(directory: string | URL, options: RecoverOptions = {}): Promise<RecoveryReport> {
  return runAsync(recover(directory, options));
}

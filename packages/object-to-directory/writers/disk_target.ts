import { DirobjError } from "@dirobj/directory-to-object";
import {
  displayLocation,
  ioError,
  joinPath,
  localDisk,
  type Location,
  newDiskSource,
  readConsistently,
  type Source,
  splitPath,
  type Steps,
  toPath,
  WORK_NAME,
} from "@dirobj/directory-to-object/internal";
import { transact } from "../commit/transaction.ts";
import { syncDirectory, tryTo, writableDisk } from "../disk/local_writable_disk.ts";
import { type Changes, compare } from "../plan/changes.ts";
import { byteLength, LONGEST_PATH } from "../plan/names.ts";
import { OldTree } from "../plan/old_tree.ts";
import type { Plan } from "../plan/plan.ts";
import type { Job } from "./job.ts";

/** How many bytes longer a path is while its file is in the work directory. */
const STAGE_BYTES = 48;
const MOST_TRIES = 4;

export function oldTreeOnDisk(root: string, source: Source | undefined): OldTree {
  return new OldTree(source, root, LONGEST_PATH - STAGE_BYTES - byteLength(root));
}

/**
 * The destination's real path, or `undefined` if it does not exist. With `create`, a missing destination is created.
 */
function findRoot(destination: Location, create: boolean): string | undefined {
  const path = toPath(destination);
  try {
    if (create) writableDisk().makeDirectory(path, { recursive: true });
    const status = localDisk().stat(path);
    if (status && status.type !== "directory") {
      throw new DirobjError("IO", displayLocation(destination), "cannot write: not a directory");
    }
    return status || create ? localDisk().realPath(path) : undefined;
  } catch (error) {
    throw ioError(error, "write", displayLocation(destination));
  }
}

function* storeOnce({ destination, options, plan: makePlan, approve }: Job): Steps<Changes> {
  const disk = localDisk();
  const source = newDiskSource(disk);
  const found = findRoot(destination, false);

  // A first look takes no lock: bad values, dry runs and stores that change nothing all end here.
  function* look(through: Source | undefined): Steps<{ oldTree: OldTree; plan: Plan; changes: Changes }> {
    const oldTree = oldTreeOnDisk(found ?? toPath(destination), through);
    const plan = yield* makePlan(oldTree);
    return { oldTree, plan, changes: yield* compare(plan, oldTree, options) };
  }
  const started = performance.now();
  const first = yield* found === undefined ? look(undefined) : readConsistently(disk, found, source, look, options);
  const isTidy = found !== undefined && !disk.lstat(joinPath(found, WORK_NAME));
  if (options.dryRun) approve?.(first.changes, first.oldTree);
  if (options.dryRun || (first.changes.isEmpty && isTidy)) return first.changes;

  const root = found ?? findRoot(destination, true)!;
  function* lookAgain(through: Source): Steps<Changes> {
    const oldTree = oldTreeOnDisk(root, through);
    const plan = (yield* oldTree.agreesWith(first.oldTree)) ? first.plan : yield* makePlan(oldTree);
    const changes = yield* compare(plan, oldTree, options);
    approve?.(changes, oldTree);
    return changes;
  }
  try {
    // Deno may have no permission to open the parent.
    if (options.durable && !found) tryTo(() => syncDirectory(splitPath(root)[0]));
    const request = { root, options, busyMs: performance.now() - started };
    return yield* transact(request, first.changes, () => readConsistently(disk, root, source, lookAgain, options));
  } catch (error) {
    if (!found) tryTo(() => writableDisk().removeEmptyDirectory(root));
    throw error;
  }
}

/** Starts again if an entry vanishes midway. A store in a parent or a subdirectory may remove even the destination. */
export function* storeOnDisk(job: Job): Steps<Changes> {
  for (let tries = 1;; tries++) {
    try {
      return yield* storeOnce(job);
    } catch (error) {
      if (!(error instanceof DirobjError && error.code === "NOT_FOUND" && tries < MOST_TRIES)) throw error;
    }
  }
}

import {
  DirobjError,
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
import { syncDirectory, tryTo, writableDisk } from "../disk/local_writable_disk.ts";
import { byteLength, LONGEST_PATH } from "../plan/name_book.ts";
import type { Plan } from "../plan/plan.ts";
import { View } from "../plan/view.ts";
import { type Changes, compare } from "./changes.ts";
import type { Job } from "./job.ts";
import { transact } from "./transaction.ts";

/** What the stage adds to a path. */
const STAGE_BYTES = 48;

export function viewOnDisk(root: string, source: Source | undefined): View {
  return new View(source, root, LONGEST_PATH - STAGE_BYTES - byteLength(root));
}

/** The destination's real path, if it exists. With `create`, it will. */
function findRoot(destination: Location, create: boolean): string | undefined {
  const path = toPath(destination);
  try {
    if (create) writableDisk().makeDirectory(path, { recursive: true });
    const status = localDisk().stat(path);
    if (status && status.type !== "directory") {
      throw new DirobjError("IO", displayLocation(destination), "cannot write: not a directory");
    }
    return status && localDisk().realPath(path);
  } catch (error) {
    throw ioError(error, "write", displayLocation(destination));
  }
}

export function* storeOnDisk({ destination, options, plan: makePlan }: Job): Steps<Changes> {
  const disk = localDisk();
  const source = newDiskSource(disk);
  const found = findRoot(destination, false);

  // A first look takes no lock: bad values, dry runs and stores that change nothing all end here.
  function* look(through: Source | undefined): Steps<{ view: View; plan: Plan; changes: Changes }> {
    const view = viewOnDisk(found ?? toPath(destination), through);
    const plan = yield* makePlan(view);
    return { view, plan, changes: yield* compare(plan, view, options, !options.dryRun) };
  }
  const first = yield* found === undefined ? look(undefined) : readConsistently(disk, found, source, look);
  const isTidy = found !== undefined && !disk.lstat(joinPath(found, WORK_NAME));
  if (options.dryRun || (first.changes.isEmpty && isTidy)) return first.changes;

  const root = found ?? findRoot(destination, true)!;
  try {
    // Deno may have no permission to open the parent.
    if (options.durable && !found) tryTo(() => syncDirectory(splitPath(root)[0]));
    return yield* transact(root, function* () {
      const view = viewOnDisk(root, source);
      return yield* compare((yield* view.agreesWith(first.view)) ? first.plan : yield* makePlan(view), view, options);
    }, options);
  } catch (error) {
    if (!found) tryTo(() => writableDisk().removeEmptyDirectory(root));
    throw error;
  }
}

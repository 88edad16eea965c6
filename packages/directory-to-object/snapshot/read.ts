import { refusedSize } from "../disk/disk.ts";
import { localDisk } from "../disk/local_disk.ts";
import { DirobjError, ioError, newWarning, printWarning, systemCode, systemError } from "../errors/errors.ts";
import { Budget } from "../errors/limits.ts";
import { sortInSlices } from "../layout/order.ts";
import { displayLocation, joinPath, type Location, splitPath, toPath } from "../paths/locations.ts";
import { atDepth, sliceIsOver, type Steps } from "../steps/steps.ts";
import { File } from "./file_errors.ts";
import type { Snapshot, SnapshotOptions } from "./model.ts";

/** UTF-8 byte order. It is UTF-16's, except that surrogates come last. */
function compareCodePoints(a: string, b: string): number {
  let index = 0;
  while (index < a.length && a[index] === b[index]) index++;
  return (a.codePointAt(index) ?? -1) - (b.codePointAt(index) ?? -1);
}

function readError(cause: unknown, path: string): DirobjError {
  if (systemCode(cause) !== "ENOENT") return ioError(cause, "read", path);
  return new File.FileMissingException("NOT_FOUND", path, "cannot read: no such file or directory", { cause });
}

/** The absolute path, with no `..`. As in a shell, a link at its end is followed only before a slash. */
export function resolveRoot(location: Location): string {
  const path = toPath(location);
  const [parent, name] = splitPath(path);
  try {
    if (name === ".." || /\/\.?$/.test(String(location))) return localDisk().realPath(path);
    return path.includes("/../") ? joinPath(localDisk().realPath(parent), name) : path;
  } catch (error) {
    throw readError(error, displayLocation(location));
  }
}

/** Reads everything at `location`, hidden files too, and follows no link. Without `withBytes`, files come empty. */
export function* readSnapshot(location: Location, withBytes: boolean, options: SnapshotOptions): Steps<Snapshot> {
  const disk = localDisk();
  const budget = new Budget(options.limits);
  const root = resolveRoot(location);
  const warn = options.onWarning ?? printWarning;
  const notUtf8 = (path: string): DirobjError =>
    new DirobjError("ENCODING", path, "its name or its target is not valid UTF-8; rename it");

  function* readChildren(place: string, path: string, depth: number): Steps<Snapshot[]> {
    budget.checkDepth(depth, path);
    const names = disk.list(place).map(({ name }) => name);
    budget.spendEntries(names.length, path);
    const children: Snapshot[] = [];
    for (const name of yield* sortInSlices(names, compareCodePoints)) {
      options.signal?.throwIfAborted();
      const child = yield* atDepth(depth, read(joinPath(place, name), joinPath(path, name), depth + 1));
      if (child) children.push(child);
      else warn(newWarning("UNSUPPORTED", joinPath(path, name), "is a FIFO, a socket or a device, and is left out"));
      if (sliceIsOver()) yield 0;
    }
    return children;
  }

  function* read(place: string, path: string, depth: number): Steps<Snapshot | undefined> {
    const shown = path || displayLocation(location);
    try {
      const status = disk.lstat(place);
      if (!status) throw place.includes("\ufffd") ? notUtf8(shown) : systemError("ENOENT");
      const { type, mode, uid, gid } = status;
      const common = { name: splitPath(place)[1], mode, uid, gid };
      if (type === "directory") return { ...common, type, children: yield* readChildren(place, path, depth) };
      if (type === "other") return undefined;
      if (type === "link") {
        const target = disk.readLink(place);
        if (target.includes("\ufffd") && new TextEncoder().encode(target).length !== status.size) throw notUtf8(shown);
        return { ...common, type, target };
      }
      const bytes = new Uint8Array(withBytes ? disk.read(place, budget.bytesLeft) : []);
      budget.spendBytes(bytes.length, shown);
      return { ...common, type, bytes };
    } catch (error) {
      options.signal?.throwIfAborted();
      if (refusedSize(error)) budget.spendBytes(refusedSize(error)!, shown);
      throw readError(error, shown);
    }
  }

  options.signal?.throwIfAborted();
  const snapshot = yield* read(root, "", 0);
  if (!snapshot) throw new DirobjError("UNSUPPORTED", displayLocation(location), "is a FIFO, a socket or a device");
  return snapshot;
}

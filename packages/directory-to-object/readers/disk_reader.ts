import type { Disk, Listed, Status } from "../disk/disk.ts";
import { localDisk } from "../disk/local_disk.ts";
import { DirobjError, systemCode, systemError } from "../errors/errors.ts";
import { displayLocation, toPath } from "../paths/locations.ts";
import { runtimeName } from "../runtime/runtime.ts";
import { shared } from "../runtime/shared.ts";
import { asyncOnly, sliceIsOver, type Steps, wait } from "../steps/steps.ts";
import type { BuiltInReader } from "../types/reader.ts";
import { newBuiltInReader } from "./built_in_reader.ts";
import type { Listing, Mount, MountRequest, Source } from "./source.ts";

/** The size of a directory of some 15,000 entries, about what one time slice can list. */
const HUGE_DIRECTORY_BYTES = 384 * 1024;

function* listInSlices(disk: Disk, path: string): Steps<Listing> {
  const entries: Listed[] = [];
  for (const entry of disk.iterate(path)) {
    if (entries.push(entry) % 256 === 0 && sliceIsOver()) yield 0;
  }
  return { entries };
}

export function newDiskSource(disk: Disk, io: "sync" | "async" = "sync"): Source {
  const waits = io === "async";
  let device: number | undefined;
  let readsInFull = false;

  /** Also tracks `readsInFull`, which is turned off once the walk reaches a second file system. */
  function stat(path: string): Status | undefined {
    const status = disk.stat(path);
    if (device === undefined && status?.type === "directory") {
      [device, readsInFull] = [status.device, disk.readsInFull(path, status)];
    } else readsInFull &&= status?.device === device;
    return status;
  }

  return {
    waits,
    *list(path) {
      if (waits) return { entries: yield* wait(disk.listAsync(path)) };
      return (stat(path)?.size ?? 0) < HUGE_DIRECTORY_BYTES
        ? { entries: disk.list(path) }
        : yield* listInSlices(disk, path);
    },
    readBytes: waits ? disk.readAsync : (path, maxBytes) => disk.read(path, maxBytes, readsInFull),
    followLink(path) {
      const status = stat(path);
      return status && { place: disk.realPath(path), type: status.type };
    },
  };
}

/** Whether Deno's sandbox refused a call. */
export function isOutsideSandbox(error: unknown): boolean {
  return error instanceof Error && error.name === "NotCapable" && systemCode(error) === undefined;
}

// deno-lint-ignore require-yield -- the disk never has to wait, but other mounters do
function* mountDisk({ location, type, options, sync }: MountRequest): Steps<Mount> {
  if (sync && options.io === "async") throw asyncOnly(displayLocation(location), 'io: "async"');
  const path = toPath(location);
  const source = newDiskSource(localDisk(), options.io);
  const target = source.followLink!(path);
  if (!target) throw systemError("ENOENT");
  if (target.type !== type) {
    throw new DirobjError("IO", displayLocation(location), `cannot read: not a ${type}`);
  }
  return { source, root: target.place, onDisk: type === "directory" };
}

export const diskReader: BuiltInReader = shared(
  "disk reader",
  () => newBuiltInReader(`${runtimeName} file system`, mountDisk),
);

/**
 * The reader for the local file system on Deno, Node or Bun. On other runtimes it can be created, but reads fail.
 *
 * @example
 * ```ts
 * import { newFileSystemReader } from "@dirobj/directory-to-object/factories";
 * import assert from "node:assert/strict";
 *
 * const { entries } = await newFileSystemReader().readDirectoryContents("examples/configuration/config");
 * assert(entries.some((entry) => entry.name === "title.txt"));
 * ```
 */
export function newFileSystemReader(): BuiltInReader {
  return diskReader;
}

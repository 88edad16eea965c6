import { refusedSize } from "../disk/disk.ts";
import { localDisk } from "../disk/local_disk.ts";
import { DirobjError, systemCode, systemError } from "../errors/errors.ts";
import type { Budget } from "../errors/limits.ts";
import { displayLocation, splitPath, toPath, toVirtualPath, toVirtualUrl } from "../paths/locations.ts";
import { wait } from "../steps/steps.ts";
import type { BuiltInReader } from "../types/reader.ts";
import { newBuiltInReader, requireAsync } from "./built_in_reader.ts";
import { VirtualTree } from "./virtual_tree.ts";

/** Adds an archive's entries to `tree`, charging their unpacked sizes to `budget`. */
export type Unpacker = (
  bytes: Uint8Array,
  tree: VirtualTree,
  budget: Budget,
  signal: AbortSignal | undefined,
) => Promise<void>;

/** Splits a path that runs through an archive into the archive's own path and the rest. */
function findArchive(path: string, inner = ""): [archive: string, inner: string] {
  const status = localDisk().stat(path);
  if (status?.type === "file") return [path, inner];
  const [parent, name] = splitPath(path);
  if (status || parent === "" || parent === path) throw systemError(inner === "" ? "EISDIR" : "ENOENT");
  return findArchive(parent, `${name}/${inner}`);
}

/** Without `given` bytes, a location is the path of an archive on disk, optionally followed by a path inside it. */
export function newArchiveReader(kind: string, unpack: Unpacker, given: Uint8Array | undefined): BuiltInReader {
  return newBuiltInReader(`${kind} archive`, function* (request) {
    const { location, type, budget, options } = request;
    requireAsync(request, `${kind} archive`);
    const [archive, inner] = given ? [undefined, toVirtualPath(location)] : findArchive(toPath(location));
    const tree = new VirtualTree(true);
    try {
      const bytes = given ?? (yield* wait(localDisk().readAsync(archive!, budget.limits.totalBytes)));
      yield* wait(unpack(bytes, tree, budget, options.signal));
    } catch (cause) {
      if (refusedSize(cause)) throw budget.exceeded("totalBytes", displayLocation(location));
      if (cause instanceof DirobjError || systemCode(cause)) throw cause;
      throw new DirobjError(
        "PARSE",
        displayLocation(location),
        `is not a ${kind} archive, or is damaged or cut short`,
        { cause },
      );
    }
    return { ...tree.mountAt(inner, type), url: given && toVirtualUrl(location) };
  });
}

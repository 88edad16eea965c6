import type { Listed } from "../disk/disk.ts";
import { ioError } from "../errors/errors.ts";
import { Budget } from "../errors/limits.ts";
import { childUrl, displayLocation, isInside, joinPath, type Location, toUrl } from "../paths/locations.ts";
import { asyncOnly, continueAsync, type Steps, wait } from "../steps/steps.ts";
import { decode, resolveEncoding } from "../text/encoding.ts";
import type { ValueLoaderOptions } from "../types/options.ts";
import type { BuiltInReader, DirectoryEntryType, ReadDirectoryContentsOptions } from "../types/reader.ts";
import { linkCycle, type LinkTarget, type Mount, type Mounter, mounters, type MountRequest } from "./source.ts";

/** An option that a load passes to a custom reader, so that a built-in reader wrapped by it knows the load's root. */
export const WALK: unique symbol = Symbol.for("dirobj: the load that this listing is part of");

interface ListOptions extends ReadDirectoryContentsOptions {
  [WALK]?: { root?: string };
}

function publicType({ name, type }: Listed, { source, root: here }: Mount, options: ListOptions): DirectoryEntryType {
  if (type !== "link") return type;
  const { includeSymlinks, [WALK]: walk } = options;
  let target: LinkTarget | undefined;
  try {
    target = includeSymlinks === false ? undefined : source.followLink?.(joinPath(here, name));
  } catch {
    return "other";
  }
  if (!target || target.type === "link" || !(includeSymlinks || isInside(target.place, walk?.root ?? here))) {
    return "other";
  }
  if (!isInside(here, target.place)) return target.type;
  if (walk) throw linkCycle(joinPath(here, name));
  return includeSymlinks ? target.type : "other";
}

export function requireAsync({ sync, location }: MountRequest, readerName: string): void {
  if (sync) throw asyncOnly(displayLocation(location), `the reader "${readerName}"`);
}

/** Wraps a source as a public reader. Each method opens and closes the source, whereas a load opens it only once. */
export function newBuiltInReader(name: string, mounter: Mounter): BuiltInReader {
  function* visit<T>(
    location: Location,
    type: "file" | "directory",
    options: ValueLoaderOptions,
    use: (mount: Mount) => Steps<T>,
  ): Steps<T> {
    options.signal?.throwIfAborted();
    let mount: Mount | undefined;
    try {
      mount = yield* mounter({ location, type, options, budget: new Budget(), sync: false });
      return yield* use(mount);
    } catch (error) {
      options.signal?.throwIfAborted();
      throw ioError(error, "read", displayLocation(location));
    } finally {
      yield* wait(mount?.close?.());
    }
  }

  const reader: BuiltInReader = {
    name,
    readBinaryFromFile: (location, options = {}) =>
      continueAsync(visit(location, "file", options, function* ({ source, root }) {
        return new Uint8Array(yield* wait(source.readBytes(root, Infinity)));
      })),
    async readTextFromFile(location, options = {}) {
      const bytes = await reader.readBinaryFromFile(location, options);
      return decode(bytes, displayLocation(location), options.encoding && resolveEncoding(options.encoding)).text;
    },
    readDirectoryContents: (location, options: ListOptions = {}) =>
      continueAsync(visit(location, "directory", options, function* (mount) {
        const url = mount.url ?? toUrl(location);
        if (options[WALK]) options[WALK].root ??= mount.root;
        const entries = (yield* mount.source.list(mount.root)).entries.map((entry) => ({
          name: entry.name,
          type: publicType(entry, mount, options),
          url: childUrl(url, entry.name),
        }));
        return { entries };
      })),
  };
  mounters.set(reader, mounter);
  return Object.freeze(reader);
}

import { toUrl } from "../paths/locations.ts";
import { type Steps, wait } from "../steps/steps.ts";
import type { ValueLoaderOptions } from "../types/options.ts";
import type { FileSystemReader } from "../types/reader.ts";
import { requireAsync, WALK } from "./built_in_reader.ts";
import { type Mount, mounters, type MountRequest, type Source } from "./source.ts";

/** Reads through a reader's public methods, which get the caller's options. Its places are URLs. */
export function newCustomSource(reader: FileSystemReader, options: ValueLoaderOptions, isLiteral = false): Source {
  const listOptions = isLiteral ? options : { ...options, [WALK]: {} };
  return {
    waits: true,
    *list(place) {
      const contents = yield* wait(reader.readDirectoryContents(new URL(place), listOptions));
      return { entries: contents.entries, inner: contents.innerFileSystemReader, dispose: () => contents.dispose?.() };
    },
    readBytes: (place) => reader.readBinaryFromFile(new URL(place), options),
    readText: (place) => reader.readTextFromFile(new URL(place), options),
  };
}

export function* mount(reader: FileSystemReader, request: MountRequest): Steps<Mount> {
  const mounter = mounters.get(reader);
  if (mounter) return yield* mounter(request);
  requireAsync(request, reader.name);
  return { source: newCustomSource(reader, request.options), root: toUrl(request.location).href };
}

import type { Listed } from "../disk/disk.ts";
import { localDisk } from "../disk/local_disk.ts";
import { childUrl, isInside, joinPath, splitPath, toPath, toUrl } from "../paths/locations.ts";
import { runtimeName } from "../runtime/runtime.ts";
import type { BuiltInReader, DirectoryEntryType, WithOptionalSignal } from "../types/reader.ts";

async function readBytes(location: string | URL, options?: WithOptionalSignal): Promise<Uint8Array> {
  options?.signal?.throwIfAborted();
  return new Uint8Array(await localDisk().readAsync(toPath(location), Infinity));
}

/** Whether following a link from `directory` to `target` would form a cycle. */
function leadsBack(directory: string, target: string): boolean {
  const [parent] = splitPath(directory);
  return isInside(localDisk().realPath(directory), target) || (parent !== directory && leadsBack(parent, target));
}

/** A link that is broken or forms a cycle is skipped, unless the caller asked for links to be followed. */
function typeOfTarget(directory: string, name: string, isAsked: boolean): Listed["type"] | undefined {
  const link = joinPath(directory, name);
  try {
    const type = localDisk().stat(link)?.type;
    return type === "directory" && !isAsked && leadsBack(directory, localDisk().realPath(link)) ? undefined : type;
  } catch (error) {
    if (isAsked) throw error;
    return undefined;
  }
}

function typeOf({ name, type }: Listed, directory: string, followsLinks?: boolean): DirectoryEntryType {
  const found = type === "link" && followsLinks !== false ? typeOfTarget(directory, name, followsLinks === true) : type;
  return found === "file" || found === "directory" ? found : "other";
}

const reader: BuiltInReader = Object.freeze<BuiltInReader>({
  name: `${runtimeName} file system`,
  readBinaryFromFile: readBytes,
  readTextFromFile: async (location, options) =>
    new TextDecoder("utf-8", { ignoreBOM: true }).decode(await readBytes(location, options)),
  async readDirectoryContents(location, options) {
    options?.signal?.throwIfAborted();
    const [path, url] = [toPath(location), toUrl(location)];
    const entries = (await localDisk().listAsync(path)).map((entry) => ({
      name: entry.name,
      type: typeOf(entry, path, options?.includeSymlinks),
      url: childUrl(url, entry.name),
    }));
    return { entries };
  },
});

/** This runtime's file system. It throws the runtime's own errors, reads text as UTF-8 unchanged, and follows links. */
export function newFileSystemReader(): BuiltInReader {
  return reader;
}

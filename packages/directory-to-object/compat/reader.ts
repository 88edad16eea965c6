import type { Listed } from "../disk/disk.ts";
import { localDisk } from "../disk/local_disk.ts";
import { childUrl, joinPath, toPath, toUrl } from "../paths/locations.ts";
import { runtimeName } from "../runtime/runtime.ts";
import type { BuiltInReader, DirectoryEntryType, WithOptionalSignal } from "../types/reader.ts";

async function readBytes(location: string | URL, options?: WithOptionalSignal): Promise<Uint8Array> {
  options?.signal?.throwIfAborted();
  return new Uint8Array(await localDisk().readAsync(toPath(location), Infinity));
}

function typeOf({ name, type }: Listed, directory: string, followsLinks = false): DirectoryEntryType {
  const found = type === "link" && followsLinks ? localDisk().stat(joinPath(directory, name))?.type : type;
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

/** This runtime's file system, with its own errors. Text is UTF-8 as it stands, and a link is followed only if asked. */
export function newFileSystemReader(): BuiltInReader {
  return reader;
}

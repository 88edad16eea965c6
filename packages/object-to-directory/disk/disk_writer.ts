import {
  DirobjError,
  displayLocation,
  ioError,
  localDisk,
  type Location,
  runtimeName,
  toPath,
} from "@dirobj/directory-to-object/internal";
import type { BuiltInWriter, WriteTextToFileOptions } from "../types/writer.ts";
import { createLike, replaceAtomically, writableDisk } from "./local_writable_disk.ts";
import type { FileData } from "./writable_disk.ts";

// deno-lint-ignore require-await -- an error must arrive as a rejection
async function change(
  location: Location,
  signal: AbortSignal | undefined,
  call: (path: string) => void,
): Promise<void> {
  signal?.throwIfAborted();
  try {
    call(toPath(location));
  } catch (error) {
    throw ioError(error, "write", displayLocation(location));
  }
}

function writeFile(location: Location, data: FileData, { signal, mode }: WriteTextToFileOptions = {}): Promise<void> {
  return change(location, signal, (path) => {
    const old = localDisk().lstat(path);
    if (old?.type === "other") throw new DirobjError("IO", path, "cannot write: it is a device, a socket or a FIFO");
    replaceAtomically(path, (temporary) => createLike(temporary, data, mode, old));
  });
}

export const diskWriter: BuiltInWriter = Object.freeze<BuiltInWriter>({
  name: `${runtimeName} file system`,
  writeTextToFile: writeFile,
  writeBinaryToFile: writeFile,
  createDirectory: (location, { signal, recursive = false, mode = 0o777 } = {}) =>
    change(location, signal, (path) => writableDisk().makeDirectory(path, { recursive, mode })),
});

/** Writes to this runtime's file system, on Deno, Node or Bun. A link is replaced, never written through. */
export function newFileWriter(): BuiltInWriter {
  return diskWriter;
}

/** Creates directories in this runtime's file system, on Deno, Node or Bun. */
export function newDirectoryCreator(): BuiltInWriter {
  return diskWriter;
}

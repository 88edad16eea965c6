import { DirobjError } from "@dirobj/directory-to-object";
import {
  displayLocation,
  ioError,
  localDisk,
  type Location,
  runtimeName,
  toPath,
} from "@dirobj/directory-to-object/internal";
import { createLike } from "../disk/access.ts";
import { chooseInPlace } from "../disk/in_place.ts";
import { attempt, overwrite, temporaryBeside, tryTo, writableDisk } from "../disk/local_writable_disk.ts";
import type { FileData } from "../disk/writable_disk.ts";
import type { BuiltInWriter, WriteTextToFileOptions } from "../types/writer.ts";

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

/** With no journal, the old content is held in memory in case the write fails. */
function writeOver(place: string, data: FileData, mode: number | undefined): void {
  const old = new Uint8Array(localDisk().read(place, Infinity));
  if (mode !== undefined) writableDisk().changeMode(place, mode);
  try {
    overwrite(place, data);
  } catch (error) {
    tryTo(() => overwrite(place, old));
    throw error;
  }
}

/** Writes the file at `place`, by an atomic rename where possible. `path` is the file's name in messages. */
export function replaceFile(place: string, path: string, data: FileData, mode?: number): void {
  const found = localDisk().lstat(place);
  if (found?.type === "other") throw new DirobjError("IO", place, "cannot write: it is a device, a socket or a FIFO");
  const old = found?.type === "file" ? found : undefined;
  const temporary = temporaryBeside(place);
  let keepsOwner = false;
  // A file may be writable in a directory that is not.
  const refusals = old ? ["EACCES", "EPERM", "EROFS"] : [];
  try {
    const isMade = attempt(() => keepsOwner = createLike(temporary, data, mode, old), ...refusals);
    const rename = (): void => writableDisk().rename(temporary, place);
    if (!old) return rename();
    if (isMade && chooseInPlace({ place, path, old, keepsOwner, isAskedFor: false }) !== true && tryTo(rename)) {
      return;
    }
    writeOver(place, data, mode);
  } finally {
    if (localDisk().lstat(temporary)) tryTo(() => writableDisk().removeFile(temporary));
  }
}

function writeFile(location: Location, data: FileData, { signal, mode }: WriteTextToFileOptions = {}): Promise<void> {
  return change(location, signal, (place) => replaceFile(place, displayLocation(location), data, mode));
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

import { DirobjError } from "@dirobj/directory-to-object";
import {
  builtin,
  displayLocation,
  localDisk,
  type Location,
  runtimeName,
  toPath,
} from "@dirobj/directory-to-object/internal";
import { writableDisk } from "../disk/local_writable_disk.ts";
import type { FileData } from "../disk/writable_disk.ts";
import type { BuiltInWriter, WriteTextToFileOptions } from "../types/writer.ts";

/**
 * Throws if the location is a link. A Deno program may have write permission without read permission, and then the
 * check is skipped.
 */
export function refuseLink(location: Location): void {
  const path = toPath(location);
  const mayLook = runtimeName !== "Deno" || Deno.permissions.querySync({ name: "read", path }).state === "granted";
  if (mayLook && localDisk().lstat(path)?.type === "link") {
    throw new DirobjError(
      "LINK",
      displayLocation(location),
      "is a link, which may lead out of the directory; remove it",
    );
  }
}

async function writeFile(location: Location, data: FileData, options?: WriteTextToFileOptions): Promise<void> {
  options?.signal?.throwIfAborted();
  refuseLink(location);
  const path = toPath(location);
  const access = options?.mode === undefined ? {} : { mode: options.mode };
  const bytes = typeof data === "string" ? new TextEncoder().encode(data) : data;
  if (runtimeName === "Deno") return await Deno.writeFile(path, bytes, access);
  await builtin("node:fs").promises.writeFile(path, bytes, access);
  // `writeFile` applies the mode only when it creates the file.
  if (access.mode !== undefined) writableDisk().changeMode(path, access.mode);
}

export const plainWriter: BuiltInWriter = Object.freeze<BuiltInWriter>({
  name: `${runtimeName} file system`,
  writeTextToFile: writeFile,
  writeBinaryToFile: writeFile,
  // deno-lint-ignore require-await -- an error must arrive as a rejection
  async createDirectory(location, { signal, recursive = false, mode = 0o777 } = {}) {
    signal?.throwIfAborted();
    writableDisk().makeDirectory(toPath(location), { recursive, mode });
  },
});

/**
 * Overwrites files in this runtime's file system, and throws the runtime's own errors. Writing to a link is an error.
 */
export function newFileWriter(): BuiltInWriter {
  return plainWriter;
}

/** Creates directories in this runtime's file system. */
export function newDirectoryCreator(): BuiltInWriter {
  return plainWriter;
}

import { Loaders, type LoadOptions } from "@dirobj/directory-to-object";

/** Yields once at the start, and again whenever a file in the directory changes. It parses no file. */
export async function* watchFiles(directory: string, options: LoadOptions = {}): AsyncGenerator<unknown> {
  const { watchDirectory } = await import("@dirobj/directory-to-object/watch");
  const loaders = [Loaders.binaryFile({ extension: "" })];
  yield* watchDirectory(directory, { ...options, loaders, everyChange: true, onWarning() {} });
}

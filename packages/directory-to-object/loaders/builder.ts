import { invalidArgument } from "../errors/errors.ts";
import { jsonFormat } from "../formats/json/format.ts";
import { formatNames } from "../formats/names.ts";
import { checkFormat } from "../syntax/parse.ts";
import type { DirectoryLoaderBuildOptions, FileLoaderBuildOptions, LoaderBuilder } from "../types/builder.ts";
import type { Format } from "../types/format.ts";
import type { FluentLoader, ValueLoader } from "../types/loader.ts";
import type { FileSystemReader } from "../types/reader.ts";
import { bytesLoader, newFormatLoader, newParserLoader, textLoader } from "../walk/file_loaders.ts";
import type { Loader } from "../walk/loader.ts";
import { newDirectoryLoader } from "../walk/walk.ts";
import { toFluent, toLoader } from "./fluent.ts";

function fileLoader<T>(
  base: Loader,
  { extension, name }: FileLoaderBuildOptions,
  reader?: FileSystemReader,
): FluentLoader<T> {
  const named = base.with({ name: name ?? base.name, defaults: { fileSystemReader: reader } });
  return toFluent(extension === undefined ? named : named.whenExtensionIsOneOf([extension]));
}

/**
 * Makes the loader for a format, built in or your own.
 *
 * @example
 * ```ts
 * import { formatLoader } from "@dirobj/directory-to-object";
 * import { newMemoryReader } from "@dirobj/directory-to-object/readers";
 * import assert from "node:assert/strict";
 *
 * const loader = formatLoader({ name: "list", extensions: [".list"], parse: (text) => text.split("\n") });
 * assert.deepEqual(await loader.loadFile("a.list", { fileSystemReader: newMemoryReader({ "a.list": "x" }) }), ["x"]);
 * ```
 */
export function formatLoader<T = unknown>(
  format: Format | string,
  options: FileLoaderBuildOptions = {},
): FluentLoader<T> {
  return fileLoader(newFormatLoader(checkFormat(formatNames.resolve(format))), options);
}

/**
 * Makes loaders that read through `reader`, unless a call or an enclosing loader names another.
 *
 * @example
 * ```ts
 * import { newLoaderBuilder } from "@dirobj/directory-to-object/factories";
 * import { newMemoryReader } from "@dirobj/directory-to-object/readers";
 * import assert from "node:assert/strict";
 *
 * const loaders = newLoaderBuilder(newMemoryReader({ "port.json": "80" }));
 * assert.equal(await loaders.jsonFile().loadFile("port.json"), 80);
 * ```
 */
export function newLoaderBuilder(reader?: FileSystemReader): LoaderBuilder {
  function directoryLoader<T>(asArray: boolean, options: Partial<DirectoryLoaderBuildOptions> = {}): FluentLoader<T> {
    const loader = newDirectoryLoader({
      name: options.name ?? `directory as ${asArray ? "array" : "object"}`,
      loaders: Array.from(options.loaders ?? builder.defaults(), toLoader),
      defaults: options.defaultOptions,
      asArray,
    });
    return toFluent(loader.with({ defaults: { fileSystemReader: reader, ...options.defaultOptions } }));
  }

  const builder: LoaderBuilder = {
    textFile: (options = {}) => fileLoader(textLoader, options, reader),
    binaryFile: (options = {}) => fileLoader(bytesLoader, options, reader),
    jsonFile: (options = {}) => fileLoader(newFormatLoader(jsonFormat), options, reader),
    customFile(options) {
      if (typeof options?.parser !== "function") throw invalidArgument("parser", "a function");
      const loader = fileLoader<never>(newParserLoader(options.parser), options, reader);
      return options.canLoadValue ? loader.when(options.canLoadValue) : loader;
    },
    directoryAsObject: (options) => directoryLoader(false, options),
    directoryAsArray: (options) => directoryLoader(true, options),
    defaults: () => [builder.textFile(), builder.jsonFile()],
  };
  return Object.freeze(builder);
}

/**
 * Makes loaders for text, JSON, binary and custom files, and for directories.
 *
 * @example
 * ```ts
 * import { Loaders } from "@dirobj/directory-to-object";
 * import assert from "node:assert/strict";
 *
 * const texts = Loaders.directoryAsObject({ loaders: [Loaders.textFile()] });
 * assert.deepEqual(await texts.loadDirectory("examples/configuration/config"), { title: "Harbour reports" });
 * ```
 */
export const Loaders: LoaderBuilder = newLoaderBuilder();

/** The loaders of a call that names none: `.txt`, then `.json`. Changes to this array affect later calls. */
export const defaultLoaders: ValueLoader<unknown>[] = Loaders.defaults();

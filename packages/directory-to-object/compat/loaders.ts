import { makeFluent as makeUsual, toFluent, toLoader } from "../loaders/fluent.ts";
import { newCustomSource } from "../readers/custom_source.ts";
import type { CustomFileLoaderBuildOptions, DirectoryLoaderBuildOptions, LoaderBuilder } from "../types/builder.ts";
import type { FluentLoader, ValueLoader } from "../types/loader.ts";
import type { ValueLoaderOptions } from "../types/options.ts";
import type { FileSystemReader } from "../types/reader.ts";
import { mergeOptions } from "../walk/scope.ts";
import { newDirectoryLoader } from "../walk/walk.ts";
import { newFileSystemReader } from "./reader.ts";

/** Gives a loader the fluent methods. A fluent loader is returned as it is. */
export function makeFluent<T>(loader: ValueLoader<T>): FluentLoader<T> {
  return makeUsual(loader) === loader
    ? loader as FluentLoader<T>
    : toFluent(toLoader(loader).with({ isLiteral: true }));
}

type Read<T> = (reader: FileSystemReader, url: URL, options: ValueLoaderOptions | undefined) => Promise<T>;

function fileLoader<T>(
  kind: string,
  { extension = "", name = `${kind} file value loader`, canLoadValue }: Partial<CustomFileLoaderBuildOptions> = {},
  own: FileSystemReader,
  read: Read<T>,
): FluentLoader<T> {
  return makeFluent({
    name,
    canLoadValue: canLoadValue ?? ((entry) => entry.type === "file" && entry.name.endsWith(extension)),
    computeKey: ({ name }) => name.endsWith(extension) ? name.slice(0, name.length - extension.length) : name,
    loadValue: ({ url }, options) => read(options?.fileSystemReader ?? own, url, options),
  });
}

function parsing<T>(parse: (text: string) => T | Promise<T>): Read<T> {
  return async (reader, url, options) => await parse(await reader.readTextFromFile(url, options));
}

function directoryLoader<T>(
  asArray: boolean,
  given: DirectoryLoaderBuildOptions,
  own: FileSystemReader,
): FluentLoader<T> {
  const name = given.name ?? `Directory ${asArray ? "array" : "object"} value loader`;
  const walker = newDirectoryLoader({
    name,
    loaders: Array.from(given.loaders, toLoader),
    asArray,
    defaults: undefined,
  });
  return toFluent(walker.with({
    isLiteral: true,
    load(directory, scope) {
      const options = mergeOptions(given.defaultOptions, scope.options);
      const reader = options.fileSystemReader ?? own;
      directory.place = directory.url.href;
      return walker.load(
        directory,
        scope.with({ options, reader, source: newCustomSource(reader, options, true), isLiteral: true }),
      );
    },
  }));
}

/** Makes loaders that read through `reader`. A file loader with no extension takes every file, by its whole name. */
export function newLoaderBuilder(reader: FileSystemReader = newFileSystemReader()): LoaderBuilder {
  const builder: LoaderBuilder = {
    textFile: (options) => fileLoader("Text", options, reader, parsing((text) => text)),
    jsonFile: (options) => fileLoader("JSON", options, reader, parsing((text) => JSON.parse(text))),
    binaryFile: (options) =>
      fileLoader("Binary", options, reader, (from, url, given) => from.readBinaryFromFile(url, given)),
    customFile: (options) => fileLoader("Custom", options, reader, parsing(options.parser)),
    directoryAsObject: (options) => directoryLoader(false, options, reader),
    directoryAsArray: (options) => directoryLoader(true, options, reader),
    defaults: () => [builder.textFile({ extension: ".txt" }), builder.jsonFile({ extension: ".json" })],
  };
  return Object.freeze(builder);
}

/** Makes loaders for this runtime's file system. */
export const Loaders: LoaderBuilder = newLoaderBuilder();

/**
 * The loaders of {@linkcode loadObjectFromDirectory}: `.txt`, then `.json`. Changes to this array affect later calls.
 */
export const defaultLoaders: ValueLoader<unknown>[] = Loaders.defaults();

/**
 * Loads a directory with `defaultLoaders`.
 *
 * @example
 * ```ts
 * import { loadObjectFromDirectory } from "@dirobj/directory-to-object/compat";
 * import assert from "node:assert/strict";
 *
 * assert.equal((await loadObjectFromDirectory("examples/configuration/config")).title, "Harbour reports\n");
 * ```
 */
export function loadObjectFromDirectory(
  directory: string | URL,
  options?: ValueLoaderOptions,
): Promise<Record<string, unknown>> {
  return Loaders.directoryAsObject({ loaders: defaultLoaders }).loadDirectory(directory, options);
}

import type { CanLoadValueFunc, FluentLoader, ValueLoader } from "./loader.ts";
import type { ValueLoaderOptions } from "./options.ts";

/** Turns a file's text into a value, or a promise of one. */
export type StringParserFunc<T = unknown> = (text: string) => T | Promise<T>;

/** Options of a file loader. */
export interface FileLoaderBuildOptions {
  /** The extension of the files to load. `""` loads every file and keeps its whole name as the key. */
  extension?: string | undefined;
  /** Names the loader in messages. */
  name?: string | undefined;
}

/** Options of {@linkcode LoaderBuilder.customFile}. */
export interface CustomFileLoaderBuildOptions<T = unknown> extends FileLoaderBuildOptions {
  /** Parses a file. Its only argument is the decoded text. */
  parser: StringParserFunc<T>;
  /** An extra condition that a file must meet to be loaded. */
  canLoadValue?: CanLoadValueFunc | undefined;
}

/** Options of a directory loader. */
export interface DirectoryLoaderBuildOptions {
  /** The loaders to ask about each entry, in order. */
  loaders: Iterable<ValueLoader<unknown>>;
  /** Names the loader in messages. */
  name?: string | undefined;
  /** Options for this directory and below. A call's options override them one by one. */
  defaultOptions?: ValueLoaderOptions | undefined;
}

/** Makes loaders. */
export interface LoaderBuilder {
  /** Loads `.txt` files as strings. */
  textFile(options?: FileLoaderBuildOptions): FluentLoader<string>;
  /** Loads `.bin` files as bytes. */
  binaryFile(options?: FileLoaderBuildOptions): FluentLoader<Uint8Array>;
  /** Loads `.json` files. */
  jsonFile<T = unknown>(options?: FileLoaderBuildOptions): FluentLoader<T>;
  /** Loads files with a parser of your own. */
  customFile<T = unknown>(options: CustomFileLoaderBuildOptions<T>): FluentLoader<T>;
  /** Loads a directory as an object, or as an array if its `.dirobj` says so. */
  directoryAsObject<T = Record<string, unknown>>(options: DirectoryLoaderBuildOptions): FluentLoader<T>;
  /** Loads a directory as an array, with integer names as indexes. */
  directoryAsArray<T = unknown>(options: DirectoryLoaderBuildOptions): FluentLoader<T[]>;
  /** A new list of the default loaders: text, then JSON. */
  defaults(): ValueLoader<unknown>[];
}

import type { ValueLoaderOptions } from "./options.ts";
import type { DirectoryEntryInContext, FileSystemReader } from "./reader.ts";

/** Decides whether a loader takes an entry. */
export type CanLoadValueFunc = (entry: DirectoryEntryInContext) => boolean | Promise<boolean>;

/** Loads an entry. */
export type LoadValueFunc<T> = (entry: DirectoryEntryInContext, options?: ValueLoaderOptions) => Promise<T>;

/** Turns entries into values. Loaders are asked in order, and the first to accept an entry loads it. */
export interface ValueLoader<T> {
  /** Names the loader in messages. */
  readonly name: string;
  /** Whether this loader accepts the entry. */
  canLoadValue(entry: DirectoryEntryInContext): boolean | Promise<boolean>;
  /** The entry's key, before `propertyNameDecoder` is applied. `undefined` leaves the entry out. */
  computeKey(entry: DirectoryEntryInContext): string | undefined;
  /** The entry's value. */
  loadValue(entry: DirectoryEntryInContext, options?: ValueLoaderOptions): Promise<T>;
}

/**
 * A loader with chainable methods. Each `with…` and `when…` method returns a new frozen loader. An entry must meet all
 * of the `when…` conditions. The first condition replaces the loader's default extension.
 */
export interface FluentLoader<T> extends ValueLoader<T> {
  /** Sets the name that messages use for the loader. */
  withName(name: string): FluentLoader<T>;
  /** Makes this loader and its nested loaders read through `reader`, even if the call names another reader. */
  withFileSystemReader(reader: FileSystemReader): FluentLoader<T>;
  /** Passes each key through `compute`. A result of `undefined` leaves the entry out. */
  withKeyComputation(compute: (key: string) => string | undefined): FluentLoader<T>;
  /** Takes only entries that `predicate` accepts. */
  when(predicate: CanLoadValueFunc): FluentLoader<T>;
  /** Takes only names with this extension, in any letter case, and strips the extension from the key. */
  whenExtensionIs(extension: string): FluentLoader<T>;
  /** Takes only names with one of these extensions, and strips the extension from the key. */
  whenExtensionIsOneOf(extensions: Iterable<string>): FluentLoader<T>;
  /** Takes only entries whose `relativePath` matches the glob. */
  whenPathMatches(glob: string): FluentLoader<T>;
  /** Takes only entries that match all of the globs. */
  whenPathMatchesEvery(globs: Iterable<string>): FluentLoader<T>;
  /** Takes only entries that match one of the globs. */
  whenPathMatchesSome(globs: Iterable<string>): FluentLoader<T>;
  /** Loads a directory with this loader. The loader's conditions are not checked. */
  loadDirectory(directory: string | URL, options?: ValueLoaderOptions): Promise<T>;
  /** Loads a file with this loader. The loader's conditions are not checked. */
  loadFile(file: string | URL, options?: ValueLoaderOptions): Promise<T>;
}

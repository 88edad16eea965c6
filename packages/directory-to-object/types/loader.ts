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
  /** Whether it takes this entry. */
  canLoadValue(entry: DirectoryEntryInContext): boolean | Promise<boolean>;
  /** The entry's key, before decoding. `undefined` leaves the entry out. */
  computeKey(entry: DirectoryEntryInContext): string | undefined;
  /** The entry's value. */
  loadValue(entry: DirectoryEntryInContext, options?: ValueLoaderOptions): Promise<T>;
}

/**
 * A loader with modifiers. Each returns a new frozen loader. Conditions add up,
 * and the first one replaces a default extension.
 */
export interface FluentLoader<T> extends ValueLoader<T> {
  /** Gives it another name. */
  withName(name: string): FluentLoader<T>;
  /** Makes it, and loaders below it, read through `reader` whatever the call says. */
  withFileSystemReader(reader: FileSystemReader): FluentLoader<T>;
  /** Changes the keys that it computes. */
  withKeyComputation(compute: (key: string) => string | undefined): FluentLoader<T>;
  /** Takes only entries that `predicate` accepts. */
  when(predicate: CanLoadValueFunc): FluentLoader<T>;
  /** Takes only names that end so, in any letter case, and strips that from the key. */
  whenExtensionIs(extension: string): FluentLoader<T>;
  /** Takes only names with one of these endings, and strips it from the key. */
  whenExtensionIsOneOf(extensions: Iterable<string>): FluentLoader<T>;
  /** Takes only entries whose `relativePath` matches the glob. */
  whenPathMatches(glob: string): FluentLoader<T>;
  /** Takes only entries that match all of the globs. */
  whenPathMatchesEvery(globs: Iterable<string>): FluentLoader<T>;
  /** Takes only entries that match one of the globs. */
  whenPathMatchesSome(globs: Iterable<string>): FluentLoader<T>;
  /** Loads a directory with this loader, without asking its conditions. */
  loadDirectory(directory: string | URL, options?: ValueLoaderOptions): Promise<T>;
  /** Loads a file with this loader, without asking its conditions. */
  loadFile(file: string | URL, options?: ValueLoaderOptions): Promise<T>;
}

import type { Progress, WaitOptions, Warning } from "@dirobj/directory-to-object/interfaces";
import type { DirectoryCreator, FileWriter } from "./writer.ts";

/** Options of every call that changes a directory on disk. */
export interface CommitOptions extends WaitOptions {
  /** Flushes the change to disk, so that it survives a power loss. Default `false`, because it is many times slower. */
  durable?: boolean | undefined;
  /** Overwrites files instead of replacing them, which keeps their ACLs and extended attributes. Default `false`. */
  inPlace?: boolean | undefined;
  /** Called with each warning, such as a possible loss of data. Default: prints to the console. */
  onWarning?: ((warning: Warning) => void) | undefined;
  /** Called after each file that is compared or written. */
  onProgress?: ((progress: Progress) => void) | undefined;
}

/**
 * The field that identifies the items of an array. Give one field for all arrays, such as `"id"`, or a field for each
 * glob of array paths, such as `{ "/users": "email" }`.
 */
export type IdentityOption = string | Readonly<Record<string, string>>;

/** Options of a store, which are passed on to its handlers. */
export interface ValueStorageHandlerOptions extends CommitOptions {
  /** Throws if no handler accepts a value. Default `false`: the value is skipped with a warning. */
  strict?: boolean | undefined;
  /** The permission bits of files that are written. By default an updated file keeps its own. */
  mode?: number | undefined;
  /**
   * Turns a key into a file name, instead of the built-in escaping. A name that is already taken, or that contains a
   * path separator, is an error.
   */
  propertyNameEncoder?: ((name: string) => string) | undefined;
  /** Escapes the characters that Windows refuses. Default: only on Windows. */
  portableNames?: boolean | undefined;
  /** Removes the files of keys that are no longer in the value. Default `false`: they are reported as stale. */
  prune?: boolean | undefined;
  /**
   * For `auto`: the field that identifies an array's items, so that each item keeps its file. New items are named after
   * this field. Default: a common field such as `id` or `name`.
   */
  identity?: IdentityOption | undefined;
  /** Globs of entries in the destination that are never touched. */
  ignore?: string | readonly string[] | undefined;
  /** Returns the report without changing anything. Default `false`. */
  dryRun?: boolean | undefined;
  /** Where to write files. Default: this runtime's file system. */
  fileWriter?: FileWriter | undefined;
  /** Creates the directories. Default: `fileWriter` if it has `createDirectory`, or else this runtime's file system. */
  directoryCreator?: DirectoryCreator | undefined;
}

/** What a store did. Paths are relative to the destination, and use `/` as the separator. */
export interface StoreReport {
  /** Files that are new. */
  created: string[];
  /** Files that got new content. */
  updated: string[];
  /** Files, and empty directories, that were removed. */
  removed: string[];
  /** Files that already held the right value, and were not touched. */
  unchanged: string[];
  /** Files that stay although the value no longer has their keys. */
  stale: string[];
  /** The paths that values would have had, if a handler had accepted them. */
  skipped: string[];
}

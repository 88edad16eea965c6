import type { Progress, Warning, WithOptionalSignal } from "@dirobj/directory-to-object/interfaces";
import type { DirectoryCreator, FileWriter } from "./writer.ts";

/** Options of a handler. */
export interface ValueStorageHandlerOptions extends WithOptionalSignal {
  /** Makes an error of a value that no handler takes. Default `false`: a warning. */
  strict?: boolean | undefined;
  /** The permission bits of files that are written. By default an updated file keeps its own. */
  mode?: number | undefined;
  /** Turns a key into a name, in place of the escaping. A result that collides or holds a separator is an error. */
  propertyNameEncoder?: ((name: string) => string) | undefined;
  /** Escapes the characters that Windows refuses. Default: only on Windows. */
  portableNames?: boolean | undefined;
  /** Removes the files of keys that are no longer in the value. Default `false`: they are reported as stale. */
  prune?: boolean | undefined;
  /** Globs of entries in the destination that are never touched. */
  ignore?: string | readonly string[] | undefined;
  /** Gives the report and changes nothing. Default `false`. */
  dryRun?: boolean | undefined;
  /** Syncs to disk, so that the store survives a power loss. Default `false`, as it is many times slower. */
  durable?: boolean | undefined;
  /** Where to write files. Default: this runtime's file system. */
  fileWriter?: FileWriter | undefined;
  /** What creates directories. Default: `fileWriter` if it can, else this runtime's file system. */
  directoryCreator?: DirectoryCreator | undefined;
  /** Hears of possible loss of data. The default prints to the console. */
  onWarning?: ((warning: Warning) => void) | undefined;
  /** Called after each file that is compared or written. */
  onProgress?: ((progress: Progress) => void) | undefined;
}

/** What a store did, as paths below the destination with `/` between names. */
export interface StoreReport {
  /** Files that are new. */
  created: string[];
  /** Files that got new content. */
  updated: string[];
  /** Files, and empty directories, that were removed. */
  removed: string[];
  /** Files that were right already, and were not touched. */
  unchanged: string[];
  /** Files that stay although the value no longer has their keys. */
  stale: string[];
  /** Values that no handler took, at the paths that they would have had. */
  skipped: string[];
}

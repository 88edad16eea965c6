import type { Progress, WaitOptions, Warning } from "@dirobj/directory-to-object/interfaces";
import type { DirectoryCreator, FileWriter } from "./writer.ts";

/** Options of whatever changes a directory on disk. */
export interface CommitOptions extends WaitOptions {
  /** Syncs to disk, so that the change survives a power loss. Default `false`, as it is many times slower. */
  durable?: boolean | undefined;
  /** Writes over files and does not replace them, which keeps their ACLs and extended attributes. Default `false`. */
  inPlace?: boolean | undefined;
  /** Hears of possible loss of data. The default prints to the console. */
  onWarning?: ((warning: Warning) => void) | undefined;
  /** Called after each file that is compared or written. */
  onProgress?: ((progress: Progress) => void) | undefined;
}

/** The field that tells the records of an array apart: one for all arrays, or fields by the globs of their paths. */
export type IdentityOption = string | Readonly<Record<string, string>>;

/** Options of a handler. */
export interface ValueStorageHandlerOptions extends CommitOptions {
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
  /** For `auto`: names the field that tells records apart, which then names new items too. Default: a usual one. */
  identity?: IdentityOption | undefined;
  /** Globs of entries in the destination that are never touched. */
  ignore?: string | readonly string[] | undefined;
  /** Gives the report and changes nothing. Default `false`. */
  dryRun?: boolean | undefined;
  /** Where to write files. Default: this runtime's file system. */
  fileWriter?: FileWriter | undefined;
  /** What creates directories. Default: `fileWriter` if it can, else this runtime's file system. */
  directoryCreator?: DirectoryCreator | undefined;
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

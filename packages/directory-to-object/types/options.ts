import type { Warning } from "../errors/errors.ts";
import type { Limits } from "../errors/limits.ts";
import type { ValueLoader } from "./loader.ts";
import type { FileSystemReader, WithOptionalSignal } from "./reader.ts";
import type { StandardSchema } from "./schema.ts";

/** Combines two values that have the same key. */
export type MergeFn<T> = (existing: T, next: T) => T;

/** How far a load or a store has come. */
export interface Progress {
  /** A load only reads. A store compares with the old files, then writes. */
  readonly phase: "read" | "compare" | "write";
  /** The file just finished. */
  readonly path: string;
  /** Files finished in this phase. */
  readonly done: number;
  /** Files known in this phase. While reading, it grows as directories are listed. */
  readonly total: number;
}

/** Options of a call that may have to wait for a store. */
export interface WaitOptions extends WithOptionalSignal {
  /** How long to wait for one other writer, or for quiet, before failing with `BUSY`. Default 30,000. */
  waitMs?: number | undefined;
  /** Hears what the call is waiting for, once that has taken a second. */
  onWait?: ((message: string) => void) | undefined;
}

/** Options that bear on a single file. */
export interface FileValueLoaderOptions extends WithOptionalSignal {
  /** Where to read from. Default: this runtime's file system. */
  fileSystemReader?: FileSystemReader | undefined;
  /** The encoding of files that have no BOM and are not UTF-8, such as `"windows-1252"`. Default: an error. */
  encoding?: string | undefined;
  /** Keeps the line ends of text files as they are. Default `false`. */
  exactText?: boolean | undefined;
  /** What an integer that a double would change becomes. Default `"number"`, with a warning. */
  bigIntegers?: "number" | "bigint" | "error" | undefined;
  /** Remembers the digits of numbers, TOML's dates and the order of keys like `404`, for writers and `diffValues`. */
  keepSpelling?: boolean | undefined;
  /** Makes an error of an entry that no loader takes, and of a repeated key. Default `false`. */
  strict?: boolean | undefined;
  /** Bounds on depth, entries and bytes. */
  limits?: Limits | undefined;
  /** Hears of possible loss of data. The default prints to the console. */
  onWarning?: ((warning: Warning) => void) | undefined;
}

/** Options of a loader. */
export interface ValueLoaderOptions extends FileValueLoaderOptions, WaitOptions {
  /** `true` follows every link and `false` none. By default, one that leaves the root is an error. */
  includeSymlinks?: boolean | undefined;
  /** Loads entries whose names start with a dot. Default `false`. */
  includeHidden?: boolean | undefined;
  /** Globs of entries to pass over. One with no slash matches at any depth. */
  ignore?: string | readonly string[] | undefined;
  /** Combines two arrays with one key. By default the later replaces the earlier. */
  arrayMergeFunction?: MergeFn<unknown[]> | undefined;
  /** Combines two objects with one key. By default layers merge deeply, and entries of one directory clash. */
  objectMergeFunction?: MergeFn<Record<string, unknown>> | undefined;
  /** Turns a name, less its extension, into a key. Default: decode `%XX` escapes. */
  propertyNameDecoder?: ((name: string) => string) | undefined;
  /** A property that gets each directory's `URL`. */
  embedDirectoryUrlAs?: string | undefined;
  /** A property that gets the file's `URL`, where the file holds an object. */
  embedFileUrlAs?: string | undefined;
  /** `"async"` reads a slow mounted disk concurrently. The default, `"sync"`, is much faster on a local one. */
  io?: "sync" | "async" | undefined;
  /** The most calls in flight to readers that wait, over the whole tree. Default 32. */
  concurrency?: number | undefined;
  /** Called after each file. */
  onProgress?: ((progress: Progress) => void) | undefined;
  /** Called with the path of each entry that was not ignored and yet not loaded. */
  onSkip?: ((path: string) => void) | undefined;
}

/** Options of a whole load. */
export interface LoadOptions<T = unknown> extends ValueLoaderOptions {
  /** The loaders to ask, in order. Default: `defaultLoaders`. */
  loaders?: Iterable<ValueLoader<unknown>> | undefined;
  /** The JSON Pointer of the one part to load, from only the files that can give it. Other pointers start there. */
  at?: string | undefined;
  /** Validates the value, and gives the result its type. */
  schema?: StandardSchema<T> | undefined;
}

/** What every layer of files may say. */
export interface LayerOptions {
  /** Whether it may be missing. Default `false`. */
  optional?: boolean | undefined;
  /** Where to read this layer from. Default: the call's reader. */
  fileSystemReader?: FileSystemReader | undefined;
  /** The loaders to ask for this layer. Default: the call's. */
  loaders?: Iterable<ValueLoader<unknown>> | undefined;
  /** The JSON Pointer at which its value is mounted. Default: the root. */
  under?: string | undefined;
  /** Makes a `null` in this layer remove its key, as in a JSON Merge Patch. Default `false`. */
  nullRemoves?: boolean | undefined;
}

/** One of several directories that load over each other. */
export interface Layer extends LayerOptions {
  /** Its path or URL. */
  directory: string | URL;
}

/** One file, in the place of a directory. The first loader that takes its name reads it. */
export interface FileLayer extends LayerOptions {
  /** Its path or URL. */
  file: string | URL;
}

/** A value of the program's own, such as defaults or parsed flags. A member that is `undefined` says nothing. */
export interface ValueLayer extends Pick<LayerOptions, "under" | "nullRemoves"> {
  /** It is copied. */
  value: unknown;
  /** How `sourceOf` and errors call it. Default `"<value>"`. */
  name?: string | undefined;
}

/** Environment variables. `APP_DB__MAX_SIZE` sets `db.maxSize` or `db.max_size`, as the type that is there. */
export interface EnvLayer extends Pick<LayerOptions, "under"> {
  /** What their names start with, such as `"APP_"`. `"APP"` means the same. */
  env: string;
  /** In place of the process's. */
  variables?: Readonly<Record<string, string | undefined>> | undefined;
  /** Passes over a variable whose text is empty, as if it were not set. Default `false`. */
  emptyIsUnset?: boolean | undefined;
  /** Lets a variable give an array as items with this between them, such as `","`. Default: only as JSON. */
  listSeparator?: string | undefined;
}

/** Any layer but a plain path. */
export type AnyLayer = Layer | FileLayer | ValueLayer | EnvLayer;

/** A directory, or layers with the later ones over the earlier. */
export type Directories = string | URL | readonly (string | URL | AnyLayer)[];

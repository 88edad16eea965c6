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
  /**
   * How many milliseconds to wait for one other writer, or for the directory to stop changing. The call then fails with
   * `BUSY`. Default 30,000.
   */
  waitMs?: number | undefined;
  /** Called with a message that says what the call is waiting for, once the wait has lasted a second. */
  onWait?: ((message: string) => void) | undefined;
}

/** Options that apply to a single file. */
export interface FileValueLoaderOptions extends WithOptionalSignal {
  /** Where to read from. Default: this runtime's file system. */
  fileSystemReader?: FileSystemReader | undefined;
  /**
   * The encoding of files that have no BOM and are not UTF-8, such as `"windows-1252"`. By default they are an error.
   */
  encoding?: string | undefined;
  /** Keeps the line ends of text files as they are. Default `false`. */
  exactText?: boolean | undefined;
  /** How to load an integer that a double cannot hold exactly. The default, `"number"`, rounds it and warns. */
  bigIntegers?: "number" | "bigint" | "error" | undefined;
  /**
   * Remembers what a JavaScript value cannot hold: the digits of `1.10`, TOML's dates, and the order of keys such as
   * `404`. Writers and `diffValues` use this information.
   */
  keepSpelling?: boolean | undefined;
  /** Fails on a repeated key, and on an entry that no loader takes. Default `false`. */
  strict?: boolean | undefined;
  /** Bounds on depth, entries and bytes. */
  limits?: Limits | undefined;
  /** Called for each warning of possible data loss. The default prints to the console. */
  onWarning?: ((warning: Warning) => void) | undefined;
}

/** Options of a loader. */
export interface ValueLoaderOptions extends FileValueLoaderOptions, WaitOptions {
  /**
   * `true` follows every symbolic link, and `false` follows none. By default, links that stay inside the loaded
   * directory are followed, and a link that leaves it is an error.
   */
  includeSymlinks?: boolean | undefined;
  /** Loads entries whose names start with a dot. Default `false`. */
  includeHidden?: boolean | undefined;
  /** Globs of entries to skip. A glob with no slash matches at any depth. */
  ignore?: string | readonly string[] | undefined;
  /** Combines two arrays that have the same key. By default the later array replaces the earlier. */
  arrayMergeFunction?: MergeFn<unknown[]> | undefined;
  /**
   * Combines two objects that have the same key. By default, objects from different layers are merged deeply, and two
   * entries of one directory are reported as a clash.
   */
  objectMergeFunction?: MergeFn<Record<string, unknown>> | undefined;
  /** Turns a file name without its extension into a key. Default: decode `%XX` escapes. */
  propertyNameDecoder?: ((name: string) => string) | undefined;
  /** The name of a property to add to each directory's object, with the directory's `URL`. */
  embedDirectoryUrlAs?: string | undefined;
  /** The name of a property to add to each file's value, with the file's `URL`. Only objects get the property. */
  embedFileUrlAs?: string | undefined;
  /** `"async"` reads a slow mounted disk concurrently. The default, `"sync"`, is much faster on a local one. */
  io?: "sync" | "async" | undefined;
  /** The maximum number of concurrent calls to asynchronous readers, over the whole tree. Default 32. */
  concurrency?: number | undefined;
  /** Called after each file. */
  onProgress?: ((progress: Progress) => void) | undefined;
  /** Called with the path of each entry that no loader takes. Ignored entries are not reported. */
  onSkip?: ((path: string) => void) | undefined;
}

/** Options of a whole load. */
export interface LoadOptions<T = unknown> extends ValueLoaderOptions {
  /** The loaders to ask, in order. Default: `defaultLoaders`. */
  loaders?: Iterable<ValueLoader<unknown>> | undefined;
  /**
   * Loads only the value at this JSON Pointer, and reads only the files that can contribute to it. Pointers in
   * `sourceOf` and in schema errors are then relative to that value.
   */
  at?: string | undefined;
  /** Validates the value, and gives the result its type. */
  schema?: StandardSchema<T> | undefined;
}

/** Options of a directory layer or a file layer. */
export interface LayerOptions {
  /** Skips the layer if its directory or file does not exist. Default `false`. */
  optional?: boolean | undefined;
  /** Where to read this layer from. Default: the call's reader. */
  fileSystemReader?: FileSystemReader | undefined;
  /** The loaders to ask for this layer. Default: the call's. */
  loaders?: Iterable<ValueLoader<unknown>> | undefined;
  /** The JSON Pointer at which the layer's value is placed. Default: the root. */
  under?: string | undefined;
  /** Makes a `null` in this layer remove its key, as in a JSON Merge Patch. Default `false`. */
  nullRemoves?: boolean | undefined;
}

/** A directory as a layer. Its values override those of earlier layers. */
export interface Layer extends LayerOptions {
  /** Its path or URL. */
  directory: string | URL;
}

/** A single file as a layer. The first loader that accepts the file's name reads it. */
export interface FileLayer extends LayerOptions {
  /** Its path or URL. */
  file: string | URL;
}

/** A value from the program as a layer, such as defaults or parsed flags. Members that are `undefined` are ignored. */
export interface ValueLayer extends Pick<LayerOptions, "under" | "nullRemoves"> {
  /** The layer's value. The load works on a copy. */
  value: unknown;
  /** The name that `sourceOf` and errors use for this layer. Default `"<value>"`. */
  name?: string | undefined;
}

/**
 * Environment variables as a layer. `APP_DB__MAX_SIZE` sets `db.maxSize` or `db.max_size`. The variable's text is
 * converted to the type of the value that it replaces.
 */
export interface EnvLayer extends Pick<LayerOptions, "under"> {
  /** The prefix of the variables' names, such as `"APP_"`. `"APP"` means the same. */
  env: string;
  /** The variables to read. Default: the process's environment. */
  variables?: Readonly<Record<string, string | undefined>> | undefined;
  /** Treats an empty variable as not set. Default `false`. */
  emptyIsUnset?: boolean | undefined;
  /**
   * The separator, such as `","`, between the items of a variable that sets an array. By default an array must be JSON.
   */
  listSeparator?: string | undefined;
}

/** Any layer but a plain path. */
export type AnyLayer = Layer | FileLayer | ValueLayer | EnvLayer;

/** One directory, or a list of layers in which later layers override earlier ones. */
export type Directories = string | URL | readonly (string | URL | AnyLayer)[];

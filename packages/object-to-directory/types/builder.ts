import type { CanStoreValueFunc, FluentHandler, ValueStorageHandler } from "./handler.ts";
import type { IdentityOption, ValueStorageHandlerOptions } from "./options.ts";

/** Turns a value into a file's content. */
// deno-lint-ignore no-explicit-any -- any library's stringify must fit, whatever it declares
export type StringifyFunc = (value: any) => string | Uint8Array | Promise<string | Uint8Array>;

/** Options of a file handler. */
export interface FileValueHandlerOptions {
  /** The extension of the files, with its dot, such as `".json"`. */
  extension?: string | undefined;
  /** Names the handler in messages. */
  name?: string | undefined;
}

/** Options of {@linkcode HandlerBuilder.jsonFile}. */
export interface JsonFileValueHandlerOptions extends FileValueHandlerOptions {
  /** Writes JSON with no white space. Default `false`: each level is indented by two spaces. */
  compact?: boolean | undefined;
}

/** Options of {@linkcode HandlerBuilder.customFile}. */
export interface CustomFileValueHandlerOptions extends FileValueHandlerOptions {
  /** Returns the content of the file. The value is its only argument. */
  serializer: StringifyFunc;
  /** Decides which values the handler accepts. Default: all values. */
  canStoreValue?: CanStoreValueFunc | undefined;
}

/** Options of {@linkcode HandlerBuilder.objectToDirectory}. */
export interface ObjectToDirectoryHandlerOptions {
  /** The handlers for the directory's members, tried in order. The handlers of outer directories are not tried. */
  handlers: Iterable<ValueStorageHandler>;
  /** Names the handler in messages. */
  name?: string | undefined;
  /** Default options for this directory and everything in it. An option given to the call overrides its default. */
  defaultOptions?: ValueStorageHandlerOptions | undefined;
}

/** Options of {@linkcode HandlerBuilder.arrayToDirectory}. */
export interface ArrayToDirectoryHandlerOptions extends ObjectToDirectoryHandlerOptions {
  /** The property whose value is each item's file name. Default: items are named by index. */
  keyProperty?: string | undefined;
}

/**
 * Options of {@linkcode HandlerBuilder.auto}. By default, large objects and arrays become directories. If `depth` or
 * `split` is given, size is ignored.
 */
export interface AutoHandlerOptions {
  /** How many levels of objects and arrays become directories. The root is level 1, and `Infinity` means all levels. */
  depth?: number | undefined;
  /** Globs for the paths of the objects and arrays that become directories. Their parents become directories too. */
  split?: string | readonly string[] | undefined;
  /** The field that identifies an array's items. The `identity` option of the store overrides this one. */
  identity?: IdentityOption | undefined;
  /** The handler for values that are stored as one file. Values that it declines are stored as JSON. Default: JSON. */
  file?: ValueStorageHandler | undefined;
}

/** Makes handlers. */
export interface HandlerBuilder {
  /** Stores any value, and chooses between files and directories by size. Existing files keep their layout. */
  auto(options?: AutoHandlerOptions): FluentHandler;
  /** Stores strings as `.txt` files, with no newline added. */
  textFile(options?: FileValueHandlerOptions): FluentHandler;
  /** Stores an `ArrayBuffer`, or any view of one, as a `.bin` file. */
  binaryFile(options?: FileValueHandlerOptions): FluentHandler;
  /** Stores any value as a `.json` file. A value that JSON cannot hold, such as `NaN` or a `Map`, is an error. */
  jsonFile(options?: JsonFileValueHandlerOptions): FluentHandler;
  /** Stores values with a serializer of your own. */
  customFile(options: CustomFileValueHandlerOptions): FluentHandler;
  /** Stores an object as a directory. Without `handlers`, its members are stored by `auto`. */
  objectToDirectory(options?: Partial<ObjectToDirectoryHandlerOptions>): FluentHandler;
  /**
   * Stores an array as a directory that loads as the same array. Without `handlers`, its items are stored by `auto`.
   */
  arrayToDirectory(options?: Partial<ArrayToDirectoryHandlerOptions>): FluentHandler;
}

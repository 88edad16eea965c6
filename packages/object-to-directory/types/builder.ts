import type { CanStoreValueFunc, FluentHandler, ValueStorageHandler } from "./handler.ts";
import type { IdentityOption, ValueStorageHandlerOptions } from "./options.ts";

/** Turns a value into a file's content. */
// deno-lint-ignore no-explicit-any -- any library's stringify must fit, whatever it declares
export type StringifyFunc = (value: any) => string | Uint8Array | Promise<string | Uint8Array>;

/** Options of a file handler. */
export interface FileValueHandlerOptions {
  /** Added to the name, dot included. */
  extension?: string | undefined;
  /** Names the handler in messages. */
  name?: string | undefined;
}

/** Options of {@linkcode HandlerBuilder.jsonFile}. */
export interface JsonFileValueHandlerOptions extends FileValueHandlerOptions {
  /** Writes no white space. Default `false`: two spaces a level. */
  compact?: boolean | undefined;
}

/** Options of {@linkcode HandlerBuilder.customFile}. */
export interface CustomFileValueHandlerOptions extends FileValueHandlerOptions {
  /** Gets the value, and nothing else. */
  serializer: StringifyFunc;
  /** Which values it takes. Default: all. */
  canStoreValue?: CanStoreValueFunc | undefined;
}

/** Options of {@linkcode HandlerBuilder.objectToDirectory}. */
export interface ObjectToDirectoryHandlerOptions {
  /** The handlers to ask about each member, in order. The enclosing ones are not asked. */
  handlers: Iterable<ValueStorageHandler>;
  /** Names the handler in messages. */
  name?: string | undefined;
  /** Options for this directory and below. A call's options override them one by one. */
  defaultOptions?: ValueStorageHandlerOptions | undefined;
}

/** Options of {@linkcode HandlerBuilder.arrayToDirectory}. */
export interface ArrayToDirectoryHandlerOptions extends ObjectToDirectoryHandlerOptions {
  /** The property of each item that names it. Default: items are named by index. */
  keyProperty?: string | undefined;
}

/** Options of {@linkcode HandlerBuilder.auto}. With `depth` or `split`, size no longer decides. */
export interface AutoHandlerOptions {
  /** How many levels of containers become directories. The root is the first; `Infinity` means all. */
  depth?: number | undefined;
  /** Globs of the containers that become directories, along with those above them. */
  split?: string | readonly string[] | undefined;
  /** As the option of a store, which overrides it. */
  identity?: IdentityOption | undefined;
  /** The handler for values that stay one file. Default, and for what it declines: JSON. */
  file?: ValueStorageHandler | undefined;
}

/** Makes handlers. */
export interface HandlerBuilder {
  /** Lays any value out as a person would, and keeps the layout of a tree that is there. */
  auto(options?: AutoHandlerOptions): FluentHandler;
  /** Stores strings as `.txt` files, with no newline added. */
  textFile(options?: FileValueHandlerOptions): FluentHandler;
  /** Stores an `ArrayBuffer`, or any view of one, as a `.bin` file. */
  binaryFile(options?: FileValueHandlerOptions): FluentHandler;
  /** Stores any value as a `.json` file. What JSON would lose is an error. */
  jsonFile(options?: JsonFileValueHandlerOptions): FluentHandler;
  /** Stores values with a serializer of your own. */
  customFile(options: CustomFileValueHandlerOptions): FluentHandler;
  /** Stores an object as a directory. With no `handlers`, `auto` takes its members. */
  objectToDirectory(options?: Partial<ObjectToDirectoryHandlerOptions>): FluentHandler;
  /** Stores an array as a directory that loads back as the same array. With no `handlers`, `auto` takes its items. */
  arrayToDirectory(options?: Partial<ArrayToDirectoryHandlerOptions>): FluentHandler;
}

import { directoryHandler } from "../handlers/builder.ts";
import { makeFluent as makeUsual, toFluent, toHandler } from "../handlers/fluent.ts";
import type { Writers } from "../plan/handler.ts";
import type {
  ArrayToDirectoryHandlerOptions,
  CustomFileValueHandlerOptions,
  FileValueHandlerOptions,
  JsonFileValueHandlerOptions,
  ObjectToDirectoryHandlerOptions,
} from "../types/builder.ts";
import type { FluentHandler, ValueStorageHandler } from "../types/handler.ts";
import type { ValueStorageHandlerOptions } from "../types/options.ts";
import type { DirectoryCreator, FileWriter } from "../types/writer.ts";
import { describeType, isBytes, isObject, toBytes } from "../values/normalize.ts";
import { withExtension, writeData } from "../writers/custom_target.ts";
import { plainWriter, refuseLink } from "./writer.ts";

/** Makes handlers. */
export interface HandlerBuilder {
  /** Stores strings as `.txt` files. */
  textFile(options?: FileValueHandlerOptions): FluentHandler;
  /** Stores an `ArrayBuffer`, or any view of one, as a `.bin` file. */
  binaryFile(options?: FileValueHandlerOptions): FluentHandler;
  /** Stores any value as a `.json` file, with `JSON.stringify`. */
  jsonFile(options?: JsonFileValueHandlerOptions): FluentHandler;
  /** Stores values with a serializer of your own. */
  customFile(options: CustomFileValueHandlerOptions): FluentHandler;
  /** Stores an object of any class as a directory. */
  objectToDirectory(options: ObjectToDirectoryHandlerOptions): FluentHandler;
  /** Stores an array as a directory. */
  arrayToDirectory(options: ArrayToDirectoryHandlerOptions): FluentHandler;
}

/** Gives a handler the fluent methods. A fluent handler is returned as it is. */
export function makeFluent(handler: ValueStorageHandler): FluentHandler {
  return makeUsual(handler) === handler
    ? handler as FluentHandler
    : toFluent({ ...toHandler(handler), isLiteral: true });
}

/** Makes handlers that write through the given writers. */
export class DefaultHandlerBuilder implements HandlerBuilder {
  readonly #writers: Writers & { readonly fileWriter: FileWriter };

  /** Each writer defaults to this runtime's. */
  constructor(fileWriter: FileWriter = plainWriter, directoryCreator: DirectoryCreator = plainWriter) {
    this.#writers = {
      fileWriter,
      directoryCreator,
      checkDirectory: directoryCreator === plainWriter ? refuseLink : undefined,
    };
  }

  #file(options: CustomFileValueHandlerOptions, holds: (value: unknown) => boolean = () => true): FluentHandler {
    const { serializer, extension = "", name = "custom file", canStoreValue } = options;
    return makeFluent({
      name,
      canStoreValue: canStoreValue ?? ((_path, _url, value) => holds(value)),
      storeValue: async (path, url, value, given) => {
        if (!holds(value)) throw new TypeError(`${path}: the handler "${name}" cannot store ${describeType(value)}`);
        const data = await serializer(value);
        await writeData(
          this.#writers.fileWriter,
          withExtension(url, extension),
          isBytes(data) ? toBytes(data) : String(data),
          given,
        );
      },
    });
  }

  #directory(name: string, takes: (value: unknown) => boolean, options: ArrayToDirectoryHandlerOptions): FluentHandler {
    return toFluent({ ...directoryHandler(options.name ?? name, takes, options, true), writers: this.#writers });
  }

  /** See {@linkcode HandlerBuilder.textFile}. */
  textFile({ extension = ".txt", name = "text file" }: FileValueHandlerOptions = {}): FluentHandler {
    return this.#file({ extension, name, serializer: (text) => text }, (value) => typeof value === "string");
  }

  /** See {@linkcode HandlerBuilder.binaryFile}. */
  binaryFile({ extension = ".bin", name = "binary file" }: FileValueHandlerOptions = {}): FluentHandler {
    return this.#file({ extension, name, serializer: (bytes) => bytes }, isBytes);
  }

  /** See {@linkcode HandlerBuilder.jsonFile}. */
  jsonFile({ extension = ".json", name = "JSON file", compact }: JsonFileValueHandlerOptions = {}): FluentHandler {
    return this.#file({ extension, name, serializer: (value) => JSON.stringify(value, undefined, compact ? 0 : 2) });
  }

  /** See {@linkcode HandlerBuilder.customFile}. */
  customFile(options: CustomFileValueHandlerOptions): FluentHandler {
    return this.#file(options);
  }

  /** See {@linkcode HandlerBuilder.objectToDirectory}. */
  objectToDirectory(options: ObjectToDirectoryHandlerOptions): FluentHandler {
    return this.#directory("object to directory", isObject, options);
  }

  /** See {@linkcode HandlerBuilder.arrayToDirectory}. */
  arrayToDirectory(options: ArrayToDirectoryHandlerOptions): FluentHandler {
    return this.#directory("array to directory", Array.isArray, options);
  }
}

/** Makes handlers for this runtime's file system. */
export const Handlers: HandlerBuilder = new DefaultHandlerBuilder();

/**
 * Stores an object as a directory, file by file. Nothing but the handlers' files is written, and nothing is removed.
 *
 * @example
 * ```ts
 * import { Handlers, storeObjectToDirectory } from "@dirobj/object-to-directory/compat";
 * import assert from "node:assert/strict";
 *
 * await assert.rejects(storeObjectToDirectory("harbour", "no object", [Handlers.textFile()]), TypeError);
 * ```
 */
export function storeObjectToDirectory(
  destination: string | URL,
  value: unknown,
  handlers: Iterable<ValueStorageHandler>,
  options?: ValueStorageHandlerOptions,
): Promise<void> {
  return Handlers.objectToDirectory({ handlers }).storeValue("", destination, value, options);
}

import { type DirectoryOutput, extensionsOf, type Handler, type Writers } from "../plan/handler.ts";
import type {
  ArrayToDirectoryHandlerOptions,
  AutoHandlerOptions,
  CustomFileValueHandlerOptions,
  FileValueHandlerOptions,
  HandlerBuilder,
  JsonFileValueHandlerOptions,
  ObjectToDirectoryHandlerOptions,
} from "../types/builder.ts";
import type { FluentHandler } from "../types/handler.ts";
import type { DirectoryCreator, FileWriter } from "../types/writer.ts";
import { describeType, isBytes, isRecord, valueError } from "../values/normalize.ts";
import { diskWriter } from "../writers/disk_writer.ts";
import { newAutoHandler } from "./auto.ts";
import {
  bytesOutput,
  customOutput,
  dataHandler,
  fileHandler,
  fileOutput,
  jsonOutput,
  renderText,
} from "./file_outputs.ts";
import { toFluent, toHandler } from "./fluent.ts";

export function directoryHandler(
  name: string,
  takes: (value: unknown) => boolean,
  options: ArrayToDirectoryHandlerOptions,
  isLiteral = false,
): Handler {
  const handlers = Array.from(options.handlers, toHandler);
  const output: DirectoryOutput = {
    kind: "directory",
    handlers,
    keyProperty: options.keyProperty,
    defaults: options.defaultOptions,
    isLiteral,
  };
  return {
    name,
    extensions: extensionsOf(handlers),
    accepts: ({ value }) => takes(value),
    output({ value, path }) {
      if (takes(value)) return output;
      const error = valueError(path, [], `the handler "${name}" cannot store ${describeType(value)}`);
      throw isLiteral ? new TypeError(error.message) : error;
    },
  };
}

/** An object with `toJSON` is declined, because the result of `toJSON` is what gets stored. */
function isFinalRecord(value: unknown): boolean {
  return isRecord(value) && typeof value.toJSON !== "function";
}

/**
 * Makes handlers that write through the given writers.
 *
 * @example
 * ```ts
 * import { DefaultHandlerBuilder } from "@dirobj/object-to-directory/factories";
 * import { newMemoryWriter } from "@dirobj/object-to-directory/writers";
 * import assert from "node:assert/strict";
 *
 * const writer = newMemoryWriter();
 * await new DefaultHandlerBuilder(writer).jsonFile().storeValue("/port", new URL("memory:/port"), 80);
 * assert.equal(writer.files.get("port.json"), "80");
 * ```
 */
export class DefaultHandlerBuilder implements HandlerBuilder {
  readonly #writers: Writers | undefined;

  /** A writer that is left out defaults to the one in the store's options, and then to this runtime's file system. */
  constructor(fileWriter?: FileWriter, directoryCreator?: DirectoryCreator) {
    const isCustom = (fileWriter ?? diskWriter) !== diskWriter || (directoryCreator ?? diskWriter) !== diskWriter;
    this.#writers = isCustom ? { fileWriter, directoryCreator } : undefined;
  }

  #finish(handler: Handler): FluentHandler {
    return toFluent({ ...handler, writers: this.#writers });
  }

  /** See {@linkcode HandlerBuilder.auto}. */
  auto(options: AutoHandlerOptions = {}): FluentHandler {
    return toFluent(newAutoHandler(options, options.file && toHandler(options.file), this.#writers));
  }

  /** See {@linkcode HandlerBuilder.textFile}. */
  textFile({ extension = ".txt", name = "text file" }: FileValueHandlerOptions = {}): FluentHandler {
    return this.#finish(fileHandler(name, fileOutput(extension, renderText), ({ value }) => typeof value === "string"));
  }

  /** See {@linkcode HandlerBuilder.binaryFile}. */
  binaryFile({ extension = ".bin", name = "binary file" }: FileValueHandlerOptions = {}): FluentHandler {
    return this.#finish(fileHandler(name, bytesOutput(extension), ({ value }) => isBytes(value)));
  }

  /** See {@linkcode HandlerBuilder.jsonFile}. */
  jsonFile({ extension = ".json", name = "JSON file", compact }: JsonFileValueHandlerOptions = {}): FluentHandler {
    return this.#finish(dataHandler(name, jsonOutput(extension, compact ? "" : "  ")));
  }

  /** See {@linkcode HandlerBuilder.customFile}. */
  customFile(
    { serializer, extension = "", name = "custom file", canStoreValue }: CustomFileValueHandlerOptions,
  ): FluentHandler {
    const handler = this.#finish(fileHandler(name, customOutput(extension, serializer), () => true));
    return canStoreValue ? handler.when(canStoreValue) : handler;
  }

  /** See {@linkcode HandlerBuilder.objectToDirectory}. */
  objectToDirectory(options: Partial<ObjectToDirectoryHandlerOptions> = {}): FluentHandler {
    const { handlers = [this.auto()], name = "object to directory" } = options;
    return this.#finish(directoryHandler(name, isFinalRecord, { ...options, handlers }));
  }

  /** See {@linkcode HandlerBuilder.arrayToDirectory}. */
  arrayToDirectory(options: Partial<ArrayToDirectoryHandlerOptions> = {}): FluentHandler {
    const { handlers = [this.auto()], name = "array to directory" } = options;
    const handler = directoryHandler(name, Array.isArray, { ...options, handlers });
    // A store's handlers normally apply to the root's members. Without `handlers`, this one applies to a root array.
    const rootOutput: Handler["rootOutput"] = (root) =>
      Array.isArray(root.value) ? handler.output(root) as DirectoryOutput : undefined;
    return this.#finish(options.handlers ? handler : { ...handler, rootOutput });
  }
}

/**
 * Makes handlers.
 *
 * @example
 * ```ts
 * import { Handlers } from "@dirobj/object-to-directory";
 * import assert from "node:assert/strict";
 *
 * const perPath = Handlers.jsonFile().whenPathMatches("/paths/*");
 * assert(perPath.canStoreValue("/paths/%2Fpets", new URL("file:///api/paths/%252Fpets"), {}));
 * ```
 */
export const Handlers: HandlerBuilder = new DefaultHandlerBuilder();

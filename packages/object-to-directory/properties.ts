/**
 * The format and the handler for Java properties.
 *
 * @module
 */
import { propertiesFormat } from "./formats/properties/format.ts";
import { formatHandler } from "./handlers/format_handler.ts";
import type { FileValueHandlerOptions } from "./types/builder.ts";
import type { FluentHandler } from "./types/handler.ts";

export { propertiesFormat };

/**
 * Stores an object with string values as a `.properties` file.
 *
 * @example
 * ```ts
 * import { propertiesHandler } from "@dirobj/object-to-directory/properties";
 * import { newMemoryWriter } from "@dirobj/object-to-directory/writers";
 * import assert from "node:assert/strict";
 *
 * const fileWriter = newMemoryWriter();
 * await propertiesHandler().storeValue("/fan", "/fan", { "top.speed": "2" }, { fileWriter });
 * assert.equal(fileWriter.files.get("fan.properties"), "top.speed=2\n");
 * ```
 */
export function propertiesHandler(options: FileValueHandlerOptions = {}): FluentHandler {
  return formatHandler(propertiesFormat, options);
}

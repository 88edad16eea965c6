/**
 * The format and the handler for JSON5.
 *
 * @module
 */
import { json5Format } from "./formats/json/dialects.ts";
import { formatHandler } from "./handlers/format_handler.ts";
import type { FileValueHandlerOptions } from "./types/builder.ts";
import type { FluentHandler } from "./types/handler.ts";

export { json5Format };

/**
 * Stores any value as a `.json5` file, including `NaN` and `Infinity`.
 *
 * @example
 * ```ts
 * import { json5Handler } from "@dirobj/object-to-directory/json5";
 * import { newMemoryWriter } from "@dirobj/object-to-directory/writers";
 * import assert from "node:assert/strict";
 *
 * const fileWriter = newMemoryWriter();
 * await json5Handler().storeValue("/fan", "/fan", Infinity, { fileWriter });
 * assert.equal(fileWriter.files.get("fan.json5"), "Infinity\n");
 * ```
 */
export function json5Handler(options: FileValueHandlerOptions = {}): FluentHandler {
  return formatHandler(json5Format, options);
}

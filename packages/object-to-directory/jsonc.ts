/**
 * The format and the handler for JSONC.
 *
 * @module
 */
import { jsoncFormat } from "./formats/json/dialects.ts";
import { formatHandler } from "./handlers/format_handler.ts";
import type { FileValueHandlerOptions } from "./types/builder.ts";
import type { FluentHandler } from "./types/handler.ts";

export { jsoncFormat };

/**
 * Stores any value as a `.jsonc` file. A file that already holds the value is not rewritten, and so keeps its comments.
 *
 * @example
 * ```ts
 * import { jsoncHandler } from "@dirobj/object-to-directory/jsonc";
 * import { newMemoryWriter } from "@dirobj/object-to-directory/writers";
 * import assert from "node:assert/strict";
 *
 * const fileWriter = newMemoryWriter();
 * await jsoncHandler().storeValue("/fan", "/fan", 2, { fileWriter });
 * assert.equal(fileWriter.files.get("fan.jsonc"), "2\n");
 * ```
 */
export function jsoncHandler(options: FileValueHandlerOptions = {}): FluentHandler {
  return formatHandler(jsoncFormat, options);
}

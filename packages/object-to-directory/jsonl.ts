/**
 * The format and the handler for JSON Lines.
 *
 * @module
 */
import { jsonlFormat } from "./formats/jsonl/format.ts";
import { formatHandler } from "./handlers/format_handler.ts";
import type { FileValueHandlerOptions } from "./types/builder.ts";
import type { FluentHandler } from "./types/handler.ts";

export { jsonlFormat };

/**
 * Stores an array as a `.jsonl` file, with one item on each line.
 *
 * @example
 * ```ts
 * import { jsonlHandler } from "@dirobj/object-to-directory/jsonl";
 * import { newMemoryWriter } from "@dirobj/object-to-directory/writers";
 * import assert from "node:assert/strict";
 *
 * const fileWriter = newMemoryWriter();
 * await jsonlHandler().storeValue("/fan", "/fan", [1, 2], { fileWriter });
 * assert.equal(fileWriter.files.get("fan.jsonl"), "1\n2\n");
 * ```
 */
export function jsonlHandler(options: FileValueHandlerOptions = {}): FluentHandler {
  return formatHandler(jsonlFormat, options);
}

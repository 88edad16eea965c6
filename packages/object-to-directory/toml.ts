/**
 * The format and the handler for TOML.
 *
 * @module
 */
import { tomlFormat } from "./formats/toml/format.ts";
import { formatHandler } from "./handlers/format_handler.ts";
import type { FileValueHandlerOptions } from "./types/builder.ts";
import type { FluentHandler } from "./types/handler.ts";

export { tomlFormat };

/**
 * Stores an object as a `.toml` file, and keeps the order of its keys. TOML has no `null`, so a `null` is an error.
 *
 * @example
 * ```ts
 * import { tomlHandler } from "@dirobj/object-to-directory/toml";
 * import { newMemoryWriter } from "@dirobj/object-to-directory/writers";
 * import assert from "node:assert/strict";
 *
 * const fileWriter = newMemoryWriter();
 * await tomlHandler().storeValue("/fan", "/fan", { speed: 2 }, { fileWriter });
 * assert.equal(fileWriter.files.get("fan.toml"), "speed = 2\n");
 * ```
 */
export function tomlHandler(options: FileValueHandlerOptions = {}): FluentHandler {
  return formatHandler(tomlFormat, options);
}

/**
 * The format and the handler for dotenv files.
 *
 * @module
 */
import { dotenvFormat } from "./formats/dotenv/format.ts";
import { formatHandler } from "./handlers/format_handler.ts";
import type { FileValueHandlerOptions } from "./types/builder.ts";
import type { FluentHandler } from "./types/handler.ts";

export { dotenvFormat };

/**
 * Stores an object with string values as a `.env` file.
 *
 * @example
 * ```ts
 * import { dotenvHandler } from "@dirobj/object-to-directory/dotenv";
 * import { newMemoryWriter } from "@dirobj/object-to-directory/writers";
 * import assert from "node:assert/strict";
 *
 * const fileWriter = newMemoryWriter();
 * await dotenvHandler().storeValue("/fan", "/fan", { SPEED: "2" }, { fileWriter });
 * assert.equal(fileWriter.files.get("fan.env"), "SPEED=2\n");
 * ```
 */
export function dotenvHandler(options: FileValueHandlerOptions = {}): FluentHandler {
  return formatHandler(dotenvFormat, options);
}

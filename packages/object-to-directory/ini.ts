/**
 * The format and the handler for INI files.
 *
 * @module
 */
import type { IniOptions } from "@dirobj/directory-to-object/ini";
import { iniFormat, newIniFormat } from "./formats/ini/format.ts";
import { formatHandler } from "./handlers/format_handler.ts";
import type { FileValueHandlerOptions } from "./types/builder.ts";
import type { FluentHandler } from "./types/handler.ts";

export { iniFormat, newIniFormat };

/**
 * Stores an object as an `.ini` file. Its values must be strings, or objects of strings, which become sections. With
 * `lists`, an array is written by repeating its key.
 *
 * @example
 * ```ts
 * import { iniHandler } from "@dirobj/object-to-directory/ini";
 * import { newMemoryWriter } from "@dirobj/object-to-directory/writers";
 * import assert from "node:assert/strict";
 *
 * const fileWriter = newMemoryWriter();
 * await iniHandler().storeValue("/fan", "/fan", { top: { speed: "2" } }, { fileWriter });
 * assert.equal(fileWriter.files.get("fan.ini"), "[top]\nspeed = 2\n");
 * ```
 */
export function iniHandler(options: FileValueHandlerOptions & IniOptions = {}): FluentHandler {
  return formatHandler(newIniFormat(options), options);
}

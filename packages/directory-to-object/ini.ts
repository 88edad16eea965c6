/**
 * The format and the loader for INI files.
 *
 * @module
 */
import { iniFormat, type IniOptions, newIniFormat } from "./formats/ini/format.ts";
import { formatLoader } from "./loaders/builder.ts";
import type { FileLoaderBuildOptions } from "./types/builder.ts";
import type { FluentLoader } from "./types/loader.ts";

export { iniFormat, type IniOptions, newIniFormat };

/**
 * Loads `.ini` files as sections of strings. With `lists`, repeated keys and sections load as arrays.
 *
 * @example
 * ```ts
 * import { iniLoader } from "@dirobj/directory-to-object/ini";
 * import { newMemoryReader } from "@dirobj/directory-to-object/readers";
 * import assert from "node:assert/strict";
 *
 * const fileSystemReader = newMemoryReader({ "fan.ini": "[top]\nspeed = 2\n" });
 * assert.deepEqual(await iniLoader().loadFile("fan.ini", { fileSystemReader }), { top: { speed: "2" } });
 * ```
 */
export function iniLoader<T = Record<string, unknown>>(
  options: FileLoaderBuildOptions & IniOptions = {},
): FluentLoader<T> {
  return formatLoader(options.lists ? newIniFormat(options) : iniFormat, options);
}

/**
 * The format and the loader for Java properties.
 *
 * @module
 */
import { propertiesFormat } from "./formats/properties/format.ts";
import { formatLoader } from "./loaders/builder.ts";
import type { FileLoaderBuildOptions } from "./types/builder.ts";
import type { FluentLoader } from "./types/loader.ts";

export { propertiesFormat };

/**
 * Loads `.properties` files as objects of strings. Dots in keys do not create nested objects.
 *
 * @example
 * ```ts
 * import { propertiesLoader } from "@dirobj/directory-to-object/properties";
 * import { newMemoryReader } from "@dirobj/directory-to-object/readers";
 * import assert from "node:assert/strict";
 *
 * const fileSystemReader = newMemoryReader({ "fan.properties": "top.speed=2\n" });
 * assert.deepEqual(await propertiesLoader().loadFile("fan.properties", { fileSystemReader }), { "top.speed": "2" });
 * ```
 */
export function propertiesLoader<T = Record<string, string>>(options: FileLoaderBuildOptions = {}): FluentLoader<T> {
  return formatLoader(propertiesFormat, options);
}

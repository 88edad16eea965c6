/**
 * The format and the loader for JSON5.
 *
 * @module
 */
import { json5Format } from "./formats/json/dialects.ts";
import { formatLoader } from "./loaders/builder.ts";
import type { FileLoaderBuildOptions } from "./types/builder.ts";
import type { FluentLoader } from "./types/loader.ts";

export { json5Format };

/**
 * Loads `.json5` files.
 *
 * @example
 * ```ts
 * import { json5Loader } from "@dirobj/directory-to-object/json5";
 * import { newMemoryReader } from "@dirobj/directory-to-object/readers";
 * import assert from "node:assert/strict";
 *
 * const fileSystemReader = newMemoryReader({ "fan.json5": "{ mask: 0xFF }" });
 * assert.deepEqual(await json5Loader().loadFile("fan.json5", { fileSystemReader }), { mask: 255 });
 * ```
 */
export function json5Loader<T = unknown>(options: FileLoaderBuildOptions = {}): FluentLoader<T> {
  return formatLoader(json5Format, options);
}

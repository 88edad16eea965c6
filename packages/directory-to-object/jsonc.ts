/**
 * The format and the loader for JSONC.
 *
 * @module
 */
import { jsoncFormat } from "./formats/json/dialects.ts";
import { formatLoader } from "./loaders/builder.ts";
import type { FileLoaderBuildOptions } from "./types/builder.ts";
import type { FluentLoader } from "./types/loader.ts";

export { jsoncFormat };

/**
 * Loads `.jsonc` files: JSON with comments and trailing commas.
 *
 * @example
 * ```ts
 * import { jsoncLoader } from "@dirobj/directory-to-object/jsonc";
 * import { newMemoryReader } from "@dirobj/directory-to-object/readers";
 * import assert from "node:assert/strict";
 *
 * const fileSystemReader = newMemoryReader({ "ports.jsonc": "[80, 443,] // TLS" });
 * assert.deepEqual(await jsoncLoader().loadFile("ports.jsonc", { fileSystemReader }), [80, 443]);
 * ```
 */
export function jsoncLoader<T = unknown>(options: FileLoaderBuildOptions = {}): FluentLoader<T> {
  return formatLoader(jsoncFormat, options);
}

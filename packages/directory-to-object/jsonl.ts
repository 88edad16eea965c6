/**
 * The format and the loader for JSON Lines.
 *
 * @module
 */
import { jsonlFormat } from "./formats/jsonl/format.ts";
import { formatLoader } from "./loaders/builder.ts";
import type { FileLoaderBuildOptions } from "./types/builder.ts";
import type { FluentLoader } from "./types/loader.ts";

export { jsonlFormat };

/**
 * Loads `.jsonl` and `.ndjson` files as arrays. Blank lines are skipped.
 *
 * @example
 * ```ts
 * import { jsonlLoader } from "@dirobj/directory-to-object/jsonl";
 * import { newMemoryReader } from "@dirobj/directory-to-object/readers";
 * import assert from "node:assert/strict";
 *
 * const fileSystemReader = newMemoryReader({ "tides.jsonl": "1\n2\n" });
 * assert.deepEqual(await jsonlLoader().loadFile("tides.jsonl", { fileSystemReader }), [1, 2]);
 * ```
 */
export function jsonlLoader<T = unknown[]>(options: FileLoaderBuildOptions = {}): FluentLoader<T> {
  return formatLoader(jsonlFormat, options);
}

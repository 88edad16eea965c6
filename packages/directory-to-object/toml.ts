/**
 * The loader for TOML.
 *
 * @module
 */
import { formatLoader } from "./load/builder.ts";
import { tomlFormat } from "./syntax/toml.ts";
import type { FileLoaderBuildOptions } from "./types/builder.ts";
import type { FluentLoader } from "./types/loader.ts";

/**
 * Loads `.toml` files. Dates and times load as the strings that were written.
 *
 * @example
 * ```ts
 * import { tomlLoader } from "@dirobj/directory-to-object/toml";
 * import { newMemoryReader } from "@dirobj/directory-to-object/readers";
 * import assert from "node:assert/strict";
 *
 * const fileSystemReader = newMemoryReader({ "trip.toml": "day = 2031-03-09" });
 * assert.deepEqual(await tomlLoader().loadFile("trip.toml", { fileSystemReader }), { day: "2031-03-09" });
 * ```
 */
export function tomlLoader<T = Record<string, unknown>>(options: FileLoaderBuildOptions = {}): FluentLoader<T> {
  return formatLoader(tomlFormat, options);
}

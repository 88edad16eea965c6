/**
 * The format and the loader for TOML.
 *
 * @module
 */
import { tomlFormat } from "./formats/toml/format.ts";
import { formatLoader } from "./loaders/builder.ts";
import type { FileLoaderBuildOptions } from "./types/builder.ts";
import type { FluentLoader } from "./types/loader.ts";

export { tomlFormat };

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

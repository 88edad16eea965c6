/**
 * Every built-in format at once. Importing this loads all of their parsers.
 *
 * @module
 */
import { hasExtension } from "./common/names.ts";
import { toLineFeeds } from "./common/text.ts";
import { formatLoader, Loaders } from "./load/builder.ts";
import { optionalFormats } from "./syntax/optional_formats.ts";
import type { ValueLoader } from "./types/loader.ts";

/**
 * Text, JSON, YAML, TOML, JSONC, JSON5, JSON Lines, CSV, TSV and dotenv.
 *
 * @example
 * ```ts
 * import { loadObjectFromDirectory } from "@dirobj/directory-to-object";
 * import { allLoaders } from "@dirobj/directory-to-object/formats";
 * import { newMemoryReader } from "@dirobj/directory-to-object/readers";
 * import assert from "node:assert/strict";
 *
 * const fileSystemReader = newMemoryReader({ "db.yml": "port: 5432", "README.md": "# Notes" });
 * const value = await loadObjectFromDirectory("/", { loaders: allLoaders, fileSystemReader });
 * assert.deepEqual(value, { db: { port: 5432 } });
 * ```
 */
export const allLoaders: readonly ValueLoader<unknown>[] = Object.freeze([
  ...Loaders.defaults(),
  ...optionalFormats.map((format) => formatLoader(format, {})),
]);

/**
 * Whether a valid file has comments, which its value does not carry. The name's extension gives the format.
 *
 * @example
 * ```ts
 * import { hasComments } from "@dirobj/directory-to-object/formats";
 * import assert from "node:assert/strict";
 *
 * assert(hasComments("fan.yaml", "speed: 2 # quiet"));
 * assert(!hasComments("fan.yaml", "colour: '#fff'"));
 * ```
 */
export function hasComments(name: string, text: string): boolean {
  const format = optionalFormats.find(({ extensions }) =>
    extensions.some((extension) => hasExtension(name, extension))
  );
  return format?.hasComments?.(toLineFeeds(text)) ?? false;
}

/**
 * The format and the loader for dotenv files.
 *
 * @module
 */
import { dotenvFormat } from "./formats/dotenv/format.ts";
import { formatLoader } from "./loaders/builder.ts";
import type { FileLoaderBuildOptions } from "./types/builder.ts";
import type { FluentLoader } from "./types/loader.ts";

export { dotenvFormat };

/**
 * Loads `.env` files, such as `db.env`, as objects of strings. Variables in values are not expanded.
 *
 * @example
 * ```ts
 * import { dotenvLoader } from "@dirobj/directory-to-object/dotenv";
 * import { newMemoryReader } from "@dirobj/directory-to-object/readers";
 * import assert from "node:assert/strict";
 *
 * const fileSystemReader = newMemoryReader({ "db.env": "PORT=5432" });
 * assert.deepEqual(await dotenvLoader().loadFile("db.env", { fileSystemReader }), { PORT: "5432" });
 * ```
 */
export function dotenvLoader<T = Record<string, string>>(options: FileLoaderBuildOptions = {}): FluentLoader<T> {
  return formatLoader(dotenvFormat, options);
}

/**
 * The formats and the loaders for CSV and TSV.
 *
 * @module
 */
import { newCsvFormat } from "./formats/csv/format.ts";
import { formatLoader } from "./loaders/builder.ts";
import type { FileLoaderBuildOptions } from "./types/builder.ts";
import type { FluentLoader } from "./types/loader.ts";

export { csvFormat, newCsvFormat, tsvFormat } from "./formats/csv/format.ts";

/** Options of {@linkcode csvLoader} and {@linkcode tsvLoader}. */
export interface CsvLoaderOptions extends FileLoaderBuildOptions {
  /** The character between cells. By default a `sep=` line decides, or else `,`, `;`, a tab or `|` is detected. */
  separator?: string | undefined;
}

/**
 * Loads `.csv` files as arrays of objects. The first row names the columns, and every cell is a string.
 *
 * @example
 * ```ts
 * import { csvLoader } from "@dirobj/directory-to-object/csv";
 * import { newMemoryReader } from "@dirobj/directory-to-object/readers";
 * import assert from "node:assert/strict";
 *
 * const fileSystemReader = newMemoryReader({ "berths.csv": "name;depth\nNorth;4,5\n" });
 * assert.deepEqual(await csvLoader().loadFile("berths.csv", { fileSystemReader }), [{ name: "North", depth: "4,5" }]);
 * ```
 */
export function csvLoader<T = Record<string, string>[]>(options: CsvLoaderOptions = {}): FluentLoader<T> {
  return formatLoader(newCsvFormat("CSV", options.separator), options);
}

/** {@linkcode csvLoader}, for `.tsv` files. */
export function tsvLoader<T = Record<string, string>[]>(options: CsvLoaderOptions = {}): FluentLoader<T> {
  return formatLoader(newCsvFormat("TSV", options.separator), options);
}

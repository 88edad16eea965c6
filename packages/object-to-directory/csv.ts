/**
 * The formats and the handlers for CSV and TSV.
 *
 * @module
 */
import { newCsvFormat } from "./formats/csv/format.ts";
import { formatHandler } from "./handlers/format_handler.ts";
import type { FileValueHandlerOptions } from "./types/builder.ts";
import type { FluentHandler } from "./types/handler.ts";

export { csvFormat, tsvFormat } from "./formats/csv/format.ts";

/** Options of {@linkcode csvHandler} and {@linkcode tsvHandler}. */
export interface CsvHandlerOptions extends FileValueHandlerOptions {
  /** The character between cells. Default: a comma for CSV, a tab for TSV. */
  separator?: string | undefined;
}

/**
 * Stores an array of objects with string values as a `.csv` file. A cell that a spreadsheet would run as a formula gets
 * a leading apostrophe.
 *
 * @example
 * ```ts
 * import { csvHandler } from "@dirobj/object-to-directory/csv";
 * import { newMemoryWriter } from "@dirobj/object-to-directory/writers";
 * import assert from "node:assert/strict";
 *
 * const fileWriter = newMemoryWriter();
 * await csvHandler().storeValue("/fan", "/fan", [{ speed: "=A1" }], { fileWriter });
 * assert.equal(fileWriter.files.get("fan.csv"), "speed\n'=A1\n");
 * ```
 */
export function csvHandler(options: CsvHandlerOptions = {}): FluentHandler {
  return formatHandler(newCsvFormat("CSV", options.separator), options);
}

/** {@linkcode csvHandler}, for `.tsv` files. */
export function tsvHandler(options: CsvHandlerOptions = {}): FluentHandler {
  return formatHandler(newCsvFormat("TSV", options.separator), options);
}

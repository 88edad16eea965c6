import { invalidArgument, realPathOf, runAsync, toPath } from "@dirobj/directory-to-object/internal";
import type { StoreReport } from "../types/options.ts";
import type { EditFunction, EditOptions } from "./options.ts";
import { inTurn } from "./queue.ts";
import { resolveOptions, run } from "./run.ts";

/**
 * Loads a directory, calls `edit` to change the value, and writes back only what changed. Either every change is
 * written or none is. JSON, JSONC, JSON5, YAML and TOML files keep every byte outside the change, including comments.
 *
 * @example
 * ```ts
 * import { editDirectory } from "@dirobj/object-to-directory/edit";
 * import assert from "node:assert/strict";
 *
 * const report = await editDirectory("examples/configuration/config", (config) => {
 *   config.inputOptions.retries += 1;
 * }, { dryRun: true });
 * assert.deepEqual(report.updated, ["inputOptions.json"]);
 * ```
 */
// deno-lint-ignore no-explicit-any -- an edit that names no type reaches into the value as it would in JavaScript
export async function editDirectory<T = any>(
  directory: string | URL,
  edit: EditFunction<T>,
  options: EditOptions<T> = {},
): Promise<StoreReport> {
  if (typeof edit !== "function") throw invalidArgument("edit", "a function");
  if (Array.isArray(directory) || "fileSystemReader" in options) {
    throw invalidArgument("directory", "one directory on disk");
  }
  const resolved = resolveOptions(options);
  return await inTurn(realPathOf(toPath(directory)), options, () => runAsync(run(directory, edit, resolved)));
}

/**
 * Like {@linkcode editDirectory}, but for one file, which must hold an object or an array. If `file` is a symbolic
 * link, its target is changed.
 *
 * @example
 * ```ts
 * import { editFile } from "@dirobj/object-to-directory/edit";
 * import assert from "node:assert/strict";
 *
 * const report = await editFile("examples/split/harbour.yaml", (harbour) => void harbour.berths.pop(), { dryRun: true });
 * assert.deepEqual(report.updated, ["harbour.yaml"]);
 * ```
 */
// deno-lint-ignore no-explicit-any -- as above
export async function editFile<T = any>(
  file: string | URL,
  edit: EditFunction<T>,
  options: EditOptions<T> = {},
): Promise<StoreReport> {
  if (typeof edit !== "function") throw invalidArgument("edit", "a function");
  if ("fileSystemReader" in options) throw invalidArgument("file", "one file on disk");
  const resolved = resolveOptions(options);
  return await inTurn(realPathOf(toPath(file)), options, () => runAsync(run([{ file }], edit, resolved)));
}

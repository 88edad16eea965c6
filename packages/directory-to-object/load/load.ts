import { runAsync, runSync, type Steps } from "../steps/steps.ts";
import type { Directories, LoadOptions } from "../types/options.ts";
import { copyValue, parsePointer } from "../values/values.ts";
import type { Mode, Observer } from "../walk/scope.ts";
import { type Layered, loadLayers } from "./layers.ts";
import { sourceOf, type ValueSource } from "./origins.ts";
import { validate } from "./schema.ts";

/** Loads, merges and validates. */
export function* load<T>(
  directories: Directories,
  options: LoadOptions<T>,
  mode: Mode,
  observers?: readonly Observer[],
): Steps<{ value: T; layered: Layered }> {
  const { schema } = options;
  const layered = yield* loadLayers(directories, options, schema ? { ...mode, trace: true } : mode, observers);
  return { value: schema ? yield* validate(schema, layered.value, layered, mode.sync) : layered.value as T, layered };
}

/**
 * Loads a directory as one object: a key for each file and subdirectory. A list of directories loads as layers.
 *
 * @example
 * ```ts
 * import { loadObjectFromDirectory } from "@dirobj/directory-to-object";
 * import assert from "node:assert/strict";
 *
 * const config = await loadObjectFromDirectory<{ title: string }>("examples/configuration/config");
 * assert.equal(config.title, "Harbour reports");
 * ```
 */
export async function loadObjectFromDirectory<T = Record<string, unknown>>(
  directory: Directories,
  options: LoadOptions<T> = {},
): Promise<T> {
  return (await runAsync(load(directory, options, { sync: false }))).value;
}

/**
 * {@linkcode loadObjectFromDirectory}, blocking. An async-only reader, loader, parser or schema is an error.
 *
 * @example
 * ```ts
 * import { loadObjectFromDirectorySync } from "@dirobj/directory-to-object";
 * import assert from "node:assert/strict";
 *
 * assert.equal(loadObjectFromDirectorySync("examples/configuration/config").title, "Harbour reports");
 * ```
 */
export function loadObjectFromDirectorySync<T = Record<string, unknown>>(
  directory: Directories,
  options: LoadOptions<T> = {},
): T {
  return runSync(load(directory, options, { sync: true })).value;
}

/** A loaded value that knows where its parts came from. */
export interface ValueWithSources<T> {
  /** What {@linkcode loadObjectFromDirectory} gives. */
  readonly value: T;
  /** Where the value at a JSON Pointer is written, or `undefined` if no file gives it. */
  sourceOf(pointer: string): ValueSource | undefined;
}

/**
 * Loads a directory, and keeps the files' texts so that it can say where each value is written.
 *
 * @example
 * ```ts
 * import { loadWithSources } from "@dirobj/directory-to-object";
 * import assert from "node:assert/strict";
 *
 * const { sourceOf } = await loadWithSources("examples/configuration/config");
 * const source = sourceOf("/inputOptions/retries");
 * assert.deepEqual(source, { path: "inputOptions.json", line: 3, column: 14, overridden: [] });
 * ```
 */
export async function loadWithSources<T = Record<string, unknown>>(
  directory: Directories,
  options: LoadOptions<T> = {},
): Promise<ValueWithSources<T>> {
  const { value, layered } = await runAsync(load(directory, options, { sync: false, trace: true }));
  // A copy, so that changing the value does not change the answers.
  return {
    value: options.schema ? value : copyValue(value),
    sourceOf: (pointer) => sourceOf(layered, parsePointer(pointer)),
  };
}

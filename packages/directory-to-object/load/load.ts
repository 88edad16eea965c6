import { DirobjError } from "../errors/errors.ts";
import { runAsync, runSync, type Steps } from "../steps/steps.ts";
import type { Directories, LoadOptions } from "../types/options.ts";
import { copyValue, getOwn, isContainer, parsePointer } from "../values/values.ts";
import { keysAsWritten, noteWritten, writtenAt } from "../values/spelling.ts";
import { type Layered, type LayersMode, loadLayers } from "./layers.ts";
import { noSuchValue, sourceOf, type ValueSource } from "./origins.ts";
import { validate } from "./schema.ts";

export interface Loaded<T> {
  readonly value: T;
  readonly layered: Layered;
  /** The keys of the `at` pointer. */
  readonly keys: readonly string[];
}

/** Loads and merges the layers, selects the value at `at`, and validates it. */
export function* load<T>(directories: Directories, options: LoadOptions<T>, mode: LayersMode): Steps<Loaded<T>> {
  const { schema, at = "" } = options;
  const keys = parsePointer(at);
  const layered = yield* loadLayers(directories, options, schema || at ? { ...mode, trace: true } : mode);
  const part = keys.reduce(getOwn, layered.value);
  if (at && part === undefined) throw noSuchValue(layered, keys);
  return { value: schema ? yield* validate(schema, part, layered, mode.sync, keys) : part as T, layered, keys };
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
 * The synchronous form of {@linkcode loadObjectFromDirectory}. It fails if a reader, loader, parser or schema is async.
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

/** A loaded value, with a way to find the file and line of anything in it. */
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
  const { value, layered, keys } = await runAsync(load(directory, options, { sync: false, trace: true }));
  const result: ValueWithSources<T> = {
    // A copy, so that changing the value does not change the answers.
    value: options.schema ? value : copyValue(value),
    sourceOf: (pointer) => sourceOf(layered, [...keys, ...parsePointer(pointer)]),
  };
  // A scalar's spelling is recorded on its container.
  noteWritten(result, "value", writtenAt(keys.slice(0, -1).reduce(getOwn, layered.value), keys.at(-1) ?? ""));
  return result;
}

/**
 * Lists the keys of a directory's value, or of the value at the pointer `at`, without reading the files below them.
 *
 * @example
 * ```ts
 * import { listKeys } from "@dirobj/directory-to-object";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(await listKeys("examples/configuration/config"), ["inputOptions", "outputOptions", "title"]);
 * ```
 */
export async function listKeys(directory: Directories, options: Omit<LoadOptions, "schema"> = {}): Promise<string[]> {
  const { value } = await runAsync(load(directory, { ...options, schema: undefined }, { sync: false, keysOnly: true }));
  if (isContainer(value)) return keysAsWritten(value);
  throw new DirobjError("VALUE", options.at ?? "", "has no keys, as it is neither an object nor an array");
}

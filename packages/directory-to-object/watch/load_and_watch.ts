import type { DirobjError } from "../errors/errors.ts";
import type { ValueSource } from "../load/origins.ts";
import type { Directories } from "../types/options.ts";
import { watchDirectory, type WatchOptions } from "./watch_directory.ts";

/** Options of {@linkcode loadAndWatch}. */
export interface LiveOptions<T = unknown> extends WatchOptions<T> {
  /** Called after `current` gets a new value, with JSON Pointers to what has changed. */
  onChange?: ((value: T, changed: string[]) => void) | undefined;
  /** Called when a reload fails. `current` keeps its value. The default prints to the console. */
  onError?: ((error: DirobjError) => void) | undefined;
}

/** A value that follows its files. */
export interface LiveValue<T> {
  /** The last value that loaded. It shares unchanged objects with earlier values, so treat it as read-only. */
  readonly current: T;
  /** Why `current` is out of date, if it is. */
  readonly error: DirobjError | undefined;
  /** Where the value at a JSON Pointer in `current` is written. */
  sourceOf(pointer: string): ValueSource | undefined;
  /** Ends the watch, which until then keeps the process alive. */
  close(): Promise<void>;
}

/**
 * Loads a directory and keeps watching it. `current` always holds the last value that loaded successfully. The promise
 * rejects if the first load fails.
 *
 * @example
 * ```ts
 * import { loadAndWatch } from "@dirobj/directory-to-object/watch";
 * import assert from "node:assert/strict";
 *
 * const config = await loadAndWatch("examples/configuration/config");
 * assert.equal(config.current.title, "Harbour reports");
 * await config.close();
 * ```
 */
export async function loadAndWatch<T = Record<string, unknown>>(
  directory: Directories,
  options: LiveOptions<T> = {},
): Promise<LiveValue<T>> {
  const { onChange, onError = ({ message }) => console.error(`dirobj: ${message}`) } = options;
  const updates = watchDirectory(directory, options);
  const { value: first } = await updates.next();
  if (!first || first.error) {
    await updates.return();
    throw first?.error ?? options.signal?.reason;
  }
  let good = first;
  let error: DirobjError | undefined;

  async function follow(): Promise<void> {
    for await (const update of updates) {
      error = update.error;
      if (!update.error) good = update;
      // Call the listener in a microtask, so that an error in it is uncaught, as with any event, and the watch
      // continues.
      queueMicrotask(() => update.error ? onError(update.error) : onChange?.(update.value, update.changed));
    }
  }

  const following = follow();
  return {
    get current() {
      return good.value;
    },
    get error() {
      return error;
    },
    sourceOf: (pointer) => good.sourceOf(pointer),
    close: async () => void await Promise.all([updates.return(), following]),
  };
}

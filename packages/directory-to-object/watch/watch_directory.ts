import { DirobjError, invalidArgument, ioError } from "../errors/errors.ts";
import { isOfFiles, locationOf, toLayers } from "../load/layers.ts";
import { load, type Loaded } from "../load/load.ts";
import { sourceOf, type ValueSource } from "../load/origins.ts";
import { toPath } from "../paths/locations.ts";
import { diskReader } from "../readers/disk_reader.ts";
import { isWindows, runtimeName } from "../runtime/runtime.ts";
import { runAsync, sleep } from "../steps/steps.ts";
import type { Directories, LoadOptions } from "../types/options.ts";
import { diffValues } from "../values/diff.ts";
import { parsePointer } from "../values/values.ts";
import { Alarm } from "./alarm.ts";
import { Tracker } from "./tracker.ts";

const ROOT_POLL_MS = 250;
/** On Deno, a watcher that is opened while an old one of the same path is still closing hears nothing. */
const CLOSING_MS = 10;
/** An event is dropped within 2 ms of one like it on Bun, and within a tick of the clock on Windows. */
const LEAST_SETTLE_MS = isWindows ? 20 : runtimeName === "Bun" ? 3 : 0;

/** Options of {@linkcode watchDirectory}. `signal` ends the watch quietly. */
export interface WatchOptions<T = unknown> extends LoadOptions<T> {
  /** Milliseconds without events before a reload, so that a save in several steps is one update. Default 100. */
  settleMs?: number | undefined;
  /** Gives an update even for a change that leaves the value as it was, such as a new comment. Default `false`. */
  everyChange?: boolean | undefined;
}

/** A new value, or the reason why there is none for now. */
export type WatchUpdate<T> =
  | {
    /** The new value. It shares unchanged objects with earlier values, so treat it as read-only. */
    readonly value: T;
    /** JSON Pointers to what differs from the last value; `[""]` the first time. */
    readonly changed: string[];
    /** Where the value at a JSON Pointer is written. */
    readonly sourceOf: (pointer: string) => ValueSource | undefined;
    readonly error?: undefined;
  }
  | {
    readonly error: DirobjError;
    readonly value?: undefined;
    readonly changed?: undefined;
    readonly sourceOf?: undefined;
  };

function updateOf<T>({ value, layered, keys }: Loaded<T>, changed: string[]): WatchUpdate<T> {
  const frozen = { value: layered.value, roots: layered.roots.map((root) => root.frozen()) };
  const locate = (pointer: string): ValueSource | undefined => sourceOf(frozen, [...keys, ...parsePointer(pointer)]);
  // Not enumerable, so that an update compares and prints as plain data.
  return Object.defineProperty({ value, changed }, "sourceOf", { value: locate }) as WatchUpdate<T>;
}

async function* updates<T>(
  directories: Directories,
  options: WatchOptions<T>,
  stop: AbortController,
): AsyncGenerator<WatchUpdate<T>, void> {
  const { settleMs = 100 } = options;
  const layers = toLayers(directories);
  if (!(settleMs >= 0)) throw invalidArgument("settleMs", "0 or more");
  if (options.signal?.aborted) return;
  const { signal } = stop;
  const loadOptions = { ...options, signal, loaders: options.loaders && [...options.loaders] };
  const alarm = new Alarm(Math.max(settleMs, LEAST_SETTLE_MS));
  // Only layers on disk are watched. The other layers are reloaded whenever one of these changes.
  const observers = layers.map((layer) =>
    isOfFiles(layer) && (layer.fileSystemReader ?? options.fileSystemReader ?? diskReader) === diskReader
      ? new Tracker(toPath(locationOf(layer)), () => alarm.ring())
      : undefined
  );
  const trackers = observers.filter((tracker) => tracker !== undefined);
  const poll = setInterval(() => {
    if (!alarm.isRinging && trackers.some((tracker) => tracker.hasRootChanged)) alarm.ring();
  }, ROOT_POLL_MS);
  const abort = (): void => stop.abort();
  options.signal?.addEventListener("abort", abort);
  // Not in `finally`: a consumer that aborts may never ask for another update.
  signal.addEventListener("abort", () => {
    options.signal?.removeEventListener("abort", abort);
    clearInterval(poll);
    alarm.close();
    for (const tracker of trackers) tracker.close();
  });

  async function refresh(trustCache: boolean): Promise<Loaded<T> | { error: DirobjError }> {
    try {
      if (!trustCache) { for (const tracker of trackers) tracker.forgetAll(); }
      if (trackers.filter((tracker) => tracker.absorbEvents()).length > 0) await sleep(CLOSING_MS);
      return await runAsync(
        load(Array.isArray(directories) ? layers : directories, loadOptions, { sync: false, trace: true, observers }),
      );
    } catch (error) {
      if (error instanceof DirobjError && error.code === "INVALID_ARGUMENT") throw error;
      return { error: ioError(error, "load", "") };
    } finally {
      for (const tracker of trackers) tracker.prune();
    }
  }

  let last: { value: T } | undefined;
  let lastError: string | undefined;
  try {
    for (let disturbances = 0; !signal.aborted; await alarm.settled()) {
      const isFresh = !last && !lastError || disturbances >= 2;
      const outcome = await refresh(!isFresh);
      // Lets late events in. If any came, what was reused may be older than what was read.
      await sleep(0);
      await sleep(0);
      if (signal.aborted) return;
      disturbances = alarm.isRinging && !isFresh ? disturbances + 1 : 0;
      if (disturbances > 0) continue;
      if ("error" in outcome) {
        if (outcome.error.message !== lastError || options.everyChange) yield { error: outcome.error };
        lastError = outcome.error.message;
        continue;
      }
      const changed = last ? diffValues(last.value, outcome.value).map(({ pointer }) => pointer) : [""];
      const isNews = changed.length > 0 || lastError !== undefined || options.everyChange;
      [last, lastError] = [{ value: outcome.value }, undefined];
      if (isNews) yield updateOf(outcome, changed);
    }
  } finally {
    stop.abort();
  }
}

/**
 * Gives a directory's value now, and again after each change. A load that fails gives `{ error }`, and the watch
 * goes on. `break`, or the `signal`, ends it.
 *
 * @example
 * ```ts
 * import { watchDirectory } from "@dirobj/directory-to-object/watch";
 * import assert from "node:assert/strict";
 *
 * for await (const { value } of watchDirectory("examples/configuration/config")) {
 *   assert.equal(value?.title, "Harbour reports");
 *   break;
 * }
 * ```
 */
export function watchDirectory<T = Record<string, unknown>>(
  directory: Directories,
  options: WatchOptions<T> = {},
): AsyncGenerator<WatchUpdate<T>, void> {
  const stop = new AbortController();
  const generator = updates(directory, options, stop);
  const finish = generator.return.bind(generator);
  // A generator's own `return` would queue behind a `next` that is waiting for a change.
  generator.return = (value) => {
    stop.abort();
    return finish(value);
  };
  return generator;
}

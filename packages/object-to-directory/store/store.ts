import { invalidArgument, type Location, runAsync, runSync, type Steps } from "@dirobj/directory-to-object/internal";
import { Handlers } from "../handlers/builder.ts";
import { toFluent, toHandler } from "../handlers/fluent.ts";
import type { Handler, Writers } from "../plan/handler.ts";
import type { ValueStorageHandler } from "../types/handler.ts";
import type { StoreReport, ValueStorageHandlerOptions } from "../types/options.ts";
import { applyToJson, checkRoot } from "../values/normalize.ts";
import { runStore } from "../writers/run.ts";

/** The third argument of a store: a list of handlers, a single handler, or the options. */
export type HandlersOrOptions = Iterable<ValueStorageHandler> | ValueStorageHandler | ValueStorageHandlerOptions;

/**
 * The writers for the directories: those of the first built-in handler, if every built-in handler has custom writers.
 */
function sharedWriters(handlers: readonly Handler[]): Writers | undefined {
  const builtIn = handlers.filter((handler) => !handler.doesOwnIo);
  return builtIn.every((handler) => handler.writers) ? builtIn[0]?.writers : undefined;
}

function* store(
  destination: Location,
  given: unknown,
  third: HandlersOrOptions | undefined,
  fourth: ValueStorageHandlerOptions | undefined,
  sync: boolean,
): Steps<StoreReport> {
  if (typeof (third ?? {}) !== "object") throw invalidArgument("handlers", "a list of handlers");
  const listed = third && (Symbol.iterator in third ? third : "storeValue" in third ? [third] : undefined);
  const handlers = Array.from(listed ?? [Handlers.auto()], toHandler);
  const options = { ...(listed ? {} : third), ...fourth };
  const value = checkRoot(applyToJson(given, ""));
  const [first] = handlers;
  return yield* runStore({
    path: "",
    destination,
    value,
    options,
    sync,
    writers: sharedWriters(handlers),
    outputOf: (root) => first?.rootOutput?.(root) ?? { kind: "directory", handlers },
    expose: toFluent,
  });
}

/**
 * Stores an object or an array as a directory. The store is all or nothing, and touches only the files that must
 * change. Without handlers it uses `Handlers.auto()`, and the options may then be the third argument.
 *
 * @example
 * ```ts
 * import { storeObjectToDirectory } from "@dirobj/object-to-directory";
 * import assert from "node:assert/strict";
 *
 * const report = await storeObjectToDirectory("harbour", { port: 80, title: "Harbour" }, { dryRun: true });
 * assert.deepEqual(report.created, ["port.json", "title.txt"]);
 * ```
 */
export function storeObjectToDirectory(
  destination: string | URL,
  value: unknown,
  handlers?: HandlersOrOptions,
  options?: ValueStorageHandlerOptions,
): Promise<StoreReport> {
  return runAsync(store(destination, value, handlers, options, false));
}

/**
 * The synchronous form of {@linkcode storeObjectToDirectory}. A writer, handler or serializer that is async is an
 * error.
 *
 * @example
 * ```ts
 * import { storeObjectToDirectorySync } from "@dirobj/object-to-directory";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(storeObjectToDirectorySync("harbour", { port: 80 }, { dryRun: true }).created, ["port.json"]);
 * ```
 */
export function storeObjectToDirectorySync(
  destination: string | URL,
  value: unknown,
  handlers?: HandlersOrOptions,
  options?: ValueStorageHandlerOptions,
): StoreReport {
  return runSync(store(destination, value, handlers, options, true));
}

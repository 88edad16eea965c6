// Converts between the public handlers and the internal `Handler` that the planner uses.
import {
  invalidArgument,
  type Location,
  matchEvery,
  matchSome,
  type PathTest,
  runAsync,
  shared,
} from "@dirobj/directory-to-object/internal";
import type { Handler } from "../plan/handler.ts";
import { Placement } from "../plan/placement.ts";
import type { FluentHandler, ValueStorageHandler } from "../types/handler.ts";
import type { ValueStorageHandlerOptions } from "../types/options.ts";
import { isObject } from "../values/normalize.ts";
import { withExtension, writeData } from "../writers/custom_target.ts";
import { resolveWriters, runStore } from "../writers/run.ts";

const builtIn = shared("handlers", () => new WeakMap<object, Handler>());

export function toHandler(custom: ValueStorageHandler): Handler {
  const known = builtIn.get(custom);
  if (known) return known;
  if (typeof custom?.canStoreValue !== "function" || typeof custom.storeValue !== "function") {
    throw invalidArgument("handlers", "a list of handlers, such as [Handlers.jsonFile()]");
  }
  return {
    name: custom.name,
    extensions: [],
    doesOwnIo: true,
    accepts: (placement) => custom.canStoreValue(placement.path, placement.url, placement.value),
    output: () => ({ kind: "custom", handler: custom }),
  };
}

async function storeAlone(
  handler: Handler,
  path: string,
  destination: Location,
  value: unknown,
  given: ValueStorageHandlerOptions | undefined,
): Promise<void> {
  const options = given ?? {};
  options.signal?.throwIfAborted();
  const placement = Placement.root(path, destination, value);
  const output = handler.output(placement);
  const { writers } = handler;
  if (output.kind === "custom") {
    return await output.handler.storeValue(path, placement.url, value, handler.isLiteral ? given : options);
  }
  if (output.kind === "directory") {
    const request = { path, destination, value: placement.value, writers, options, sync: false, expose: toFluent };
    await runAsync(runStore({ ...request, isLiteral: output.isLiteral, outputOf: () => output }, output.defaults));
    return;
  }
  const { data } = await output.render(placement);
  const url = withExtension(placement.url, output.extension);
  if (!options.dryRun) await writeData(resolveWriters(writers, options)[0], url, data, options);
}

export function toFluent(handler: Handler): FluentHandler {
  const narrow = (condition: (placement: Placement) => boolean, paths = handler.paths): FluentHandler =>
    toFluent({
      ...handler,
      paths,
      rootOutput: undefined,
      accepts: (placement) => handler.accepts(placement) && condition(placement),
    });
  function whenPath(given: Iterable<string>, compile: (globs: readonly string[]) => PathTest): FluentHandler {
    const [globs, earlier] = [[...given], handler.paths];
    const test = compile(globs);
    const matches: PathTest = earlier ? (path) => earlier.matches(path) && test(path) : test;
    return narrow((placement) => test(placement.path), { globs: [...earlier?.globs ?? [], ...globs], matches });
  }
  const fluent: FluentHandler = {
    name: handler.name,
    canStoreValue: (path, url, value) => handler.accepts(Placement.root(path, url, value)),
    storeValue: (path, destination, value, options) => storeAlone(handler, path, destination, value, options),
    withName: (name) => toFluent({ ...handler, name }),
    when: (predicate) => narrow((placement) => predicate(placement.path, placement.url, placement.value)),
    whenPathMatches: (glob) => whenPath([glob], matchSome),
    whenPathMatchesEvery: (globs) => whenPath(globs, matchEvery),
    whenPathMatchesSome: (globs) => whenPath(globs, matchSome),
    whenIsArray: () => narrow(({ value }) => Array.isArray(value)),
    whenIsObject: () => narrow(({ value }) => isObject(value)),
    // deno-lint-ignore valid-typeof -- the caller names the type
    whenIsTypeOf: (type) => narrow(({ value }) => typeof value === type),
    whenIsInstanceOf: (type) => narrow(({ value }) => value instanceof type),
  };
  builtIn.set(fluent, handler);
  return Object.freeze(fluent);
}

/**
 * Gives a handler of your own the fluent methods. A fluent handler is returned as it is.
 *
 * @example
 * ```ts
 * import { makeFluent } from "@dirobj/object-to-directory/utility";
 * import assert from "node:assert/strict";
 *
 * const discard = makeFluent({ name: "discard", canStoreValue: () => true, storeValue: () => Promise.resolve() });
 * assert(!discard.whenPathMatches("/cache").canStoreValue("/title", new URL("file:///title"), "Harbour"));
 * ```
 */
export function makeFluent(handler: ValueStorageHandler): FluentHandler {
  return builtIn.has(handler) ? handler as FluentHandler : toFluent(toHandler(handler));
}

// Converts between the public loaders and the walker's internal `Loader`.
import { DirobjError, invalidArgument } from "../errors/errors.ts";
import { describeUnrooted, matchEvery, matchSome, type PathTest } from "../paths/globs.ts";
import { displayLocation, type Location, splitPath, toUrl } from "../paths/locations.ts";
import { diskReader } from "../readers/disk_reader.ts";
import { shared } from "../runtime/shared.ts";
import { asyncOnly, continueAsync, runAsync, type Steps, wait } from "../steps/steps.ts";
import type { FluentLoader, ValueLoader } from "../types/loader.ts";
import type { ValueLoaderOptions } from "../types/options.ts";
import type { DirectoryEntryInContext } from "../types/reader.ts";
import { embedFileUrl } from "../walk/assemble.ts";
import { type Anchor, Entry } from "../walk/entry.ts";
import { Loader } from "../walk/loader.ts";
import type { Scope } from "../walk/scope.ts";
import { loadTree, throwProblems } from "../walk/tree.ts";
import { loadWith } from "../walk/walk.ts";

const builtIn = shared("loaders", () => new WeakMap<object, Loader>());

/** The load that each public entry belongs to, so that a loader which wraps ours keeps that load's limits and root. */
const handedOut = shared("entries", () => new WeakMap<DirectoryEntryInContext, { entry: Entry; scope: Scope }>());

function exposeEntry({ name, type, url, relativePath }: Entry): DirectoryEntryInContext {
  return { name, type, url, relativePath };
}

function anchorOf({ url, relativePath = "", type, name }: DirectoryEntryInContext): Anchor {
  return { location: url, relativePath, path: relativePath.replace(/^\//, "") || (type === "file" ? name : "") };
}

function adoptEntry(entry: DirectoryEntryInContext): Entry {
  return new Entry(entry.name, entry.type, undefined, anchorOf(entry));
}

export function toLoader(custom: ValueLoader<unknown>): Loader {
  const known = builtIn.get(custom);
  if (known) return known;
  if ([custom?.canLoadValue, custom?.computeKey, custom?.loadValue].some((method) => typeof method !== "function")) {
    throw invalidArgument("loaders", "a list of loaders, such as [Loaders.jsonFile()]");
  }
  return new Loader({
    name: custom.name,
    custom,
    conditions: [(entry) => custom.canLoadValue(exposeEntry(entry))],
    computeStem: (entry) => custom.computeKey(exposeEntry(entry)),
    *load(entry, scope) {
      if (scope.run.mode.sync) throw asyncOnly(entry.path, `the loader "${custom.name}"`);
      const exposed = exposeEntry(entry);
      if (scope.isLiteral) return yield* wait(custom.loadValue(exposed, scope.options));
      handedOut.set(exposed, { entry, scope });
      return yield* wait(custom.loadValue(exposed, { ...scope.options, fileSystemReader: scope.reader }));
    },
  });
}

/** Calls a user's loader directly, without opening the location, which need not exist on any disk. */
async function callAlone(
  { reader, parts: { custom, isLiteral } }: Loader,
  entry: DirectoryEntryInContext,
  options: ValueLoaderOptions | undefined,
): Promise<unknown> {
  if (isLiteral) return await custom!.loadValue(entry, reader ? { ...options, fileSystemReader: reader } : options);
  options?.signal?.throwIfAborted();
  const given = { ...options, fileSystemReader: reader ?? options?.fileSystemReader ?? diskReader };
  const value = await custom!.loadValue(entry, given);
  return (entry.type === "directory" ? value : embedFileUrl(value, entry, given)) ?? null;
}

async function loadAlone(
  loader: Loader,
  entry: DirectoryEntryInContext,
  anchor: Anchor,
  given: ValueLoaderOptions | undefined,
): Promise<unknown> {
  const { custom, isLiteral, reader } = loader.parts;
  if (custom) return await callAlone(loader, entry, given);
  const options = { ...given, ...isLiteral && reader && { fileSystemReader: reader } };
  const type = entry.type === "directory" ? "directory" : "file";
  return (await runAsync(loadTree(loader, anchor, type, options, { sync: false }))).value ?? null;
}

function* loadWithin(loader: Loader, entry: Entry, outer: Scope, options: ValueLoaderOptions): Steps<unknown> {
  const scope = outer.with({ options, problems: [] });
  const value = yield* loadWith(loader, entry.twin(), scope, loader.reader ?? options.fileSystemReader);
  throwProblems(scope.problems);
  return value ?? null;
}

export function toFluent<T>(loader: Loader): FluentLoader<T> {
  function whenPath(given: Iterable<string>, compile: (globs: readonly string[]) => PathTest): FluentLoader<T> {
    const globs = [...given];
    const test = compile(globs);
    const warning = loader.parts.warning ?? describeUnrooted(globs);
    return toFluent(loader.when((entry) => test(entry.relativePath)).with({ warning }));
  }
  async function loadAt(location: Location, type: "file" | "directory", options?: ValueLoaderOptions): Promise<T> {
    const shown = displayLocation(location);
    const name = splitPath(shown.replace(/\/$/, ""))[1];
    const entry = { name, type, url: toUrl(location), relativePath: "" };
    if (loader.parts.isLiteral && !await loader.accepts(adoptEntry(entry))) {
      throw new DirobjError("NO_LOADER", shown, `the loader "${loader.name}" does not take this ${type}`);
    }
    return await loadAlone(
      loader,
      entry,
      { location, path: type === "file" ? shown : "", relativePath: "" },
      options,
    ) as T;
  }
  const fluent: FluentLoader<T> = {
    name: loader.name,
    canLoadValue: (entry) => loader.accepts(adoptEntry(entry)) as boolean | Promise<boolean>,
    computeKey(entry) {
      const stem = loader.stemOf(adoptEntry(entry));
      return stem === undefined ? undefined : loader.rekey(stem);
    },
    async loadValue(entry, options) {
      const within = handedOut.get(entry);
      if (within) {
        return await continueAsync(
          loadWithin(loader, within.entry, within.scope, options ?? within.scope.options),
        ) as T;
      }
      return await loadAlone(loader, entry, anchorOf(entry), options) as T;
    },
    withName: (name) => toFluent(loader.with({ name })),
    withFileSystemReader: (reader) => toFluent(loader.with({ reader })),
    withKeyComputation: (compute) =>
      toFluent(loader.with({
        rekey(stem) {
          const key = loader.rekey(stem);
          return key === undefined ? undefined : compute(key);
        },
      })),
    when: (predicate) => toFluent(loader.when((entry) => predicate(exposeEntry(entry)))),
    whenExtensionIs: (extension) => toFluent(loader.whenExtensionIsOneOf([extension])),
    whenExtensionIsOneOf: (extensions) => toFluent(loader.whenExtensionIsOneOf([...extensions])),
    whenPathMatches: (glob) => whenPath([glob], matchSome),
    whenPathMatchesEvery: (globs) => whenPath(globs, matchEvery),
    whenPathMatchesSome: (globs) => whenPath(globs, matchSome),
    loadDirectory: (directory, options) => loadAt(directory, "directory", options),
    loadFile: (file, options) => loadAt(file, "file", options),
  };
  builtIn.set(fluent, loader);
  return Object.freeze(fluent);
}

/**
 * Gives a loader of your own the fluent methods. A fluent loader is returned as it is.
 *
 * @example
 * ```ts
 * import { makeFluent } from "@dirobj/directory-to-object/utility";
 * import assert from "node:assert/strict";
 *
 * const links = makeFluent({
 *   name: "link to a picture",
 *   canLoadValue: (entry) => entry.type === "file",
 *   computeKey: (entry) => entry.name,
 *   loadValue: (entry) => Promise.resolve(entry.url.href),
 * }).whenExtensionIs(".png");
 * assert.equal(makeFluent(links), links);
 * ```
 */
export function makeFluent<T>(loader: ValueLoader<T>): FluentLoader<T> {
  return builtIn.has(loader) ? loader as FluentLoader<T> : toFluent(toLoader(loader));
}

// The loader of a layer's root, which the tree's own settings have a say in.
import { DirobjError } from "../errors/errors.ts";
import { SETTINGS_NAME } from "../layout/names.ts";
import { defaultLoaders } from "../loaders/builder.ts";
import { toLoader } from "../loaders/fluent.ts";
import type { PathTest } from "../paths/globs.ts";
import { type Steps, wait, waitFor } from "../steps/steps.ts";
import type { ValueLoader } from "../types/loader.ts";
import type { LoadOptions, ValueLoaderOptions } from "../types/options.ts";
import { Entry } from "../walk/entry.ts";
import { resolveLink } from "../walk/links.ts";
import { Loader } from "../walk/loader.ts";
import { listDirectory, readText } from "../walk/read.ts";
import type { Scope } from "../walk/scope.ts";
import { newDirectoryLoader } from "../walk/walk.ts";

/** What a tree's settings make of a load. */
export interface Configuration {
  readonly loaders: readonly Loader[];
  readonly options: ValueLoaderOptions;
  readonly reveals: PathTest | undefined;
  /** Whether the tree is a split document. */
  readonly isDocument: boolean;
}

/** `text` is that of the settings file, if there is one. */
export type Configure = (
  file: { readonly text: string | undefined; readonly path: string },
  loaders: readonly Loader[],
  options: ValueLoaderOptions,
) => Configuration;

/** The key under which `withSettings` puts a `Configure` into options. The main entry point so needs no parser. */
export const CONFIGURE: unique symbol = Symbol.for("dirobj settings");

function* readSettings(root: Entry, scope: Scope): Steps<{ text: string | undefined; path: string }> {
  const listing = yield* listDirectory(root, scope);
  try {
    const listed = listing.entries.find(({ name }) => name === SETTINGS_NAME);
    const file = new Entry(SETTINGS_NAME, listed?.type === "file" ? "file" : "other", root, listed?.url);
    const problem = listed?.type === "link" ? resolveLink(file, scope) : undefined;
    if (problem) throw problem;
    if (listed && file.type !== "file") throw new DirobjError("SETTINGS", file.path, "must be a regular file");
    return { text: listed && (yield* wait(readText(file, scope))).text, path: file.path };
  } finally {
    yield* wait(listing.dispose?.());
  }
}

function warnIfNothingLoaded(scope: Scope): void {
  const { filesFound, skippedData } = scope.run;
  if (filesFound > 0 || skippedData === undefined || scope.options.onSkip || scope.run.mode.observer) return;
  const reason =
    'was skipped and nothing was loaded, as only .txt and .json are by default; set "loaders" to allLoaders, ' +
    "from @dirobj/directory-to-object/formats";
  scope.warn("NO_LOADER", { path: skippedData }, reason);
}

export function newRootLoaders(
  given: Iterable<ValueLoader<unknown>> | undefined,
  call: LoadOptions,
): Record<"directory" | "file", Loader> {
  const name = "directory as object";
  const loaders = Array.from(given ?? defaultLoaders, toLoader);
  const configure = (call as { [CONFIGURE]?: Configure })[CONFIGURE];
  const walk = (chosen: readonly Loader[], root: Entry, scope: Scope): Steps<unknown> =>
    newDirectoryLoader({ name, loaders: chosen, asArray: false, defaults: undefined }).load(root, scope);

  function* load(root: Entry, scope: Scope): Steps<unknown> {
    if (!configure) {
      const value = yield* walk(loaders, root, scope);
      if (!given && !scope.options.strict) warnIfNothingLoaded(scope);
      return value;
    }
    // A watch must hear of the mend, even if the settings are broken now.
    scope.run.mode.observer?.visit(root);
    const file = yield* readSettings(root, scope);
    if (file.text !== root.settings?.text) root.contents = undefined;
    const { loaders: chosen, options, reveals, isDocument } = configure(file, loaders, scope.options);
    root.settings = { text: file.text, options, isDocument };
    return yield* walk(chosen, root, scope.with({ options, reveals }));
  }

  function* loadFile(file: Entry, scope: Scope): Steps<unknown> {
    scope.run.mode.observer?.visit(file);
    const settled = configure?.({ text: undefined, path: "" }, loaders, scope.options) ??
      { loaders, options: scope.options };
    // Globs are over paths that start with a slash.
    const named = new Entry(file.name, "file", undefined, {
      location: file.url,
      path: file.path,
      relativePath: `/${file.name}`,
    });
    for (const loader of settled.loaders) {
      if (
        !(yield* waitFor(
          loader.accepts(named),
          scope.run.mode.sync,
          file.path,
          `a condition of the loader "${loader.name}"`,
        ))
      ) continue;
      file.loader = loader;
      return yield* loader.load(file, scope.with({ options: settled.options }));
    }
    throw new DirobjError("NO_LOADER", file.path, "no loader takes this file; add one");
  }
  return {
    directory: new Loader({ name, type: "directory", load }),
    file: new Loader({ name: "file", type: "file", load: loadFile }),
  };
}

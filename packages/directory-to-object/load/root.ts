// Makes the loader for a layer's root, taking the tree's `.dirobj.json` files into account.
import { DirobjError } from "../errors/errors.ts";
import { defaultLoaders } from "../loaders/builder.ts";
import { toLoader } from "../loaders/fluent.ts";
import { type Steps, waitFor } from "../steps/steps.ts";
import type { ValueLoader } from "../types/loader.ts";
import type { LoadOptions } from "../types/options.ts";
import type { Configuration, SettingsFile } from "../walk/configuration.ts";
import { Entry } from "../walk/entry.ts";
import { Loader } from "../walk/loader.ts";
import type { Scope } from "../walk/scope.ts";
import { newDirectoryLoader } from "../walk/walk.ts";
import { FORMATS_ENTRY, warnOfSkippedData } from "./skipped_data.ts";

/** What `withSettings` adds to the options of a load. */
export interface Configure {
  /** The caller's settings, which stay if the options pass through `withSettings` again. */
  readonly overrides: object;
  /** The configuration before any settings file is read. */
  start(loaders: readonly Loader[]): Configuration;
  filesAbove(root: Entry, scope: Scope): Steps<SettingsFile[]>;
  /** Whether these are the loaders of a caller who named none. */
  isDefault(loaders: readonly Loader[]): boolean;
}

/** The option key that holds a `Configure`. Passing it as an option keeps the parsers out of the main entry point. */
export const CONFIGURE: unique symbol = Symbol.for("dirobj settings");

function* firstToAccept(loaders: readonly Loader[], file: Entry, sync: boolean): Steps<Loader | undefined> {
  // Globs are over paths that start with a slash.
  const anchor = { location: file.url, path: file.path, relativePath: `/${file.name}` };
  const named = new Entry(file.name, "file", undefined, anchor);
  for (const loader of loaders) {
    if (yield* waitFor(loader.accepts(named), sync, file.path, `a condition of the loader "${loader.name}"`)) {
      return loader;
    }
  }
  return undefined;
}

interface RootLoaders extends Record<"directory" | "file", Loader> {
  /** After a load: the settings of the split that the root is inside, if any. */
  splitAbove(): SettingsFile | undefined;
}

export function newRootLoaders(
  given: Iterable<ValueLoader<unknown>> | undefined,
  call: LoadOptions,
): RootLoaders {
  const name = "directory as object";
  const loaders = Array.from(given ?? defaultLoaders, toLoader);
  const configure = (call as { [CONFIGURE]?: Configure })[CONFIGURE];
  const walker = newDirectoryLoader({ name, loaders, asArray: false, defaults: undefined, followsSettings: true });

  let splitAbove: SettingsFile | undefined;

  function* configured(root: Entry, scope: Scope): Steps<Scope> {
    if (!configure) return scope;
    let configuration = configure.start(loaders);
    for (const file of yield* configure.filesAbove(root, scope)) {
      configuration = configuration.within(file);
      if (configuration.startsDocument) splitAbove = file;
    }
    return scope.with({ configuration });
  }

  function* load(root: Entry, scope: Scope): Steps<unknown> {
    // Watch the root first, so that a watch continues even if the settings above it are broken.
    scope.run.mode.observer?.visit(root);
    const value = yield* walker.load(root, yield* configured(root, scope));
    if (configure ? configure.isDefault(loaders) : !given) warnOfSkippedData(scope, configure !== undefined);
    return value;
  }

  function* loadFile(file: Entry, outer: Scope): Steps<unknown> {
    outer.run.mode.observer?.visit(file);
    const scope = yield* configured(file, outer);
    file.configuration = scope.configuration;
    file.loader = (yield* firstToAccept(scope.configuration?.loaders ?? loaders, file, scope.run.mode.sync)) ??
      scope.configuration?.loaderByExtension(file.name);
    if (file.loader) return yield* file.loader.load(file, scope);
    const mend = configure || given ? "add one" : `pass withSettings(), from ${FORMATS_ENTRY}`;
    throw new DirobjError("NO_LOADER", file.path, `no loader takes this file; ${mend}`);
  }

  return {
    directory: new Loader({ name, type: "directory", load }),
    file: new Loader({ name: "file", type: "file", load: loadFile }),
    splitAbove: () => splitAbove,
  };
}

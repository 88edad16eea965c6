// The one walker, which every way of loading drives.
import { ioError } from "../errors/errors.ts";
import { mount, newCustomSource } from "../readers/custom_source.ts";
import { diskReader } from "../readers/disk_reader.ts";
import type { Listing, Mount } from "../readers/source.ts";
import { forEachConcurrently } from "../steps/concurrency.ts";
import { atDepth, sliceIsOver, type Steps, wait } from "../steps/steps.ts";
import type { ValueLoaderOptions } from "../types/options.ts";
import type { FileSystemReader } from "../types/reader.ts";
import { mayShareAnchors, noteNeedForAnchors, resolveAliases } from "./anchors.ts";
import { assemble, contributes, embedFileUrl } from "./assemble.ts";
import type { Contents, Entry } from "./entry.ts";
import { Loader } from "./loader.ts";
import { listDirectory } from "./read.ts";
import { mergeOptions, type Scope } from "./scope.ts";
import { checkLinks, readSettings, selectChildren } from "./select.ts";
import { loadInFocus } from "./focus.ts";

/** Loads an entry through a different reader from its directory's. */
function* loadThrough(reader: FileSystemReader, entry: Entry, loader: Loader, scope: Scope): Steps<unknown> {
  const { options, budget, run } = scope;
  const type = entry.type === "directory" ? "directory" : "file";
  let opened: Mount;
  try {
    opened = yield* mount(reader, { location: entry.url, type, options, budget, sync: run.mode.sync });
  } catch (error) {
    throw ioError(error, "read", entry.path);
  }
  try {
    entry.place = opened.root;
    return yield* loader.load(entry, scope.through(reader, { source: opened.source, root: opened.root }));
  } finally {
    yield* wait(opened.close?.());
  }
}

/** The loader's fixed reader. Failing that, its builder's reader, unless the call or an outer loader names a reader. */
function readerOf(loader: Loader, { options, reader }: Scope): FileSystemReader | undefined {
  return loader.reader ??
    (options.fileSystemReader || reader !== diskReader ? undefined : loader.parts.defaults?.fileSystemReader);
}

export function loadWith(loader: Loader, entry: Entry, scope: Scope, reader = readerOf(loader, scope)): Steps<unknown> {
  return reader && reader !== scope.reader ? loadThrough(reader, entry, loader, scope) : loader.load(entry, scope);
}

function* loadChild(entry: Entry, scope: Scope): Steps<void> {
  const { options, run, problems } = scope;
  options.signal?.throwIfAborted();
  const problemCount = problems.length;
  if (entry.isLink) run.mode.observer?.visit(entry);
  if (entry.type === "directory") {
    // Not caught: the directory reports its own problems, and what it throws ends the load.
    entry.value = yield* atDepth(entry.depth, loadWith(entry.loader!, entry, scope));
    entry.isLoaded = problems.length === problemCount;
    return;
  }
  try {
    entry.value = embedFileUrl(yield* loadWith(entry.loader!, entry, scope), entry, options);
    entry.isLoaded = true;
  } catch (error) {
    scope.report(error);
  }
  options.onProgress?.({ phase: "read", path: entry.path, done: ++run.filesRead, total: run.filesFound });
}

function* loadChildren(children: readonly Entry[], scope: Scope): Steps<void> {
  const pending = scope.run.mode.observer ? children.filter((child) => !child.isLoaded) : children;
  for (const child of pending) if (child.type !== "directory") scope.run.filesFound++;
  if (scope.source.waits && !scope.isLiteral) {
    return yield* wait(forEachConcurrently(pending, scope.run.concurrency, (child) => loadChild(child, scope)));
  }
  for (const child of pending) {
    yield* loadChild(child, scope);
    if (sliceIsOver()) yield 0;
  }
}

/** After a directory is listed again, reuses the unchanged entries and their loaded values. */
function keepUnchanged(contents: Contents, previous: Contents): void {
  const before = new Map(previous.children.map((child) => [child.name, child]));
  contents.children = contents.children.map((child) => {
    const old = before.get(child.name);
    const isSame = old?.place === child.place && old.type === child.type && old.isLink === child.isLink &&
      old.key === child.key &&
      old.notes?.text === child.notes?.text && old.notes?.lines === child.notes?.lines;
    if (!isSame) return child;
    old.notes = child.notes;
    old.problem = child.problem;
    if (child.type === "directory") old.mayBeLeftover = child.mayBeLeftover === true;
    return old;
  });
}

export interface DirectoryRecipe {
  readonly name: string;
  readonly loaders: readonly Loader[];
  readonly asArray: boolean;
  readonly defaults: ValueLoaderOptions | undefined;
  /** Whether each directory's configuration, in a load that has one, takes the place of `loaders`. */
  readonly followsSettings?: boolean;
}

function underSettingsOf({ configuration }: Entry, scope: Scope): Scope {
  return !configuration || configuration === scope.configuration ? scope : scope.with({ configuration });
}

export function newDirectoryLoader({ name, loaders, asArray, defaults, followsSettings }: DirectoryRecipe): Loader {
  const enclosing = new Loader({ name, type: "directory", load: walk });

  function* walk(directory: Entry, outer: Scope): Steps<unknown> {
    const { mode } = outer.run;
    const { contents: previous, focus, settingsText } = directory;
    const contents: Contents = previous?.isCurrent
      ? previous
      : { path: directory.path, children: [], isCurrent: false, givesNothing: false };
    const problemCount = outer.problems.length;
    let scope = outer;
    let listing: Listing | undefined;
    try {
      if (contents === previous) scope = underSettingsOf(directory, scope);
      else {
        scope.budget.checkDepth(directory.depth, directory.path);
        directory.pinPlace();
        directory.contents = contents;
        mode.observer?.visit(directory);
        try {
          listing = yield* listDirectory(directory, scope);
          if (listing.inner) {
            scope = scope.through(listing.inner, {
              source: newCustomSource(listing.inner, scope.options, scope.isLiteral),
            });
          }
          if (followsSettings) yield* readSettings(listing, directory, scope);
          scope = underSettingsOf(directory, scope);
          const chosen = directory.configuration?.loaders ?? loaders;
          yield* selectChildren(listing, directory, contents, chosen, enclosing, scope);
        } catch (error) {
          scope.report(error);
        }
        if (!focus) yield* checkLinks(contents.children, scope);
        if (previous && directory.settingsText === settingsText) keepUnchanged(contents, previous);
        contents.isCurrent = scope.problems.length === problemCount;
      }
      const isArray = contents.isArray = asArray || contents.manifest?.isArray === true;
      if (!outer.sharesAnchors && mayShareAnchors(directory)) scope = scope.with({ sharesAnchors: true });
      yield* focus
        ? loadInFocus(focus, { contents, isArray, scope }, loadChildren)
        : loadChildren(contents.children, scope);
      contents.givesNothing = (contents.manifest?.lines.size ?? 1) > 0 &&
        contents.children.every((child) => !contributes(child) || child.contents?.givesNothing);
      if (scope.sharesAnchors) noteNeedForAnchors(contents);
      if (contents.needsAnchors) {
        // The top of the split assembles this directory, once it knows every anchor.
        if (outer.sharesAnchors || scope.problems.length > problemCount) return isArray ? [] : {};
        yield* resolveAliases(directory, scope, loadChildren);
      }
      return yield* assemble(directory, scope);
    } finally {
      if (!mode.trace && !mode.observer && !outer.sharesAnchors) contents.children = [];
      yield* wait(listing?.dispose?.());
    }
  }

  return enclosing.with({
    defaults,
    load(directory, outer) {
      const scope = defaults ? outer.with({ options: mergeOptions(defaults, outer.options) }) : outer;
      for (const { parts: { warning } } of directory.contents || scope.isLiteral ? [] : loaders) {
        if (warning) scope.warnOnce("NO_LOADER", { path: directory.path }, warning);
      }
      return walk(directory, scope);
    },
  });
}

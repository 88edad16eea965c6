import { localDisk } from "../disk/local_disk.ts";
import { type DirobjError, ioError, printWarning, throwAll } from "../errors/errors.ts";
import { Budget } from "../errors/limits.ts";
import { compareNatural } from "../layout/order.ts";
import { displayLocation, splitPath, toUrl } from "../paths/locations.ts";
import { mount, newCustomSource } from "../readers/custom_source.ts";
import { diskReader } from "../readers/disk_reader.ts";
import type { Mount, Source } from "../readers/source.ts";
import { type Steps, wait } from "../steps/steps.ts";
import type { ValueLoaderOptions } from "../types/options.ts";
import { embedFileUrl } from "./assemble.ts";
import { readConsistently } from "./consistency.ts";
import { type Anchor, Entry } from "./entry.ts";
import type { Loader } from "./loader.ts";
import { mergeOptions, type Mode, Run, Scope } from "./scope.ts";

export function throwProblems(problems: DirobjError[]): void {
  throwAll(problems.sort((a, b) => compareNatural(a.path, b.path)));
}

/** Opens a location and loads it whole. The root entry that it returns holds the value. */
export function* loadTree(
  loader: Loader,
  anchor: Anchor,
  type: "file" | "directory",
  callOptions: ValueLoaderOptions,
  mode: Mode,
): Steps<Entry> {
  const options = mergeOptions(loader.parts.defaults, callOptions);
  const reader = loader.reader ?? options.fileSystemReader ?? diskReader;
  const { location } = anchor;
  const shown = displayLocation(location);
  options.signal?.throwIfAborted();
  let opened: Mount;
  try {
    // A literal loader finds its own reader.
    opened = loader.parts.isLiteral
      ? { source: newCustomSource(reader, options), root: toUrl(location).href }
      : yield* mount(reader, { location, type, options, budget: new Budget(options.limits), sync: mode.sync });
  } catch (error) {
    options.signal?.throwIfAborted();
    throw ioError(error, "read", shown);
  }

  function* attempt(source: Source, isFirst: boolean): Steps<{ root: Entry; scope: Scope }> {
    options.signal?.throwIfAborted();
    const scope = new Scope({ run: new Run(mode, options), options, reader, source, root: opened.root, problems: [] });
    const previous = isFirst && mode.observer?.root?.place === opened.root ? mode.observer.root : undefined;
    const root = previous ??
      new Entry(splitPath(shown.replace(/\/$/, ""))[1], type, undefined, {
        ...anchor,
        location: opened.url ?? location,
      });
    root.place = opened.root;
    root.loader = loader;
    root.focus = mode.focus;
    if (mode.observer) mode.observer.root = root;
    root.value = yield* loader.load(root, scope);
    if (type === "file") root.value = embedFileUrl(root.value, root, options);
    return { root, scope };
  }

  try {
    const { root, scope } = yield* opened.onDisk
      ? readConsistently(localDisk(), opened.root, opened.source, attempt, {
        ...options,
        shown: anchor.path,
        onJournal: options.onWarning ?? printWarning,
      })
      : attempt(opened.source, true);
    scope.run.deliverNotices();
    throwProblems(scope.problems);
    root.isLoaded = true;
    return root;
  } finally {
    yield* wait(opened.close?.());
  }
}

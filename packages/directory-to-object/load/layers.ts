// Loads each layer, and lays it over those before.
import { DirobjError, invalidArgument, throwAll } from "../errors/errors.ts";
import { displayLocation, splitPath } from "../paths/locations.ts";
import type { Steps } from "../steps/steps.ts";
import type { AnyLayer, Directories, FileLayer, Layer, LoadOptions, ValueLoaderOptions } from "../types/options.ts";
import { copyValue, isContainer, parsePointer } from "../values/values.ts";
import type { Entry } from "../walk/entry.ts";
import { focusOn } from "../walk/focus.ts";
import { mergeLayers, removeNulls } from "../walk/merge.ts";
import { mergeOptions, type Mode, type Observer } from "../walk/scope.ts";
import { loadTree } from "../walk/tree.ts";
import { lacksAnchor, loadThroughTop } from "./inside_split.ts";
import { changeAt, givenRoot, mountUnder } from "./mounts.ts";
import { newRootLoaders } from "./root.ts";
import { readVariables } from "./variables.ts";

const KINDS = ["directory", "file", "env", "value"] as const;

/** Normalises the layers. Each gets exactly one of the keys in `KINDS`, and its loaders become an array. */
export function toLayers(directories: Directories): AnyLayer[] {
  const layers = [directories].flat().map((layer) => {
    if (typeof layer === "string" || layer instanceof URL) return { directory: layer };
    const given: Record<string, unknown> = { ...layer };
    const kind = KINDS.find((key) => given[key] !== undefined || (key === "value" && key in given));
    if (!kind) throw invalidArgument("directory", "a path, a URL, { directory }, { file }, { env } or { value }");
    for (const key of KINDS) if (key !== kind) delete given[key];
    if (given.loaders) given.loaders = [...given.loaders as Iterable<unknown>];
    return given as unknown as AnyLayer;
  });
  if (layers.length === 0) throw invalidArgument("directories", "one directory or more");
  return layers;
}

export function isOfFiles(layer: AnyLayer): layer is Layer | FileLayer {
  return "directory" in layer || "file" in layer;
}

export function locationOf(layer: Layer | FileLayer): string | URL {
  return "file" in layer ? layer.file : layer.directory;
}

/** The merged value, and the root of each layer that contributes to it. */
export interface Layered {
  readonly value: unknown;
  readonly roots: readonly Entry[];
}

export interface LayersMode extends Omit<Mode, "observer" | "omitBlank"> {
  /** By layer index. */
  readonly observers?: readonly (Observer | undefined)[] | undefined;
  /** Whether only the keys of the value at `at` are needed. */
  readonly keysOnly?: boolean;
}

/** `undefined` if the layer is optional and missing. */
function* loadFiles(
  layer: Layer | FileLayer,
  isNamed: boolean,
  { loaders, ...options }: LoadOptions,
  mode: Mode,
): Steps<Entry | undefined> {
  const location = locationOf(layer);
  const shown = displayLocation(location);
  const type = "file" in layer ? "file" : "directory";
  const roots = newRootLoaders(layer.loaders ?? loaders, options);
  const anchor = { location, path: isNamed ? shown : "", relativePath: "" };
  const own = mergeOptions(options, { fileSystemReader: layer.fileSystemReader });
  try {
    return yield* loadTree(roots[type], anchor, type, own, mode);
  } catch (error) {
    const top = roots.splitAbove();
    // An edit or a watch would have to follow the files outside too.
    if (top && lacksAnchor(error) && !mode.keepBytes && !mode.observer) {
      const wanted = { ...anchor, fileName: type === "file" ? splitPath(shown)[1] : undefined };
      const whole = { ...mode, trace: true, focus: undefined };
      const found = yield* loadThroughTop(
        top,
        wanted,
        (start) => loadTree(roots.directory, start, "directory", own, whole),
      );
      if (found) return found;
    }
    if (layer.optional && error instanceof DirobjError && error.code === "NOT_FOUND" && error.path === shown) return;
    throw error;
  }
}

/** With `at`, entries that were not needed appear in the value as symbols. See `isUnread`. */
export function* loadLayers(
  directories: Directories,
  { schema: _schema, at = "", ...given }: LoadOptions,
  { observers, keysOnly, ...mode }: LayersMode,
): Steps<Layered> {
  const [layers, keys] = [toLayers(directories), parsePointer(at)];
  const options = { ...given, loaders: given.loaders && [...given.loaders] };
  const isolate = mode.trace || observers ? copyValue : (value: unknown): unknown => value;
  const roots: Entry[] = [];
  const problems: (readonly DirobjError[])[] = [];
  let value: unknown;

  function lay(root: Entry | undefined, under: readonly string[], merging: ValueLoaderOptions): void {
    // An empty directory, or a file with only comments, must not override earlier layers, even an array.
    if (!root || (roots.length > 0 && (root.contents?.givesNothing || root.value === undefined))) return;
    roots.push(mountUnder(root, under));
    value = changeAt(value, under, root, (old) => mergeLayers(old, root.value, merging, isolate));
  }

  for (const [index, layer] of layers.entries()) {
    const under = parsePointer(layer.under ?? "");
    const [nullRemoves, earlier] = ["nullRemoves" in layer && layer.nullRemoves, roots.length];
    try {
      if (isOfFiles(layer)) {
        // With `nullRemoves`, a file must be read to know whether it removes its key.
        const request = { keys, keysOnly: keysOnly && !nullRemoves, isLayered: layers.length > 1 };
        const focus = mode.focus ?? focusOn(request, under);
        const own = { ...mode, focus, omitBlank: roots.length > 0, observer: observers?.[index] };
        lay(yield* loadFiles(layer, Array.isArray(directories), options, own), under, options);
      } else if ("value" in layer) {
        if (under.length === 0 && !isContainer(layer.value ?? {})) {
          throw invalidArgument("value", "an object or an array");
        }
        lay(
          givenRoot(layer.name ?? "<value>", under.length > 0 ? layer.value : layer.value ?? undefined),
          under,
          options,
        );
      } else if (problems.length === 0) {
        // The caller's merge functions do not apply to variables.
        const merging = { keepSpelling: options.keepSpelling };
        for (const [root, keys] of readVariables(layer, under, () => value, options)) lay(root, keys, merging);
      }
      if (nullRemoves) value = removeNulls(value, roots[earlier]?.value);
    } catch (error) {
      if (!(error instanceof DirobjError) || error.code === "INVALID_ARGUMENT") throw error;
      problems.push(error.errors);
    }
  }
  throwAll(problems.flat());
  return { value: roots[0]?.loader ? value : value ?? {}, roots };
}

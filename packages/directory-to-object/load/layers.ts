import { DirobjError, invalidArgument, throwAll } from "../errors/errors.ts";
import { displayLocation } from "../paths/locations.ts";
import type { Steps } from "../steps/steps.ts";
import type { Directories, Layer, LoadOptions } from "../types/options.ts";
import { copyValue, parsePointer } from "../values/values.ts";
import type { Entry } from "../walk/entry.ts";
import { mergeLayers } from "../walk/merge.ts";
import { mergeOptions, type Mode, type Observer } from "../walk/scope.ts";
import { loadTree } from "../walk/tree.ts";
import { newRootLoaders } from "./root.ts";
import { focusOn } from "../walk/focus.ts";

export function toLayers(directories: Directories): (Layer & { isFile?: boolean })[] {
  const layers = [directories].flat().map((layer) => {
    if (typeof layer === "string" || layer instanceof URL) return { directory: layer };
    if (layer && "file" in layer) return { ...layer, directory: layer.file, isFile: true };
    if (layer?.directory === undefined) throw invalidArgument("directory", "a path, a URL or { directory, optional }");
    return layer;
  });
  if (layers.length === 0) throw invalidArgument("directories", "one directory or more");
  return layers;
}

/** The merged value, and the root of each layer that has a part in it. */
export interface Layered {
  readonly value: unknown;
  readonly roots: readonly Entry[];
}

export interface LayersMode extends Omit<Mode, "observer" | "omitBlank"> {
  /** One for each layer. */
  readonly observers?: readonly Observer[] | undefined;
  /** Whether the keys of the value at `at` are all that is wanted of it. */
  readonly keysOnly?: boolean;
}

/** Under `at`, the value has symbols for what is not on the way there. */
export function* loadLayers(
  directories: Directories,
  { loaders, schema: _schema, at = "", ...options }: LoadOptions,
  { observers, keysOnly, ...mode }: LayersMode,
): Steps<Layered> {
  const layers = toLayers(directories);
  const keys = parsePointer(at);
  const focus = mode.focus ?? focusOn({ keys, keysOnly, isLayered: layers.length > 1 });
  const [loader, fileLoader] = newRootLoaders(loaders, options);
  let roots: Entry[] = [];
  let problems: DirobjError[] = [];
  for (const [index, { directory, optional, fileSystemReader, isFile }] of layers.entries()) {
    const shown = displayLocation(directory);
    const anchor = { location: directory, path: Array.isArray(directories) ? shown : "", relativePath: "" };
    try {
      const layerMode = { ...mode, focus, omitBlank: roots.length > 0, observer: observers?.[index] };
      roots.push(
        yield* loadTree(
          isFile ? fileLoader : loader,
          anchor,
          isFile ? "file" : "directory",
          mergeOptions(options, { fileSystemReader }),
          layerMode,
        ),
      );
    } catch (error) {
      if (!(error instanceof DirobjError) || error.code === "INVALID_ARGUMENT") throw error;
      if (!(optional && error.code === "NOT_FOUND" && error.path === shown)) problems = problems.concat(error.errors);
    }
  }
  throwAll(problems);
  // A directory with nothing in it says nothing, even over an array.
  roots = roots.filter((root, index) => index === 0 || !root.contents?.givesNothing);
  const values = roots.map((root) => root.value);
  const isolate = mode.trace || observers ? copyValue : (value: unknown): unknown => value;
  const value = values.length === 0
    ? {}
    : values.reduce((existing, next) => mergeLayers(existing, next, options, isolate));
  return { value, roots };
}

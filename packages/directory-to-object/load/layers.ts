import { DirobjError, invalidArgument, throwAll } from "../common/errors.ts";
import { displayLocation } from "../common/locations.ts";
import type { Steps } from "../common/steps.ts";
import { copyValue } from "../common/values.ts";
import type { Directories, Layer, LoadOptions } from "../types/options.ts";
import { defaultLoaders } from "./builder.ts";
import type { Entry } from "./entry.ts";
import { toLoader } from "./fluent.ts";
import { mergeLayers } from "./merge.ts";
import { mergeOptions, type Mode, type Observer } from "./scope.ts";
import { loadTree } from "./tree.ts";
import { newDirectoryLoader } from "./walk.ts";

export function toLayers(directories: Directories): Layer[] {
  const layers = [directories].flat().map((layer) => {
    if (typeof layer === "string" || layer instanceof URL) return { directory: layer };
    if (layer?.directory === undefined) throw invalidArgument("directory", "a path, a URL or { directory, optional }");
    return layer;
  });
  if (layers.length === 0) throw invalidArgument("directories", "one directory or more");
  return layers;
}

/** The merged value, and the root of each layer that is there. */
export interface Layered {
  readonly value: unknown;
  readonly roots: readonly Entry[];
}

export function* loadLayers(
  directories: Directories,
  { loaders = defaultLoaders, schema: _schema, ...options }: LoadOptions,
  mode: Mode,
  observers?: readonly Observer[],
): Steps<Layered> {
  const loader = newDirectoryLoader({
    name: "directory as object",
    loaders: Array.from(loaders, toLoader),
    asArray: false,
    defaults: undefined,
  });
  const roots: Entry[] = [];
  let problems: DirobjError[] = [];
  for (const [index, { directory, optional, fileSystemReader }] of toLayers(directories).entries()) {
    const shown = displayLocation(directory);
    const anchor = { location: directory, path: Array.isArray(directories) ? shown : "", relativePath: "" };
    try {
      const layerMode = { ...mode, omitBlank: roots.length > 0, observer: observers?.[index] };
      roots.push(yield* loadTree(loader, anchor, "directory", mergeOptions(options, { fileSystemReader }), layerMode));
    } catch (error) {
      if (!(error instanceof DirobjError) || error.code === "INVALID_ARGUMENT") throw error;
      if (!(optional && error.code === "NOT_FOUND" && error.path === shown)) problems = problems.concat(error.errors);
    }
  }
  throwAll(problems);
  // A directory with nothing in it says nothing, even over an array.
  const values = roots.filter((root, index) => index === 0 || !root.contents?.isHollow).map((root) => root.value);
  const isolate = mode.trace || observers ? copyValue : (value: unknown): unknown => value;
  const value = values.length === 0
    ? {}
    : values.reduce((existing, next) => mergeLayers(existing, next, options, isolate));
  return { value, roots };
}

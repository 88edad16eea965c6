import { DirobjError, invalidArgument, throwAll } from "../errors/errors.ts";
import { displayLocation } from "../paths/locations.ts";
import type { Steps } from "../steps/steps.ts";
import type { Directories, Layer, LoadOptions } from "../types/options.ts";
import { copyValue } from "../values/values.ts";
import type { Entry } from "../walk/entry.ts";
import { mergeLayers } from "../walk/merge.ts";
import { mergeOptions, type Mode, type Observer } from "../walk/scope.ts";
import { loadTree } from "../walk/tree.ts";
import { newRootLoaders } from "./root.ts";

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

/** The merged value, and the root of each layer that is there. */
export interface Layered {
  readonly value: unknown;
  readonly roots: readonly Entry[];
}

export function* loadLayers(
  directories: Directories,
  { loaders, schema: _schema, ...options }: LoadOptions,
  mode: Mode,
  observers?: readonly Observer[],
): Steps<Layered> {
  const [loader, fileLoader] = newRootLoaders(loaders, options);
  const roots: Entry[] = [];
  let problems: DirobjError[] = [];
  for (const [index, { directory, optional, fileSystemReader, isFile }] of toLayers(directories).entries()) {
    const shown = displayLocation(directory);
    const anchor = { location: directory, path: Array.isArray(directories) ? shown : "", relativePath: "" };
    try {
      const layerMode = { ...mode, omitBlank: roots.length > 0, observer: observers?.[index] };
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
  const values = roots.filter((root, index) => index === 0 || !root.contents?.givesNothing).map((root) => root.value);
  const isolate = mode.trace || observers ? copyValue : (value: unknown): unknown => value;
  const value = values.length === 0
    ? {}
    : values.reduce((existing, next) => mergeLayers(existing, next, options, isolate));
  return { value, roots };
}

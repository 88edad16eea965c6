/**
 * The format and the loader for YAML.
 *
 * @module
 */
import { newYamlFormat, yamlFormat, type YamlOptions } from "./formats/yaml/format.ts";
import { formatLoader } from "./loaders/builder.ts";
import type { FileLoaderBuildOptions } from "./types/builder.ts";
import type { FluentLoader } from "./types/loader.ts";

export { newYamlFormat, yamlFormat, type YamlOptions };

/**
 * Loads `.yaml` and `.yml` files: YAML 1.2 with merge keys and tags. Several documents are an array.
 *
 * @example
 * ```ts
 * import { yamlLoader } from "@dirobj/directory-to-object/yaml";
 * import { newMemoryReader } from "@dirobj/directory-to-object/readers";
 * import assert from "node:assert/strict";
 *
 * const fileSystemReader = newMemoryReader({ "fan.yaml": "mute: off" });
 * assert.deepEqual(await yamlLoader().loadFile("fan.yaml", { fileSystemReader }), { mute: "off" });
 * ```
 */
export function yamlLoader<T = unknown>(options: FileLoaderBuildOptions & YamlOptions = {}): FluentLoader<T> {
  return formatLoader(newYamlFormat(options), options);
}

/**
 * The loader for YAML.
 *
 * @module
 */
import { formatLoader } from "./load/builder.ts";
import { yamlFormat } from "./syntax/yaml.ts";
import type { FileLoaderBuildOptions } from "./types/builder.ts";
import type { FluentLoader } from "./types/loader.ts";

/**
 * Loads `.yaml` and `.yml` files: one document each, YAML 1.2 core with merge keys.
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
export function yamlLoader<T = unknown>(options: FileLoaderBuildOptions = {}): FluentLoader<T> {
  return formatLoader(yamlFormat, options);
}

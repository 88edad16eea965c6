/**
 * The format and the handler for YAML.
 *
 * @module
 */
import { yamlFormat } from "./formats/yaml/format.ts";
import { formatHandler } from "./handlers/format_handler.ts";
import type { FileValueHandlerOptions } from "./types/builder.ts";
import type { FluentHandler } from "./types/handler.ts";

export { yamlFormat };

/**
 * Stores any value as a `.yaml` file. A string that any version of YAML would misread is quoted.
 *
 * @example
 * ```ts
 * import { yamlHandler } from "@dirobj/object-to-directory/yaml";
 * import { newMemoryWriter } from "@dirobj/object-to-directory/writers";
 * import assert from "node:assert/strict";
 *
 * const fileWriter = newMemoryWriter();
 * await yamlHandler().storeValue("/fan", "/fan", { mute: "no" }, { fileWriter });
 * assert.equal(fileWriter.files.get("fan.yaml"), 'mute: "no"\n');
 * ```
 */
export function yamlHandler(options: FileValueHandlerOptions = {}): FluentHandler {
  return formatHandler(yamlFormat, options);
}

/**
 * The format and the handler for Markdown and MDX.
 *
 * @module
 */
import type { MarkdownOptions } from "@dirobj/directory-to-object/markdown";
import { markdownFormat, newMarkdownFormat } from "./formats/markdown/format.ts";
import { formatHandler } from "./handlers/format_handler.ts";
import type { FileValueHandlerOptions } from "./types/builder.ts";
import type { FluentHandler } from "./types/handler.ts";

export { markdownFormat, newMarkdownFormat };

/**
 * Stores objects that have a string `body` as `.md` files. Their other keys become YAML front matter.
 *
 * @example
 * ```ts
 * import { markdownHandler } from "@dirobj/object-to-directory/markdown";
 * import { newMemoryWriter } from "@dirobj/object-to-directory/writers";
 * import assert from "node:assert/strict";
 *
 * const fileWriter = newMemoryWriter();
 * await markdownHandler().storeValue("/fan", "/fan", { speed: 2, body: "Quiet." }, { fileWriter });
 * assert.equal(fileWriter.files.get("fan.md"), "---\nspeed: 2\n---\nQuiet.");
 * ```
 */
export function markdownHandler(options: FileValueHandlerOptions & MarkdownOptions = {}): FluentHandler {
  return formatHandler(newMarkdownFormat(options), options);
}

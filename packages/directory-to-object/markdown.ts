/**
 * The format and the loader for Markdown and MDX.
 *
 * @module
 */
import { markdownFormat, type MarkdownOptions, newMarkdownFormat } from "./formats/markdown/format.ts";
import { formatLoader } from "./loaders/builder.ts";
import type { FileLoaderBuildOptions } from "./types/builder.ts";
import type { FluentLoader } from "./types/loader.ts";

export { markdownFormat, type MarkdownOptions, newMarkdownFormat };

/**
 * Loads `.md`, `.mdx` and `.markdown` files as objects. The keys come from front matter in YAML, TOML or JSON, and the
 * remaining text is under `body`.
 *
 * @example
 * ```ts
 * import { markdownLoader } from "@dirobj/directory-to-object/markdown";
 * import { newMemoryReader } from "@dirobj/directory-to-object/readers";
 * import assert from "node:assert/strict";
 *
 * const fileSystemReader = newMemoryReader({ "fan.md": "---\nspeed: 2\n---\nQuiet." });
 * assert.deepEqual(await markdownLoader().loadFile("fan.md", { fileSystemReader }), { speed: 2, body: "Quiet." });
 * ```
 */
export function markdownLoader<T = Record<string, unknown>>(
  options: FileLoaderBuildOptions & MarkdownOptions = {},
): FluentLoader<T> {
  return formatLoader(newMarkdownFormat(options), options);
}

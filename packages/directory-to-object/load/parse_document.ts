import { invalidArgument, newWarning, printWarning } from "../errors/errors.ts";
import { Budget } from "../errors/limits.ts";
import { formatNames } from "../formats/names.ts";
import type { ParseHost } from "../syntax/context.ts";
import { checkFormat, parseText } from "../syntax/parse.ts";
import { noteDocument } from "../syntax/spelling.ts";
import { decode, resolveEncoding } from "../text/encoding.ts";
import { stripBom, toLineFeeds } from "../text/text.ts";
import type { Format } from "../types/format.ts";
import type { FileValueLoaderOptions } from "../types/options.ts";

/** Options of {@linkcode parseDocument}: those of a load that apply, and its own. */
export interface ParseOptions extends Omit<FileValueLoaderOptions, "exactText" | "fileSystemReader" | "signal"> {
  /** The name that messages use for the document. Default `"document"`. */
  path?: string | undefined;
}

/**
 * Parses one document, exactly as a load would parse a file.
 *
 * @example
 * ```ts
 * import { parseDocument } from "@dirobj/directory-to-object";
 * import { yamlFormat } from "@dirobj/directory-to-object/yaml";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(parseDocument("speed: 2", yamlFormat), { speed: 2 });
 * ```
 */
export function parseDocument<T = unknown>(
  source: string | Uint8Array,
  format: Format | string,
  options: ParseOptions = {},
): T {
  const parser = checkFormat(formatNames.resolve(format));
  const { path = "document", encoding, onWarning = printWarning } = options;
  if (typeof source !== "string" && !(source instanceof Uint8Array)) {
    throw invalidArgument("source", "a string or bytes");
  }
  const budget = new Budget(options.limits);
  budget.spendBytes(source.length, path);
  const fallback = encoding === undefined ? undefined : resolveEncoding(encoding);
  const text = typeof source === "string" ? stripBom(source) : decode(source, path, fallback).text;
  const warn: ParseHost["warn"] = (code, where, reason) => onWarning(newWarning(code, where, reason));
  const lines = toLineFeeds(text);
  const value = parseText(parser, lines, path, { options, budget, warn });
  if (options.keepSpelling) noteDocument(value, parser, lines, path);
  return (value ?? null) as T;
}

import type { Format, Warning } from "@dirobj/directory-to-object/interfaces";
import {
  getOwn,
  hasSpellings,
  invalidArgument,
  newWarning,
  parsePointer,
  printWarning,
  writtenAt,
} from "@dirobj/directory-to-object/internal";
import { formatNames } from "../formats/names.ts";
import { describeLosses, respell } from "../syntax/respell.ts";
import { checkWritable, prepare, writeText } from "../syntax/write.ts";
import { applyToJson } from "../values/normalize.ts";

/** Options of {@linkcode writeDocument}. */
export interface WriteOptions {
  /** The JSON Pointer of the part to write. Default: the whole. */
  at?: string | undefined;
  /** The spaces to a level, or a tab, in JSON and YAML. In JSON, 0 gives one line. Default 2. */
  indent?: number | "\t" | undefined;
  /** Whether an array is a YAML file of documents. Default: if it is the very array that such a file loaded as. */
  stream?: boolean | undefined;
  /** Hears of what a value loaded with `keepSpelling` loses. The default prints to the console. */
  onWarning?: ((warning: Warning) => void) | undefined;
}

/**
 * The text of one document. What the format would lose is an error, as in a store.
 *
 * @example
 * ```ts
 * import { writeDocument } from "@dirobj/object-to-directory";
 * import { yamlFormat } from "@dirobj/object-to-directory/yaml";
 * import assert from "node:assert/strict";
 *
 * assert.equal(writeDocument({ mute: "no" }, yamlFormat), 'mute: "no"\n');
 * ```
 */
export function writeDocument(value: unknown, formatOrName: Format | string, options?: WriteOptions): string {
  const format = formatNames.resolve(formatOrName);
  const { at = "", indent, stream, onWarning = printWarning } = options ?? {};
  if (indent !== undefined && indent !== "\t" && !(Number.isInteger(indent) && indent >= 0 && indent <= 10)) {
    throw invalidArgument("indent", "0 to 10, or a tab");
  }
  const keys = parsePointer(at);
  const plain = prepare(format, applyToJson(keys.reduce(getOwn, value), ""), { path: "" });
  const usual = checkWritable(format);
  const writer = { ...usual, write: (each: unknown) => usual.write(each, undefined, { indent, stream }) };
  const text = writeText(writer, plain, "");
  const caveat = format.caveat?.(plain);
  if (caveat) onWarning(newWarning("SPELLING", at || "/", caveat));
  if (!hasSpellings()) return text;
  const own = keys.length > 0 ? writtenAt(keys.slice(0, -1).reduce(getOwn, value), keys.at(-1)!) : undefined;
  const respelled = respell(format, plain, text, (each) => writer.write(each), own);
  const warning = describeLosses(respelled, at);
  if (warning) onWarning(newWarning("SPELLING", warning.path, warning.reason));
  return respelled.text;
}

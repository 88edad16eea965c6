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
import { respell } from "../syntax/respell.ts";
import { checkWritable, prepare, writeText } from "../syntax/write.ts";
import { applyToJson } from "../values/normalize.ts";

/** Options of {@linkcode writeDocument}. */
export interface WriteOptions {
  /** The JSON Pointer of the value to write. Default: the whole value. */
  at?: string | undefined;
  /** The indentation of JSON and YAML: a number of spaces, or a tab. In JSON, 0 gives a single line. Default 2. */
  indent?: number | "\t" | undefined;
  /** Writes an array as a multi-document YAML file. Default: only if this array was loaded from such a file. */
  stream?: boolean | undefined;
  /**
   * Called if the format loses something, such as a spelling that `keepSpelling` kept. Default: prints to the console.
   */
  onWarning?: ((warning: Warning) => void) | undefined;
}

/**
 * Returns a value as text in the given format. As in a store, a value that the format cannot hold is an error.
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
  const onLoss = (pointer: string, reason: string): void =>
    onWarning(newWarning("SPELLING", at + pointer || "/", reason));
  return respell(format, { value: plain, text, own }, writer.write, onLoss);
}

// Runs a format's writer, and checks that the text reads back as the same value.
import type { Document, Format, Refuse, WritableFormat } from "@dirobj/directory-to-object/interfaces";
import {
  checkFormat,
  firstDifference,
  invalidArgument,
  openDocument,
  sameData,
  toLineFeeds,
} from "@dirobj/directory-to-object/internal";
import { checkEncodable, describeType, Normalizer, valueError, writerError } from "../values/normalize.ts";

export function checkWritable(format: Format): WritableFormat {
  if (typeof checkFormat(format).write === "function") return format as WritableFormat;
  throw invalidArgument("format", 'one that has "write", as those of @dirobj/object-to-directory have');
}

/** Converts the value to plain data. Throws an error that names any value inside it which the format cannot hold. */
export function prepare(format: Format, value: unknown, origin: { readonly path: string }): unknown {
  const refuse: Refuse = (keys, reason) => valueError(origin.path, keys, reason);
  if (format.takes?.(value) === false) throw refuse([], `a ${format.name} file cannot be ${describeType(value)}`);
  const plain = new Normalizer(origin, { format: format.name, nonFinite: format.nonFinite === true }).normalize(value);
  format.check?.(plain, refuse);
  return plain;
}

/** The keys down to the first place where `text` reads back differently from `value`. */
function firstLoss(format: Format, text: string, value: unknown): string[] | undefined {
  try {
    const lines = toLineFeeds(text);
    return firstDifference(value, openDocument(format, lines).parse(lines));
  } catch {
    return [];
  }
}

/** Writes the result of `prepare`. Throws if the text would not read back as the same value. */
export function writeText(format: WritableFormat, plain: unknown, path: string, like?: Document): string {
  let text: string;
  try {
    text = format.write(plain, like);
  } catch (cause) {
    throw writerError(cause, path, `the ${format.name} writer`);
  }
  if (typeof text !== "string") throw valueError(path, [], `the ${format.name} writer gave ${describeType(text)}`);
  if (format.isExact) return text;
  const loss = firstLoss(format, text, plain);
  if (loss) throw valueError(path, loss, `would not read back the same from ${format.name}; store it as JSON`);
  return checkEncodable(text, path);
}

/** `undefined` if the text does not parse. */
export function tryParse(document: Document, text: string): unknown {
  try {
    return document.parse(text);
  } catch {
    return undefined;
  }
}

/** Whether `text` parses to `value` in the document's format, ignoring the order of keys. */
export function holds(document: Document, text: string, value: unknown): boolean {
  return sameData(tryParse(document, text), value);
}

export const DROPS_COMMENTS = "loses comments, as the new value cannot be written around them";

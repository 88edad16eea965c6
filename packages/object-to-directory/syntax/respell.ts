// Writes a value that was loaded with `keepSpelling` with its original spelling. Each scalar with a spelling of its own
// is passed to the writer as a unique placeholder, which is then replaced in the writer's output.
import type { Format } from "@dirobj/directory-to-object/interfaces";
import {
  asJsonNumber,
  isContainer,
  isIndexKey,
  keysAsWritten,
  markLike,
  openDocument,
  setOwn,
  spellingOf,
  toPointer,
  type Written,
  writtenAt,
} from "@dirobj/directory-to-object/internal";
import { holds } from "./write.ts";

/** A file's value and its text as the writer gave it. `own` is how the value itself was written, if it is a scalar. */
interface Unspelled {
  readonly value: unknown;
  readonly text: string;
  readonly own?: Written | undefined;
}

const DATE = "a date, and becomes a string";

/** `undefined` if the format has no such spelling. */
function spellIn({ name, spelling }: Format, written: Written): string | undefined {
  const isAccepted = spelling?.accepts?.(written.text, written.value) ?? true;
  if (typeof written.value === "string") return isAccepted ? written.text : undefined;
  return written.format === name && isAccepted ? written.text : asJsonNumber(written);
}

/** `onLoss` gets the pointer of the first value that cannot be written as it was. A text file has no `format`. */
export function respell(
  format: Format | undefined,
  { value, text: plainText, own }: Unspelled,
  write: (value: unknown) => string,
  onLoss?: (pointer: string, reason: string) => void,
): string {
  // Its length is fixed, because a writer may break a long line.
  const word = `w${Math.random().toFixed(8).slice(2).replace(/./g, (digit) => "abcdefghij"[Number(digit)]!)}dirobj`;
  const texts: (readonly [bare: string, isKey: boolean])[] = [];
  const hasTags = format?.spelling?.hasTags;
  let losses: [pointer: string, what: string][] = [];
  const standIn = (text: string, isKey: boolean): string => `${word}${texts.push([text, isKey]) - 1}x`;

  function disguise(each: unknown, written: Written | undefined, keys: string[]): unknown {
    if (written) {
      const text = format && spellIn(format, written);
      if (text === undefined && typeof each === "string") losses.push([toPointer(keys), DATE]);
      return text === undefined ? each : standIn(text, false);
    }
    if (!format || !isContainer(each)) return each;
    if (spellingOf(each)?.isTag && !hasTags) losses.push([toPointer(keys), "a YAML tag, and becomes a key"]);
    const hasOrder = spellingOf(each)?.order !== undefined;
    const copy = markLike(each, Array.isArray(each) ? [] : {});
    for (const key of keysAsWritten(each)) {
      keys.push(key);
      const member = disguise((each as Record<string, unknown>)[key], writtenAt(each, key), keys);
      keys.pop();
      setOwn(copy, hasOrder && isIndexKey(key) ? standIn(key, true) : key, member);
    }
    return copy;
  }

  function reveal(_: string, quote: string, index: string): string {
    const [bare, isKey] = texts[Number(index)]!;
    // In YAML an integer key is quoted, as the writer would quote it, so that every parser reads a string.
    return !isKey ? bare : quote || hasTags ? `"${bare}"` : bare;
  }

  const disguised = disguise(value, own, []);
  const text = texts.length > 0 && write(disguised).replace(new RegExp(`("?)${word}(\\d+)x\\1`, "g"), reveal);
  const isSame = text && holds(openDocument(format!, text), text, value);
  if (text && !isSame) losses = [["", `written in a way that ${format!.name} cannot keep`]];
  const more = losses.length > 1 ? `, and so do ${losses.length - 1} more` : "";
  if (losses[0]) onLoss?.(losses[0][0], `was ${losses[0][1]}${more}`);
  return isSame ? text : plainText;
}

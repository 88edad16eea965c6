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
  sameData,
  setOwn,
  spellingOf,
  toPointer,
  type Written,
  writtenAt,
} from "@dirobj/directory-to-object/internal";
import { tryParse } from "./write.ts";

export const DATE = "a date, and becomes a string";

interface Respelled {
  readonly text: string;
  /** For each value that the format cannot write as it was: its keys from the root, and a description of the loss. */
  readonly losses: readonly (readonly [keys: readonly string[], what: string])[];
}

/** `undefined` if the format has no such spelling. */
function spellIn({ name, spelling }: Format, written: Written): string | undefined {
  const isAccepted = spelling?.accepts?.(written.text, written.value) ?? true;
  if (typeof written.value === "string") return isAccepted ? written.text : undefined;
  return written.format === name && isAccepted ? written.text : asJsonNumber(written);
}

/** `own` is how the value itself was written, if it is a scalar. */
export function respell(
  format: Format,
  value: unknown,
  plainText: string,
  write: (value: unknown) => string,
  own?: Written,
): Respelled {
  const word = `w${Math.random().toString(36).slice(2).replace(/\d/g, "")}dirobj`;
  const texts: (readonly [bare: string, isKey: boolean])[] = [];
  const hasTags = format.spelling?.hasTags;
  const losses: [string[], string][] = [];
  const standIn = (text: string, isKey: boolean): string => `${word}${texts.push([text, isKey]) - 1}x`;

  function disguise(each: unknown, written: Written | undefined, keys: string[]): unknown {
    if (written) {
      const text = spellIn(format, written);
      if (text === undefined && typeof each === "string") losses.push([[...keys], DATE]);
      return text === undefined ? each : standIn(text, false);
    }
    if (!isContainer(each)) return each;
    if (spellingOf(each)?.isTag && !hasTags) losses.push([[...keys], "a YAML tag, and becomes a key"]);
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

  const disguised = disguise(value, own, []);
  if (texts.length === 0) return { text: plainText, losses };
  const text = write(disguised).replace(new RegExp(`("?)${word}(\\d+)x\\1`, "g"), (_, quote, index) => {
    const [bare, isKey] = texts[Number(index)]!;
    // In YAML an integer key is quoted, as the writer would quote it, so that every parser reads a string.
    return !isKey ? bare : quote || hasTags ? `"${bare}"` : bare;
  });
  if (sameData(tryParse(openDocument(format, text), text), value)) return { text, losses };
  return { text: plainText, losses: [[[], `written in a way that ${format.name} cannot keep`]] };
}

/** Describes the first loss, and says how many more there are. */
export function describeLosses({ losses }: Respelled, pointer: string): { path: string; reason: string } | undefined {
  const [keys = [], what] = losses[0] ?? [];
  const more = losses.length > 1 ? `, and so do ${losses.length - 1} more` : "";
  return what === undefined ? undefined : { path: pointer + toPointer(keys) || "/", reason: `was ${what}${more}` };
}

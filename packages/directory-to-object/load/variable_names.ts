// Finds the variable's name that was probably meant, when a name fits no key.
import { closestWord } from "../values/closest.ts";
import { getOwn, isContainer } from "../values/values.ts";

/** Words in a variable's name match keys regardless of letter case and punctuation. */
export const fold = (key: string): string => key.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");

const toWord = (key: string): string =>
  key.replace(/(?<=\p{Ll})(?=\p{Lu})/gu, "_").split(/[^\p{L}\p{N}]+/u).filter(Boolean).join("_").toUpperCase();

const keyFor = (word: string, value: unknown): string | undefined =>
  Object.keys(isContainer(value) ? value : {}).find((key) => fold(key) === fold(word));

/** Ignores keys that differ only in digits: `host2` beside `host1` is not a typo. */
function misspeltKey(word: string, value: unknown): string | undefined {
  const lettersOf = (text: string): string => fold(text).replace(/\d/g, "");
  const others = Object.keys(isContainer(value) ? value : {}).filter((key) => lettersOf(key) !== lettersOf(word));
  const closest = closestWord(fold(word), others.map(fold));
  return closest && keyFor(closest, value);
}

/** Groups the pieces of a name into words that match nested keys of `value`. Longer words are tried first. */
function regroup(parts: readonly string[], value: unknown): string[] | undefined {
  for (const find of [keyFor, misspeltKey]) {
    for (let count = parts.length; count > 0; count--) {
      const key = find(parts.slice(0, count).join(""), value);
      if (key === undefined) continue;
      const [rest, inner] = [parts.slice(count), getOwn(value, key)];
      if (rest.length === 0) return [toWord(key)];
      if (!isContainer(inner)) continue;
      // An object may get a new key, but an array only has its items.
      const words = regroup(rest, inner) ?? (Array.isArray(inner) ? undefined : [rest.join("_")]);
      if (words) return [toWord(key), ...words];
    }
  }
  return undefined;
}

/** Corrects `words` to match `value`. `["DB_HOST"]` becomes `["DB", "HOST"]`, and `"PROT"` becomes `"PORT"`. */
export function likelyWords(words: readonly string[], value: unknown): string[] | undefined {
  const [word, ...rest] = words;
  if (word === undefined) return undefined;
  const key = keyFor(word, value);
  if (key === undefined) return regroup(words.flatMap((each) => each.split("_")).filter(Boolean), value);
  const inner = likelyWords(rest, getOwn(value, key));
  return inner && [word, ...inner];
}

// Finds the field that tells an array's items apart, whatever it is called, so that their files can be named by it.
import { getOwn, isPlainObject } from "@dirobj/directory-to-object/internal";
import { IDS } from "../values/identity.ts";

const LONGEST = 60;
export const KINDS = ["kind", "type", "cell_type"];
const NAMES = ["title", "name", "label", "slug", "key", "summary"];
/** How many items are examined to choose the field. */
const SAMPLE = 500;

export function slug(text: string): string {
  const words = text.slice(0, 4 * LONGEST).normalize("NFC").replace(/[^\p{L}\p{N}_]+/gu, "-");
  return [...words].slice(0, LONGEST).join("").replace(/^-+|-+$/g, "");
}

function getInAnyCase(item: unknown, key: string): unknown {
  if (!isPlainObject(item)) return undefined;
  return getOwn(item, key) ?? getOwn(item, Object.keys(item).find((own) => own.toLowerCase() === key) ?? key);
}

/** The slug of the first of these fields that the item has. A field may be a path, such as `metadata.name`. */
export function firstOf(item: unknown, ...fields: string[]): string {
  for (const field of fields) {
    const value = field.split(".").reduce(getInAnyCase, item);
    const words = /string|number|bigint/.test(typeof value) ? slug(String(value)) : "";
    if (words !== "") return words;
  }
  return "";
}

/** The slug of a string that reads as a name, or else `""`. Hashes, dates, long texts and expressions do not. */
function wordsOf(value: unknown): string {
  if (typeof value !== "string") return "";
  // URLs differ mostly at the end, so keep the end of a long URL.
  const [, address] = /^https?:\/\/(?:www\.)?([^?#\s]+)/.exec(value) ?? [];
  if (address) return slug(address.length > LONGEST ? address.slice(-LONGEST).replace(/^[^/]*\/(?=.)/, "") : address);
  const isName = value.length <= LONGEST && /\p{L}{2}/u.test(value) &&
    !/[\n{}()=<>]|^#?[\da-f-]{6,}$|^\d{4}-\d\d/i.test(value) &&
    !/(?:\d+[a-z]+){3}/i.test(value);
  return isName ? slug(value.replace(/(?<=\p{Ll}{2})(?=\p{Lu}\p{Ll})/gu, " ")) : "";
}

/** Unwraps `{ Light: { … } }` into the inner record and the kind `Light`. A YAML tag around the item is skipped. */
export function unwrap(item: unknown, kind = ""): { record: unknown; kind: string } {
  const [only, second] = isPlainObject(item) ? Object.entries(item) : [];
  const isWrapper = only && !second && isPlainObject(only[1]) && kind === "";
  return isWrapper ? unwrap(only[1], only[0].startsWith("!") ? "" : slug(only[0])) : { record: item, kind };
}

/** Every name-like string in the item's first two levels, with the keys that lead to it. */
function namesIn(item: unknown): [keys: string[], words: string][] {
  const entriesOf = (value: unknown): [string, unknown][] => isPlainObject(value) ? Object.entries(value) : [];
  const own = entriesOf(item).filter(([key]) => !KINDS.includes(key.toLowerCase()));
  return [
    ...own.map(([key, value]): [string[], string] => [[key], wordsOf(value)]),
    ...own.flatMap(([key, inner]) =>
      entriesOf(inner).map(([last, value]): [string[], string] => [[key, last], wordsOf(value)])
    ),
  ].filter(([, words]) => words !== "");
}

const countDistinct = (names: readonly string[]): number => new Set(names.map((name) => name.toLowerCase())).size;

/**
 * Returns a function that gives an item's name, or `""`. It uses a common field such as `title`, unless another field
 * tells the items apart better.
 */
export function newNamer(items: readonly unknown[]): (item: unknown) => string {
  const usual = (item: unknown): string => firstOf(item, ...NAMES);
  const sample = items.slice(0, SAMPLE);
  const usualCount = countDistinct(sample.map(usual).filter(Boolean));
  if (usualCount === sample.length) return usual;

  const found = new Map<string, string[]>();
  for (const [keys, words] of sample.flatMap(namesIn)) {
    const field = JSON.stringify(keys);
    found.get(field)?.push(words) ?? found.set(field, [words]);
  }
  const haveIds = firstOf(sample[0], ...IDS) !== "";
  const fields = [...found].map(([field, names]) => ({
    keys: JSON.parse(field) as string[],
    names,
    count: countDistinct(names),
  }))
    .filter(({ names, count }) => count > 1 && count >= names.length * (haveIds ? 0.75 : 0))
    .sort((a, b) => b.count - a.count);
  const other = (item: unknown): string => {
    for (const { keys } of fields) {
      const words = wordsOf(keys.reduce(getOwn, item));
      if (words !== "") return words;
    }
    return "";
  };
  // Items with ids may share a title, because the id is then appended to the name.
  const isOtherBetter = fields[0]?.count === sample.length &&
    (usualCount * 2 < sample.length || !haveIds);
  return (item) => isOtherBetter ? other(item) || usual(item) : usual(item) || other(item);
}

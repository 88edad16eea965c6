// Matches the items of two versions of an array that were saved separately, so that only their content is known.
import { contentKey, diffValues, isContainer, isPlainObject } from "@dirobj/directory-to-object/internal";
import { chooseIdentity } from "./identity.ts";
import { type Matches, matchItems } from "./match_items.ts";
import { longestInOrder } from "./search.ts";

export interface Pairing {
  readonly matches: Matches;
  /** Whether the ids and the content suggest different matches, and the content is too short to be trusted. */
  readonly isDoubtful?: boolean;
}

/** Content shorter than this, such as `{"on":true}`, may vanish in one place and appear in another by chance. */
export const TELLING_LENGTH = 24;

/** Maps each key to its index, or to `undefined` if the key occurs more than once. */
export function uniqueIndexes<Key>(keys: readonly Key[]): Map<Key, number | undefined> {
  const indexes = new Map<Key, number | undefined>();
  for (const [index, key] of keys.entries()) indexes.set(key, indexes.has(key) ? undefined : index);
  return indexes;
}

const sizeOf = (value: unknown): number =>
  isContainer(value) ? Object.values(value).reduce<number>((sum, member) => sum + sizeOf(member), 0) : 1;

/** Drops the match of an item that has both moved and lost half of its values. Such a likeness is probably chance. */
function withoutChance(before: readonly unknown[], after: readonly unknown[], matches: Matches): Matches {
  const inPlace = new Set(longestInOrder(matches.filter((old) => old !== undefined), (old) => old));
  return matches.map((old, next) => {
    if (old === undefined || inPlace.has(old)) return old;
    const lost = diffValues(before[old], after[next]).reduce(
      (sum, each) => sum + (each.kind === "added" || each.kind === "reordered" ? 0 : sizeOf(each.before)),
      0,
    );
    return lost > 0 && lost * 2 >= sizeOf(before[old]) ? undefined : old;
  });
}

/** Matches a changed string with the only old string that starts with the same word, such as `tide@2` with `tide@1`. */
function withLikeWords(before: readonly unknown[], after: readonly unknown[], matches: Matches): Matches {
  const unchanged = new Set(matches.filter((old, next) => old !== undefined && before[old] === after[next]));
  const stemOf = (item: unknown, isKept: boolean): string | undefined =>
    typeof item === "string" && !isKept ? /^\W*\w[\w-]+(?=[^\w-])/.exec(item)?.[0] : undefined;
  const olds = uniqueIndexes(before.map((item, old) => stemOf(item, unchanged.has(old))));
  const news = uniqueIndexes(after.map((item, next) => stemOf(item, unchanged.has(matches[next]))));
  const found = new Map(
    [...news].flatMap(([stem, next]) =>
      stem && next !== undefined && olds.get(stem) !== undefined ? [[next, olds.get(stem)!]] : []
    ),
  );
  const taken = new Set(found.values());
  return matches.map((old, next) => found.get(next) ?? (taken.has(old!) ? undefined : old));
}

export function pairItems(before: readonly unknown[], after: readonly unknown[], field: string | undefined): Pairing {
  const identify = chooseIdentity(before.filter((item) => item !== undefined), after, field);
  const matches = matchItems(before, after, { identify, followsRenames: true });
  if (!identify) return { matches: withoutChance(before, after, withLikeWords(before, after, matches)) };
  if (!identify.field || identify.isName || field !== undefined) return { matches };

  // Tools renumber and regenerate ids. To detect that, look for records that are equal except for their ids.
  const [olds, news] = [before, after].map((items) =>
    items.map((item) => isPlainObject(item) ? { ...item, [identify.field!]: 0 } : item)
  ) as [unknown[], unknown[]];
  const [oldIndexes, newIndexes] = [uniqueIndexes(olds.map(contentKey)), uniqueIndexes(news.map(contentKey))];
  const shifted = [...newIndexes].filter(([content, next]) =>
    next !== undefined && oldIndexes.get(content) !== undefined && oldIndexes.get(content) !== matches[next]
  );
  if (shifted.length === 0) return { matches };
  if (shifted.every(([content]) => content.length < TELLING_LENGTH + identify.field!.length)) {
    return { matches, isDoubtful: shifted.some(([content]) => matches.includes(oldIndexes.get(content))) };
  }
  return { matches: matchItems(olds, news, { identify: chooseIdentity(olds, news, undefined) }) };
}

import {
  type Difference,
  diffValues,
  encodePath,
  getOwn,
  isPlainObject,
  toPointer,
} from "@dirobj/directory-to-object/internal";
import type { IdentityOption } from "../types/options.ts";
import { compileIdentity } from "./identity.ts";
import { pairItems } from "./pair_items.ts";

/**
 * Like `diffValues`, but array items are matched by their ids or their content instead of by index. An inserted item is
 * therefore one difference. Each pointer leads into the second value, except that a removed item has its index in the
 * first value.
 *
 * @example
 * ```ts
 * import { diffByIdentity } from "@dirobj/object-to-directory/utility";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(diffByIdentity([{ id: 1 }], [{ id: 2 }, { id: 1 }]).map(({ kind }) => kind), ["added"]);
 * ```
 */
export function diffByIdentity(
  first: unknown,
  second: unknown,
  options: { readonly identity?: IdentityOption | undefined } = {},
): Difference[] {
  const fieldAt = compileIdentity(options.identity);
  function compare(before: unknown, after: unknown, keys: readonly string[]): Difference[] {
    const pointer = toPointer(keys);
    const areLists = Array.isArray(before) && Array.isArray(after);
    if (!areLists && !(isPlainObject(before) && isPlainObject(after))) {
      return diffValues(before, after).map((difference) => ({ ...difference, pointer }));
    }
    const [olds, news] = [Object.keys(before), Object.keys(after)];
    const ranks = new Map(olds.map((key, rank) => [key, rank]));
    const matches = areLists
      ? pairItems(before, after, fieldAt(encodePath(keys))).matches
      : news.map((key) => ranks.get(key));
    const kept = matches.filter((rank) => rank !== undefined);
    const isKept = new Set(kept);
    const old = (rank: number | undefined): unknown => rank === undefined ? undefined : getOwn(before, olds[rank]!);
    return [
      ...olds.flatMap((key, rank) => isKept.has(rank) ? [] : compare(old(rank), undefined, [...keys, key])),
      ...news.flatMap((key, at) => compare(old(matches[at]), getOwn(after, key), [...keys, key])),
      ...kept.some((rank, at) => rank < kept[at - 1]!) ? [{ pointer, kind: "reordered" as const, before, after }] : [],
    ];
  }
  return compare(first, second, []);
}

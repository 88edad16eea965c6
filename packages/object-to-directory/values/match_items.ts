// Matches the items of a new array with those of the old array, so that each item keeps its file and its comments.
// docs/editing.md states the rules.
import { contentKey, diffValues, groupBy } from "@dirobj/directory-to-object/internal";
import type { Identify } from "./identity.ts";
import { pairAlike } from "./likeness.ts";

/** For each new item, the index of the matching old item, or `undefined`. */
export type Matches = (number | undefined)[];

interface MatchOptions {
  readonly identify?: Identify | undefined;
  /** Whether a record still matches if it is in the same place and only its name has changed. */
  readonly followsRenames?: boolean | undefined;
  /** In an edit: returns the loaded object that a new item came from, whether or not the item was changed. */
  readonly originOf?: ((item: unknown) => unknown) | undefined;
}

class Matcher {
  readonly matches: Matches;
  readonly #before: readonly unknown[];
  readonly #after: readonly unknown[];
  readonly #taken = new Set<number>();
  readonly #oldIds: (string | undefined)[];
  readonly #newIds: (string | undefined)[];
  /** The indexes of new items that have no identity, and were moved or copied here. They match no old item. */
  readonly #strangers = new Set<number>();

  constructor(before: readonly unknown[], after: readonly unknown[], identify: Identify | undefined) {
    this.#before = before;
    this.#after = after;
    this.matches = after.map(() => undefined);
    this.#oldIds = before.map((item) => identify?.(item));
    this.#newIds = after.map((item) => identify?.(item));
  }

  #pair(next: number, old: number): void {
    this.matches[next] = old;
    this.#taken.add(old);
  }

  #isOpen(next: number): boolean {
    return next in this.matches && this.matches[next] === undefined && !this.#strangers.has(next);
  }

  /** The unmatched old and new items, grouped by identity. The items with no identity form one group. */
  *#groups(): Generator<[olds: number[], news: number[], hasIdentity: boolean]> {
    const olds = groupBy([...this.#before.keys()].filter((old) => !this.#taken.has(old)), (old) => this.#oldIds[old]);
    const open = [...this.#after.keys()].filter((next) => this.#isOpen(next));
    for (const [id, news] of groupBy(open, (next) => this.#newIds[next])) {
      if (olds.has(id)) yield [olds.get(id)!, news, id !== undefined];
    }
  }

  pairSameObjects(originOf: (item: unknown) => unknown): void {
    const indexes = new Map(this.#before.map((item, index) => [item, index]));
    const ids = new Set(this.#newIds);
    for (const [next, item] of this.#after.entries()) {
      const origin = originOf(item);
      if (origin === undefined) continue;
      const old = indexes.get(origin);
      const oldId = old === undefined ? undefined : this.#oldIds[old];
      // If this object's old id now belongs to another item, that item gets the match, and this object counts as a
      // copy.
      const gaveIdAway = oldId !== undefined && oldId !== this.#newIds[next] && ids.has(oldId);
      if (old !== undefined && !this.#taken.has(old) && !gaveIdAway) this.#pair(next, old);
      else if (this.#newIds[next] === undefined) this.#strangers.add(next);
    }
  }

  pairUniqueIdentities(): void {
    for (const [olds, news, hasIdentity] of this.#groups()) {
      if (hasIdentity && olds.length === 1 && news.length === 1) this.#pair(news[0]!, olds[0]!);
    }
  }

  /** Works outwards from each matched pair, and inwards from both ends, and pairs items for as long as they `agree`. */
  #extend(agree: (next: number, old: number) => boolean, anyIdentity = false): void {
    for (const step of [1, -1]) {
      let old = step > 0 ? -1 : this.#before.length;
      for (let next = step > 0 ? 0 : this.#after.length - 1; next in this.matches; next += step) {
        old += step;
        const isFree = old in this.#before && !this.#taken.has(old) &&
          (anyIdentity || this.#oldIds[old] === this.#newIds[next]);
        if (isFree && this.#isOpen(next) && agree(next, old)) this.#pair(next, old);
        old = this.matches[next] ?? NaN;
      }
    }
  }

  /** Pairs equal items. Repeated items are matched by their neighbours, so that each run stays in its place. */
  pairEqual(): void {
    const [oldKeys, newKeys]: string[][] = [[], []];
    const oldKey = (old: number): string => oldKeys![old] ??= contentKey(this.#before[old]);
    const newKey = (next: number): string => newKeys![next] ??= contentKey(this.#after[next]);
    for (const onlyUnique of [true, false]) {
      this.#extend((next, old) => newKey(next) === oldKey(old));
      for (const [olds, news] of this.#groups()) {
        const equals = groupBy(olds, oldKey);
        for (const [key, alike] of groupBy(news, newKey)) {
          const found = equals.get(key) ?? [];
          if (onlyUnique && found.length + alike.length !== 2) continue;
          alike.slice(0, found.length).forEach((next, at) => this.#pair(next, found[at]!));
        }
      }
    }
  }

  pairRenamed(): void {
    this.#extend((next, old) => {
      const [before, after] = [this.#before[old], this.#after[next]];
      return Object.keys(before ?? {}).length > 1 && diffValues(before, after).length === 1;
    }, true);
  }

  pairChanged(): void {
    for (const [olds, news] of this.#groups()) {
      const pairs = pairAlike(olds.map((old) => this.#before[old]), news.map((next) => this.#after[next]));
      for (const [next, old] of pairs) this.#pair(news[next]!, olds[old]!);
    }
    // An item that shares nothing with any other replaces the one that stood in its place.
    this.#extend(() => true);
  }
}

export function matchItems(before: readonly unknown[], after: readonly unknown[], options: MatchOptions = {}): Matches {
  const matcher = new Matcher(before, after, options.identify);
  if (options.originOf) matcher.pairSameObjects(options.originOf);
  matcher.pairUniqueIdentities();
  matcher.pairEqual();
  matcher.pairChanged();
  if (options.followsRenames && options.identify?.isName) matcher.pairRenamed();
  return matcher.matches;
}

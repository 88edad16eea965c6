// Divides a directory's new value among its entries. A share is the value for one entry.
import {
  contributes,
  type Entry,
  getOwn,
  isBlank,
  isSpread,
  type PlainObject,
  setOwn,
} from "@dirobj/directory-to-object/internal";
import { hiddenBy } from "../plan/leftovers.ts";
import type { Lineage } from "./lineage.ts";

export interface Share {
  readonly key: string;
  readonly value: unknown;
  /** The entry that gave the old value, if there is one. */
  readonly entry?: Entry | undefined;
  /** In an array, the holes before it. */
  readonly gap?: number;
}

/** For each key, the entry whose value the load used. */
function winners(children: readonly Entry[]): Map<string, Entry> {
  const byKey = new Map<string, Entry>();
  for (const child of children) if (!byKey.has(child.key) || !isBlank(child)) byKey.set(child.key, child);
  return byKey;
}

const rivalsByDirectory = new WeakMap<Entry, Map<string, Entry[]>>();

/** The siblings that give the same key, such as `a.yml` and `a/`. An empty directory does not count. */
function rivalsOf({ parent, key }: Entry): Entry[] {
  if (!rivalsByDirectory.has(parent!)) {
    const byKey = new Map<string, Entry[]>();
    for (const child of parent!.contents!.children) {
      if (!contributes(child) || child.contents?.givesNothing) continue;
      const keys = isSpread(child) && !Array.isArray(child.value) ? Object.keys(child.value as object) : [child.key];
      for (const each of keys) byKey.get(each)?.push(child) ?? byKey.set(each, [child]);
    }
    rivalsByDirectory.set(parent!, byKey);
  }
  return rivalsByDirectory.get(parent!)!.get(key) ?? [];
}

/** Throws if another entry has the same key. The edit saw only one of them, so it must not change or remove either. */
export function checkHidesNothing(entry: Entry): void {
  const rivals = isSpread(entry) ? [] : rivalsOf(entry);
  if (rivals.length < 2) return;
  const winner = rivals.findLast((rival) => !isBlank(rival)) ?? rivals[0]!;
  throw hiddenBy(rivals.find((rival) => rival !== winner)!.path, winner.path, "remove or rename one, then edit");
}

function objectShares(children: readonly Entry[], spread: Entry | undefined, after: PlainObject): Share[] {
  const owners = winners(children);
  const shares = Object.entries(after).map(([key, value]) => ({ key, value, entry: owners.get(key) }));
  if (!spread) return shares;
  const shared: PlainObject = {};
  for (const { key, value, entry } of shares) {
    // Where another entry has the same key, the spread file keeps its old, hidden member.
    const member = entry ? getOwn(spread.value, key) : value;
    if (member !== undefined) setOwn(shared, key, member);
  }
  return [{ key: spread.key, value: shared, entry: spread }, ...shares.filter((share) => share.entry)];
}

function arrayShares(
  directory: Entry,
  children: readonly Entry[],
  spread: Entry | undefined,
  after: unknown[],
  lineage: Lineage,
): Share[] {
  const indexOf = (entry: Entry): number => directory.contents!.indexes!.get(entry.key)!;
  const owners = [...winners(children).values()].sort((a, b) => indexOf(a) - indexOf(b));
  const indexes = Object.keys(after).map(Number);
  const sources = after === directory.value && !spread
    ? [...indexes.keys()]
    : lineage.matchItems(owners.map((entry) => entry.value ?? null), after, true);
  const shares = indexes.map((index, at) => ({
    key: String(index),
    value: after[index],
    entry: owners[sources[at] ?? -1],
    gap: index - (indexes[at - 1] ?? -1) - 1,
  }));
  if (!spread) return shares;
  const firstOwned = shares.findIndex((share) => share.entry);
  const count = firstOwned < 0 ? shares.length : firstOwned;
  return [
    { key: spread.key, value: shares.slice(0, count).map((share) => share.value), entry: spread },
    ...shares.slice(count),
  ];
}

export function sharesOf(directory: Entry, after: unknown, lineage: Lineage): Share[] {
  const isSameKind = Array.isArray(after) === Array.isArray(directory.value);
  const all = isSameKind ? directory.contents!.children.filter(contributes) : [];
  const spread = all.find(isSpread);
  const children = all.filter((child) => child !== spread);
  return Array.isArray(after)
    ? arrayShares(directory, children, spread, after, lineage)
    : objectShares(children, spread, after as PlainObject);
}

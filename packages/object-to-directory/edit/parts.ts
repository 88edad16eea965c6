// Which entry of a directory each part of its new value goes to.
import {
  contributes,
  type Entry,
  isSpread,
  isVacant,
  type PlainObject,
  setOwn,
} from "@dirobj/directory-to-object/internal";
import { alignItems } from "../patch/align.ts";

export interface Part {
  readonly key: string;
  readonly value: unknown;
  /** The entry that gave the old value, if there is one. */
  readonly entry?: Entry | undefined;
  /** In an array, the holes before it. */
  readonly gap?: number;
}

/** By key, the entry whose value the load kept. */
function winners(children: readonly Entry[]): Map<string, Entry> {
  const byKey = new Map<string, Entry>();
  for (const child of children) if (!byKey.has(child.key) || !isVacant(child)) byKey.set(child.key, child);
  return byKey;
}

function objectParts(children: readonly Entry[], spread: Entry | undefined, after: PlainObject): Part[] {
  const owners = winners(children);
  const parts = Object.entries(after).map(([key, value]) => ({ key, value, entry: owners.get(key) }));
  if (!spread) return parts;
  const shared: PlainObject = {};
  for (const { key, value, entry } of parts) if (!entry) setOwn(shared, key, value);
  return [{ key: spread.key, value: shared, entry: spread }, ...parts.filter((part) => part.entry)];
}

function arrayParts(directory: Entry, children: readonly Entry[], spread: Entry | undefined, after: unknown[]): Part[] {
  const indexOf = (entry: Entry): number => directory.contents!.indexes!.get(entry.key)!;
  const owners = [...winners(children).values()].sort((a, b) => indexOf(a) - indexOf(b));
  const indexes = Object.keys(after).map(Number);
  const sources = alignItems(owners.map((entry) => entry.value ?? null), indexes.map((index) => after[index]));
  const parts = indexes.map((index, at) => ({
    key: String(index),
    value: after[index],
    entry: owners[sources[at] ?? -1],
    gap: index - (indexes[at - 1] ?? -1) - 1,
  }));
  if (!spread) return parts;
  const firstOwned = parts.findIndex((part) => part.entry);
  const count = firstOwned < 0 ? parts.length : firstOwned;
  return [
    { key: spread.key, value: parts.slice(0, count).map((part) => part.value), entry: spread },
    ...parts.slice(count),
  ];
}

export function partsOf(directory: Entry, after: unknown): Part[] {
  const isSameKind = Array.isArray(after) === Array.isArray(directory.value);
  const all = isSameKind ? directory.contents!.children.filter(contributes) : [];
  const spread = all.find(isSpread);
  const children = all.filter((child) => child !== spread);
  return Array.isArray(after)
    ? arrayParts(directory, children, spread, after)
    : objectParts(children, spread, after as PlainObject);
}

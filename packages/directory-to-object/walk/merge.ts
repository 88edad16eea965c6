import type { MergeFn, ValueLoaderOptions } from "../types/options.ts";
import { isMarked, markLike } from "../values/marks.ts";
import { keysAsWritten, noteOrder, noteWritten, spellLike, writtenAt } from "../values/spelling.ts";
import { getOwn, isContainer, isPlainObject, type PlainObject, setOwn } from "../values/values.ts";

/** The user's function for these two values, if there is one. */
export function mergeFunctionFor(
  existing: unknown,
  next: unknown,
  options: ValueLoaderOptions,
): MergeFn<unknown> | undefined {
  if (Array.isArray(existing) && Array.isArray(next)) return options.arrayMergeFunction as MergeFn<unknown>;
  if (isPlainObject(existing) && isPlainObject(next)) return options.objectMergeFunction as MergeFn<unknown>;
  return undefined;
}

/** Lays `next` over `existing`. `isolate` guards both from a merge function that mutates. */
export function mergeLayers(
  existing: unknown,
  next: unknown,
  options: ValueLoaderOptions,
  isolate: (value: unknown) => unknown,
): unknown {
  const merge = mergeFunctionFor(existing, next, options);
  if (merge) return merge(isolate(existing), isolate(next));
  // A tag is one value, and has no members to merge.
  if (!isPlainObject(existing) || !isPlainObject(next) || isMarked(existing) || isMarked(next)) return next;
  const merged = { ...existing };
  for (const key of Object.keys(next)) {
    setOwn(merged, key, mergeLayers(getOwn(existing, key), next[key], options, isolate));
  }
  if (!options.keepSpelling) return merged;
  for (const key of Object.keys(merged)) {
    noteWritten(merged, key, writtenAt(Object.hasOwn(next, key) ? next : existing, key));
  }
  noteOrder(merged, [...keysAsWritten(existing), ...keysAsWritten(next)]);
  return merged;
}

/** `merged` without the keys that are `null` in `layer`. The items of an array are values, and stay. */
export function removeNulls(merged: unknown, layer: unknown): unknown {
  if (!isContainer(merged) || !isPlainObject(layer) || isMarked(layer)) return merged;
  const copy = spellLike(
    merged,
    Array.isArray(merged) ? markLike(merged, merged.slice()) : { ...merged },
  ) as PlainObject;
  for (const key of Object.keys(layer).filter((key) => Object.hasOwn(copy, key))) {
    if (layer[key] === null && !Array.isArray(copy)) delete copy[key];
    else setOwn(copy, key, removeNulls(copy[key], layer[key]));
  }
  return copy;
}

import type { MergeFn, ValueLoaderOptions } from "../types/options.ts";
import { isMarked } from "../values/marks.ts";
import { keysAsWritten, noteOrder, noteWritten, writtenAt } from "../values/spelling.ts";
import { getOwn, isPlainObject, setOwn } from "../values/values.ts";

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

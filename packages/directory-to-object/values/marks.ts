// What a plain value cannot say of how it was written: that an object was a YAML tag, or an array a file's documents.
import { shared } from "../runtime/shared.ts";

const marked = shared("marked values", () => new WeakSet<object>());

export function mark<T extends object>(value: T): T {
  marked.add(value);
  return value;
}

export function isMarked(value: unknown): boolean {
  return marked.has(value as object);
}

/** A copy is written as its original would be. */
export function markLike<T extends object>(original: unknown, copy: T): T {
  return isMarked(original) ? mark(copy) : copy;
}

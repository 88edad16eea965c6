// Marks objects that were YAML tags, and arrays that were the documents of a file. A plain value cannot show this.
import { shared } from "../runtime/shared.ts";

const marked = shared("marked values", () => new WeakSet<object>());

export function mark<T extends object>(value: T): T {
  marked.add(value);
  return value;
}

export function isMarked(value: unknown): boolean {
  return marked.has(value as object);
}

/** Marks `copy` if `original` is marked. */
export function markLike<T extends object>(original: unknown, copy: T): T {
  return isMarked(original) ? mark(copy) : copy;
}

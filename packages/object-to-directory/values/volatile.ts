// Volatile values, such as time stamps, change on every export. They are kept, but a change to them alone is ignored.
import {
  encodePath,
  isContainer,
  markLike,
  matchSome,
  parsePointer,
  rootGlob,
  toPointer,
} from "@dirobj/directory-to-object/internal";

/** Whether the value at a JSON Pointer is volatile. */
export type VolatileTest = (pointer: string) => boolean;

const NOTHING_IS_VOLATILE: VolatileTest = () => false;

/**
 * Returns a function that tells whether a JSON Pointer leads to, or into, a value whose path matches one of the globs.
 * The globs name volatile values: those that change on every export, such as time stamps.
 *
 * @example
 * ```ts
 * import { volatileTest } from "@dirobj/object-to-directory/utility";
 * import assert from "node:assert/strict";
 *
 * const isVolatile = volatileTest(["/version", "/position"]);
 * assert.deepEqual(["/position/0", "/title"].map(isVolatile), [true, false]);
 * ```
 */
export function volatileTest(globs: string | readonly string[] = []): (pointer: string) => boolean {
  if (globs.length === 0) return NOTHING_IS_VOLATILE;
  const matches = matchSome([globs].flat().map(rootGlob));
  return (pointer) => parsePointer(pointer).some((_, at, keys) => matches(encodePath(keys.slice(0, at + 1))));
}

/** `value` without its volatile members. `pointer` is where `value` is in its document. */
export function withoutVolatile(value: unknown, isVolatile: VolatileTest, pointer = ""): unknown {
  if (isVolatile === NOTHING_IS_VOLATILE || !isContainer(value)) return value;
  const kept = Object.entries(value).flatMap(([key, member]) => {
    const inner = pointer + toPointer([key]);
    return isVolatile(inner) ? [] : [[key, withoutVolatile(member, isVolatile, inner)] as const];
  });
  return markLike(value, Array.isArray(value) ? kept.map(([, item]) => item) : Object.fromEntries(kept));
}

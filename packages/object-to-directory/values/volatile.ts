// Values that change on every export. They stay in a document, but a change to them alone does not count.
import {
  encodePath,
  isContainer,
  markLike,
  matchSome,
  parsePointer,
  rootGlob,
  toPointer,
} from "@dirobj/directory-to-object/internal";

/** Tests a JSON Pointer. */
export type VolatileTest = (pointer: string) => boolean;

/**
 * A test of whether a JSON Pointer leads to a value that these globs declare volatile, or into such a value.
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
  const matches = matchSome([globs].flat().map(rootGlob));
  return (pointer) =>
    globs.length > 0 && parsePointer(pointer).some((_, at, keys) => matches(encodePath(keys.slice(0, at + 1))));
}

/** A copy of the value at `pointer`, less its volatile members. */
export function withoutVolatile(value: unknown, isVolatile: VolatileTest, pointer = ""): unknown {
  if (!isContainer(value)) return value;
  const kept = Object.entries(value).flatMap(([key, member]) => {
    const inner = pointer + toPointer([key]);
    return isVolatile(inner) ? [] : [[key, withoutVolatile(member, isVolatile, inner)] as const];
  });
  return markLike(value, Array.isArray(value) ? kept.map(([, item]) => item) : Object.fromEntries(kept));
}

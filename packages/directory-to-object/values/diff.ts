import { asJsonNumber, keysAsWritten, writtenAt } from "./spelling.ts";
import { isContainer, type PlainObject, toPointer } from "./values.ts";

/** One place where two values differ. */
export interface Difference {
  /** The place, as a JSON Pointer. */
  readonly pointer: string;
  /** `"reordered"` is an object whose shared keys stand in another order. */
  readonly kind: "added" | "removed" | "changed" | "reordered";
  /** What the first value has at `pointer`, if anything. */
  readonly before: unknown;
  /** What the second value has at `pointer`, if anything. */
  readonly after: unknown;
  /** With `keepSpelling`: the digits of two numbers that are equal as doubles but were written differently. */
  readonly digits?: readonly [before: string, after: string];
}

/** Returns whether to go on. */
type Visitor = (keys: readonly string[], kind: Difference["kind"], before: unknown, after: unknown) => boolean;

export function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  if (a === b || a.length !== b.length) return a === b;
  for (let index = 0; index < a.length; index++) if (a[index] !== b[index]) return false;
  return true;
}

function sameLeaf(a: unknown, b: unknown): boolean {
  if (a instanceof Uint8Array && b instanceof Uint8Array) return sameBytes(a, b);
  if (a instanceof Date && b instanceof Date) return a.getTime() === b.getTime();
  if (a instanceof URL && b instanceof URL) return a.href === b.href;
  if (typeof a === "bigint" && typeof b === "number") return sameLeaf(b, a);
  if (typeof a === "number" && typeof b === "bigint") {
    return Number.isInteger(a) && (BigInt(a) === b || String(a) === String(b));
  }
  return a === b;
}

function compare(a: unknown, b: unknown, keys: string[], visit: Visitor): boolean {
  if (Object.is(a, b)) return true;
  if (!isContainer(a) || !isContainer(b) || Array.isArray(a) !== Array.isArray(b)) {
    return sameLeaf(a, b) || visit(keys, a === undefined ? "added" : b === undefined ? "removed" : "changed", a, b);
  }
  const [left, right] = [a as PlainObject, b as PlainObject];
  const [leftKeys, rightKeys] = [Object.keys(a), Object.keys(b)];
  const hasSameKeys = leftKeys.length === rightKeys.length && leftKeys.every((key, index) => key === rightKeys[index]);
  // Recurse directly, with one stack frame per level, because a value may be thousands of levels deep.
  for (const key of hasSameKeys ? leftKeys : new Set([...leftKeys, ...rightKeys])) {
    const before = hasSameKeys || Object.hasOwn(left, key) ? left[key] : undefined;
    const after = hasSameKeys || Object.hasOwn(right, key) ? right[key] : undefined;
    if (before === after) continue;
    keys.push(key);
    if (!compare(before, after, keys, visit)) return false;
    keys.pop();
  }
  if (hasSameKeys) return true;
  const sharedInOrder = rightKeys.filter((key) => Object.hasOwn(left, key));
  const sameOrder = leftKeys.filter((key) => Object.hasOwn(right, key)).every((key, i) => key === sharedInOrder[i]);
  return sameOrder || visit(keys, "reordered", a, b);
}

/** The differences that only the notes of `keepSpelling` show. */
function diffSpellings(a: unknown, b: unknown, keys: string[], found: Difference[]): Difference[] {
  if (a === b || !isContainer(a) || !isContainer(b) || Array.isArray(a) !== Array.isArray(b)) return found;
  const [left, right] = [a, b].map((own) =>
    keysAsWritten(own).filter((key) => Object.hasOwn(a, key) && Object.hasOwn(b, key))
  );
  for (const key of left!) {
    const [before, after] = [(a as PlainObject)[key], (b as PlainObject)[key]];
    if (typeof before === "object") diffSpellings(before, after, [...keys, key], found);
    if (typeof before !== "number" || before !== after) continue;
    const digits = [a, b].map((own) => writtenAt(own, key)).map((each) =>
      (each && asJsonNumber(each)) ?? String(before)
    );
    if (digits[0] === digits[1]) continue;
    found.push({
      pointer: toPointer([...keys, key]),
      kind: "changed",
      before,
      after,
      digits: digits as [string, string],
    });
  }
  if (left!.some((key, at) => key !== right![at])) {
    found.push({ pointer: toPointer(keys), kind: "reordered", before: a, after: b });
  }
  return found;
}

/**
 * Lists where two values differ, including in key order. With `keepSpelling`, it also compares the digits and the key
 * order that a load with that option recorded.
 *
 * @example
 * ```ts
 * import { diffValues } from "@dirobj/directory-to-object/utility";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(diffValues({ port: 80 }, { port: 443 }), [
 *   { pointer: "/port", kind: "changed", before: 80, after: 443 },
 * ]);
 * ```
 */
export function diffValues(
  first: unknown,
  second: unknown,
  options?: { readonly keepSpelling?: boolean },
): Difference[] {
  const differences: Difference[] = [];
  compare(first, second, [], (keys, kind, before, after) => {
    differences.push({ pointer: toPointer(keys), kind, before, after });
    return true;
  });
  if (!options?.keepSpelling) return differences;
  const reordered = new Set(differences.map(({ kind, pointer }) => kind === "reordered" && pointer));
  return [...differences, ...diffSpellings(first, second, [], []).filter(({ pointer }) => !reordered.has(pointer))];
}

/** The keys down to the first difference, if there is one. */
export function firstDifference(first: unknown, second: unknown): string[] | undefined {
  let found: string[] | undefined;
  compare(first, second, [], (keys) => {
    found = [...keys];
    return false;
  });
  return found;
}

export function sameValue(first: unknown, second: unknown): boolean {
  return compare(first, second, [], () => false);
}

/** Like `sameValue`, whatever the order of keys. */
export function sameData(first: unknown, second: unknown): boolean {
  return compare(first, second, [], (_, kind) => kind === "reordered");
}

/** A string that is the same for equal values, for use as a map key. */
export function contentKey(value: unknown): string {
  if (!isContainer(value)) return `${typeof value} ${String(value)}`;
  return JSON.stringify(value, (_, part) => typeof part === "bigint" ? `${part}n` : part);
}

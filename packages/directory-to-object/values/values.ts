import { invalidArgument } from "../errors/errors.ts";
import { markLike } from "./marks.ts";
import { spellLike } from "./spelling.ts";

export type PlainObject = Record<string, unknown>;

export function isPlainObject(value: unknown): value is PlainObject {
  if (typeof value !== "object" || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null || Object.getPrototypeOf(prototype) === null;
}

export function isContainer(value: unknown): value is PlainObject | unknown[] {
  return Array.isArray(value) || isPlainObject(value);
}

/** Assigns an own property, `__proto__` too. */
export function setOwn(object: PlainObject, key: string, value: unknown): void {
  if (key in Object.prototype) {
    Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
  } else object[key] = value;
}

/** A container's own member, never an inherited one or an array's `length`. */
export function getOwn(container: unknown, key: string): unknown {
  return isContainer(container) && Object.prototype.propertyIsEnumerable.call(container, key)
    ? (container as PlainObject)[key]
    : undefined;
}

/** Deep-copies arrays, plain objects and bytes. Other objects are shared with the original. */
export function copyValue<T>(value: T): T {
  if (Array.isArray(value)) return spellLike(value, markLike(value, value.map(copyValue))) as T;
  if (value instanceof Uint8Array) return new Uint8Array(value) as T;
  if (!isPlainObject(value)) return value;
  const copy: PlainObject = {};
  for (const key of Object.keys(value)) setOwn(copy, key, copyValue(value[key]));
  return spellLike(value, markLike(value, copy)) as T;
}

/** JavaScript puts these keys first, whatever the order of insertion. */
export function isIndexKey(key: string): boolean {
  return key.charCodeAt(0) <= 57 && /^(?:0|[1-9]\d{0,9})$/.test(key) && Number(key) < 2 ** 32 - 1;
}

/**
 * Splits a JSON Pointer into its keys.
 *
 * @example
 * ```ts
 * import { parsePointer } from "@dirobj/directory-to-object/utility";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(parsePointer("/paths/~1pets"), ["paths", "/pets"]);
 * ```
 */
export function parsePointer(pointer: string): string[] {
  if (typeof pointer !== "string" || /^[^/]|~(?![01])/.test(pointer)) {
    throw invalidArgument(String(pointer), 'a JSON Pointer such as "/db/port", with "~1" for "/" and "~0" for "~"');
  }
  return pointer.split("/").slice(1).map((key) => key.replaceAll("~1", "/").replaceAll("~0", "~"));
}

/**
 * Joins keys into a JSON Pointer.
 *
 * @example
 * ```ts
 * import { toPointer } from "@dirobj/directory-to-object/utility";
 * import assert from "node:assert/strict";
 *
 * assert.equal(toPointer(["paths", "/pets"]), "/paths/~1pets");
 * ```
 */
export function toPointer(keys: readonly string[]): string {
  return keys.map((key) => `/${key.replaceAll("~", "~0").replaceAll("/", "~1")}`).join("");
}

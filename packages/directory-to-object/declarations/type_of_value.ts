// The TypeScript type of a loaded value. docs/types.md has the rules.
import type { ValueWithSources } from "../load/load.ts";
import { groupBy } from "../values/group.ts";
import { isPlainObject, type PlainObject, toPointer } from "../values/values.ts";

const IDENTIFIER = /^[a-z_$][\w$]*$/i;
const MOST_NAMED = 8;
const CLASSES = [Date, URL, RegExp, Uint8Array];

/** A value, and where it stands. */
interface Sample<T = unknown> {
  readonly value: T;
  readonly pointer: string;
}

type Locate = ValueWithSources<unknown>["sourceOf"];

function membersOf({ value, pointer }: Sample<object>): (Sample & { key: string })[] {
  return Object.entries(value).map(([key, member]) => ({ key, value: member, pointer: pointer + toPointer([key]) }));
}

/** Whether the records share a shape: keys that 80% of them have make up at least half of all their keys. */
function areAlike(records: readonly unknown[]): boolean {
  if (records.length < 2 || !records.every(isPlainObject)) return false;
  const counts = new Map<string, number>();
  const keys = records.flatMap((record) => Object.keys(record));
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  return keys.length > 0 && keys.filter((key) => counts.get(key)! >= records.length * 0.8).length * 2 >= keys.length;
}

/** Whether the keys are data, such as ids, rather than property names that a program would spell out. */
function areOpen(members: ReturnType<typeof membersOf>, sourceOf: Locate): boolean {
  const keys = new Set(members.map(({ key }) => key));
  if (keys.size > MOST_NAMED || [...keys].some((key) => !IDENTIFIER.test(key))) return true;
  const files = members.slice(0, 2).map(({ pointer }) => sourceOf(pointer)?.path.split("/").at(-1));
  return files[0] !== files[1] && !files.includes(undefined);
}

function objectType(objects: readonly Sample<PlainObject>[], indent: string, sourceOf: Locate): string {
  const members = objects.flatMap(membersOf);
  if (members.length === 0) return "Record<string, unknown>";
  const byKey = groupBy(members, ({ key }) => key);
  if (byKey.size > 1 && areAlike(members.map(({ value }) => value)) && areOpen(members, sourceOf)) {
    // The root's keys are listed even so, so that a misspelt key is a type error.
    const keys = objects[0]!.pointer === ""
      ? Array.from(byKey.keys(), (key) => JSON.stringify(key)).join(" | ")
      : "string";
    return `Record<${keys}, ${typeOf(members, indent, sourceOf)}>`;
  }
  const lines = Array.from(byKey, ([key, samples]) => {
    const isOptional = samples.length < objects.length;
    // An object that lacks such a key still inherits it.
    const inherited = isOptional && key in Object.prototype && key[0] !== "_"
      ? ` | (typeof Object.prototype)["${key}"]`
      : "";
    const name = (IDENTIFIER.test(key) ? key : JSON.stringify(key)) + (isOptional ? "?" : "");
    return `${indent}  ${name}: ${typeOf(samples, `${indent}  `, sourceOf)}${inherited};\n`;
  });
  return `{\n${lines.join("")}${indent}}`;
}

function leafType(value: unknown): string {
  if (typeof value !== "object" || value === null) {
    return value === null ? "null" : typeof value === "function" ? "unknown" : typeof value;
  }
  return CLASSES.find((each) => value instanceof each)?.name ?? "unknown";
}

/** One type that all of the samples have. */
function typeOf(samples: readonly Sample[], indent: string, sourceOf: Locate): string {
  const arrays = samples.filter((sample): sample is Sample<unknown[]> => Array.isArray(sample.value));
  const objects = samples.filter((sample): sample is Sample<PlainObject> => isPlainObject(sample.value));
  const leaves = samples.filter(({ value }) => !Array.isArray(value) && !isPlainObject(value));
  const types = [...new Set(leaves.map(({ value }) => leafType(value)))].sort();
  if (arrays.length > 0) {
    const items = typeOf(arrays.flatMap(membersOf), indent, sourceOf);
    types.push(/^\w+$/.test(items) ? `${items}[]` : `Array<${items}>`);
  }
  if (objects.length > 0) types.push(objectType(objects, indent, sourceOf));
  return types.join(" | ") || "unknown";
}

/**
 * The TypeScript type of a loaded value, as source text. All items of an array get one type, and so do all records of a
 * collection. The text contains keys but never values.
 *
 * @example
 * ```ts
 * import { loadWithSources } from "@dirobj/directory-to-object";
 * import { typeOfValue } from "@dirobj/directory-to-object/utility";
 * import assert from "node:assert/strict";
 *
 * const loaded = await loadWithSources([{ value: { ports: [80, 443] } }]);
 * assert.equal(typeOfValue(loaded), "{\n  ports: number[];\n}");
 * ```
 */
export function typeOfValue({ value, sourceOf }: ValueWithSources<unknown>): string {
  return typeOf([{ value, pointer: "" }], "", sourceOf);
}

// Reads, sets and removes one member of a container, together with the spelling that `keepSpelling` recorded for it.
import {
  copyValue,
  getOwn,
  isContainer,
  noteWritten,
  type PlainObject,
  setOwn,
  toPointer,
  type Written,
  writtenAt,
} from "@dirobj/directory-to-object/internal";
import { noteMember } from "../edit/notes.ts";

/** A value, and its original spelling if `keepSpelling` recorded one. */
export interface Spelled {
  readonly value: unknown;
  readonly written?: Written | undefined;
}

export interface KeyedValue extends Spelled {
  readonly parent: unknown;
  readonly key: string;
}

/** Where a value is. The root has no parent. */
export interface Slot extends KeyedValue {
  readonly keys: readonly string[];
  readonly pointer: string;
  readonly parent: PlainObject | unknown[] | undefined;
}

export function memberOf(parent: unknown, key: string): KeyedValue {
  return { parent, key, value: getOwn(parent, key), written: writtenAt(parent, key) };
}

export function placeAt(root: unknown, keys: readonly string[]): Slot {
  const [holder, key] = [keys.slice(0, -1).reduce(getOwn, root), keys.at(-1) ?? ""];
  const parent = keys.length > 0 && isContainer(holder) ? holder : undefined;
  return { ...memberOf(parent, key), ...keys.length === 0 && { value: root }, parent, keys, pointer: toPointer(keys) };
}

export const copyOf = (member: KeyedValue): KeyedValue => ({ ...member, value: copyValue(member.value) });

/** Sets a key, or replaces an item. */
export function put(container: object, key: string, { value, written }: Spelled): void {
  setOwn(container as PlainObject, key, value);
  noteWritten(container, key, written);
}

/** Records where a copy came from, so that an edit can write it with the same spelling. */
export function noteCopy({ parent, key }: Pick<KeyedValue, "parent" | "key">, source: KeyedValue): void {
  noteMember(parent as object, key, { from: source, isCopy: true });
}

export function insert(array: unknown[], index: number, item: Spelled): void {
  for (let at = array.length; at > index; at--) put(array, String(at), memberOf(array, String(at - 1)));
  put(array, String(index), item);
}

export function remove({ parent, key }: Slot): void {
  if (Array.isArray(parent)) parent.splice(Number(key), 1);
  else delete parent![key];
}

/** Replaces all the members of an object in place, in this order. */
export function refill(object: PlainObject, entries: readonly [string, unknown][]): void {
  for (const key of Object.keys(object)) delete object[key];
  for (const [key, value] of entries) setOwn(object, key, value);
}

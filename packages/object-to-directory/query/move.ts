import { DirobjError } from "@dirobj/directory-to-object";
import { getOwn, isIndexKey, isPlainObject, toPointer } from "@dirobj/directory-to-object/internal";
import { noteMember } from "../edit/notes.ts";
import { insert, placeAt, put, refill, remove, type Slot, type Spelled } from "./members.ts";

/** Adds as JSON Patch does: it sets an object's key, or inserts before an array's item. Returns the new place. */
export function add(root: unknown, keys: readonly string[], member: Spelled): Slot {
  const { parent, key, pointer } = placeAt(root, keys);
  if (!parent) {
    throw new DirobjError(
      "NOT_FOUND",
      pointer,
      "cannot be added, as its parent is missing or is not an object or an array",
    );
  }
  const own = Array.isArray(parent) && key === "-" ? String(parent.length) : key;
  if (!Array.isArray(parent)) put(parent, key, member);
  else if (isIndexKey(own) && Number(own) <= parent.length) insert(parent, Number(own), member);
  else throw new DirobjError("NOT_FOUND", pointer, `the array has no index "${key}"; use "-" to append`);
  return placeAt(root, [...keys.slice(0, -1), own]);
}

/** A key that is renamed keeps its place. `findWay` gives the keys to use once the value has left its old place. */
export function move(root: unknown, from: Slot, keys: readonly string[], findWay = () => keys): void {
  const { parent, key, value, pointer } = from;
  if (toPointer(keys) === pointer) return;
  if (toPointer(keys).startsWith(`${pointer}/`)) throw new DirobjError("VALUE", pointer, "cannot move into itself");
  const name = keys.at(-1)!;
  const isRename = isPlainObject(parent) && placeAt(root, keys).parent === parent && getOwn(parent, name) === undefined;
  if (isRename) refill(parent, Object.entries(parent).map(([own, member]) => [own === key ? name : own, member]));
  else remove(from);
  const to = add(root, findWay(), { value });
  noteMember(to.parent!, to.key, { from });
}

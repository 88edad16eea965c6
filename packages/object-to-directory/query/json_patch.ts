// JSON Patch, RFC 6902. json-p3 has one too, but its "move" would send a renamed key to the end of its object.
import { DirobjError } from "@dirobj/directory-to-object";
import { getOwn, noSuchValue, parsePointer, sameData } from "@dirobj/directory-to-object/internal";
import { loadOf } from "../edit/notes.ts";
import { copyOf, type KeyedValue, memberOf, noteCopy, placeAt, put, remove, type Slot } from "./members.ts";
import { add, move } from "./move.ts";

const OPERATIONS = ["add", "remove", "replace", "move", "copy", "test"];

const invalid = (field: string, reason: string): DirobjError => new DirobjError("INVALID_ARGUMENT", field, reason);

/** Returns the root, which the operation may have replaced. */
export function applyOperation(root: unknown, operation: unknown): unknown {
  function keysIn(field: string): string[] {
    const pointer = getOwn(operation, field);
    if (typeof pointer !== "string") throw invalid(`"${field}"`, "must be a JSON Pointer");
    return parsePointer(pointer);
  }
  function existing(field: string): Slot {
    const place = placeAt(root, keysIn(field));
    if (place.value === undefined) throw noSuchValue(loadOf(root), place.keys);
    return place;
  }
  function given(): KeyedValue {
    if (getOwn(operation, "value") === undefined) throw invalid('"value"', "is missing");
    return memberOf(operation, "value");
  }

  const op = getOwn(operation, "op") as string;
  if (!OPERATIONS.includes(op)) throw invalid('"op"', `must be one of ${OPERATIONS.join(", ")}`);
  const target = ["remove", "replace", "test"].includes(op) ? existing("path") : placeAt(root, keysIn("path"));
  const isRoot = target.keys.length === 0;
  if (op === "test") {
    if (sameData(target.value, given().value)) return root;
    throw new DirobjError("PATCH", target.pointer, 'does not have the value that the "test" operation expects');
  }
  if (op === "remove") {
    if (isRoot) throw invalid('"path"', "names the root, which cannot be removed");
    return remove(target), root;
  }
  const source = op === "move" || op === "copy" ? existing("from") : given();
  if (isRoot) return op === "move" ? source.value : copyOf(source).value;
  if (op === "move") move(root, source as Slot, target.keys);
  else {
    const copy = copyOf(source);
    if (op === "replace") put(target.parent!, target.key, copy);
    else noteCopy(add(root, target.keys, copy), source);
  }
  return root;
}

// Sets, removes and moves all that a selector matches.
import { DirobjError } from "@dirobj/directory-to-object";
import {
  copyValue,
  getOwn,
  invalidArgument,
  isPlainObject,
  noSuchValue,
  parsePointer,
  skippedFor,
} from "@dirobj/directory-to-object/internal";
import { loadOf, noteMember } from "../edit/notes.ts";
import { replaceAt } from "../edit/replace.ts";
import { placeAt, put, remove, type Slot } from "./members.ts";
import { move } from "./move.ts";
import { isJsonPath, selectDistinct } from "./select.ts";

/** Options of {@linkcode setValues}, {@linkcode removeValues} and {@linkcode moveValues}. */
export interface ChangeOptions {
  /** Lets the selector match nothing, which is otherwise a `NOT_FOUND` error. */
  allowEmpty?: boolean | undefined;
}

function targetsOf(root: unknown, selector: string, { allowEmpty }: ChangeOptions): Slot[] {
  const places = selectDistinct(root, selector);
  if (places.some(({ parent }) => !parent)) {
    throw invalidArgument(selector, "a selector of keys or items, not the root");
  }
  if (places.length > 0 || allowEmpty) return places;
  if (!isJsonPath(selector)) throw noSuchValue(loadOf(root), parsePointer(selector));
  throw new DirobjError("NOT_FOUND", selector, 'matches nothing; set "allowEmpty" to accept that');
}

/** Leaves out each match that is inside another match. */
function outermost(places: readonly Slot[]): Slot[] {
  const pointers = new Set(places.map(({ pointer }) => pointer));
  return places.filter(({ pointer }) =>
    ![...pointer.matchAll(/\//g)].some(({ index }) => pointers.has(pointer.slice(0, index)))
  );
}

/**
 * Sets each value that a JSONPath or a JSON Pointer matches, in place, and returns the number of matches. If `value` is
 * a function, it is called with each old value and its pointer, and returns the new value.
 *
 * A JSON Pointer may name a new key, unless `existing` is set. Inside an edit, `comment` is written above each value.
 *
 * @example
 * ```ts
 * import { editFile } from "@dirobj/object-to-directory/edit";
 * import { setValues } from "@dirobj/object-to-directory/query";
 * import assert from "node:assert/strict";
 *
 * const report = await editFile("examples/split/harbour.yaml", (harbour) => {
 *   setValues(harbour, "$.berths[*]", { free: true }, { comment: "Cleared for the winter" });
 * }, { dryRun: true });
 * assert.deepEqual(report.updated, ["harbour.yaml"]);
 * ```
 */
export function setValues(
  root: unknown,
  selector: string,
  value: unknown,
  options: ChangeOptions & { existing?: boolean | undefined; comment?: string | undefined } = {},
): number {
  const { existing, comment } = options;
  const places = isJsonPath(selector) || existing || selector === ""
    ? outermost(targetsOf(root, selector, options))
    : [placeAt(root, parsePointer(selector))];
  for (const place of places) {
    const { keys, value: old } = place;
    const isAppended = Array.isArray(place.parent) && place.key === "-";
    const pointer = isAppended ? place.pointer.slice(0, -1) + place.parent.length : place.pointer;
    const fresh = typeof value === "function" ? value(old, pointer) : copyValue(value);
    if (fresh === undefined) throw invalidArgument("value", "defined; to remove a value, use removeValues");
    const { parent, key } = placeAt(root, replaceAt(root, [...keys], fresh, loadOf(root)));
    if (comment !== undefined) noteMember(parent!, key, { comment });
  }
  return places.length;
}

/**
 * Removes each value that a JSONPath or a JSON Pointer matches, in place, and returns the number of matches.
 *
 * @example
 * ```ts
 * import { removeValues } from "@dirobj/object-to-directory/query";
 * import assert from "node:assert/strict";
 *
 * const ports = [80, 8080, 443, 8443];
 * assert.equal(removeValues(ports, "$[?@ > 1024]"), 2);
 * assert.deepEqual(ports, [80, 443]);
 * ```
 */
export function removeValues(root: unknown, selector: string, options: ChangeOptions = {}): number {
  const places = outermost(targetsOf(root, selector, options));
  places.forEach(remove);
  return places.length;
}

/** Adjusts the array indexes in `keys` for the removal of `gone`, and creates any missing objects on the way. */
function keysAfterRemoval(root: unknown, keys: readonly string[], gone: Slot): string[] {
  let container = root;
  const way = keys.slice(0, -1).map((given) => {
    const hasShifted = container === gone.parent && Array.isArray(container) && Number(given) > Number(gone.key);
    const key = hasShifted ? String(Number(given) - 1) : given;
    if (isPlainObject(container) && (getOwn(container, key) ?? null) === null) put(container, key, { value: {} });
    container = getOwn(container, key);
    return key;
  });
  return [...way, keys.at(-1)!];
}

/**
 * Renames or moves the values that `from` matches, in place, and returns the number of matches. Inside an edit, the
 * values keep their comments.
 *
 * `to` is either a new name for each matched key, or a JSON Pointer to move a single match to. If the new key already
 * exists, this throws a `CLASH` error, unless `force` is set.
 *
 * @example
 * ```ts
 * import { moveValues } from "@dirobj/object-to-directory/query";
 * import assert from "node:assert/strict";
 *
 * const services = { web: { count: 2, port: 80 }, db: { count: 1 } };
 * moveValues(services, "$.*.count", "replicas");
 * assert.deepEqual(Object.keys(services.web), ["replicas", "port"]);
 * ```
 */
export function moveValues(
  root: unknown,
  from: string,
  to: string,
  options: ChangeOptions & { force?: boolean | undefined } = {},
): number {
  // After a pointer, "db/port" is most likely another pointer that lacks its first slash.
  if (typeof to !== "string" || /^$|^\$[.[]/.test(to) || (!isJsonPath(from) && to.indexOf("/") > 0)) {
    throw invalidArgument(String(to), 'a new name for the key, or a JSON Pointer such as "/db/port"');
  }
  const isName = !to.startsWith("/");
  const places = targetsOf(root, from, options);
  if (!isName && places.length > 1) {
    throw new DirobjError("CLASH", from, `matches ${places.length} values, and only one can move to ${to}`);
  }
  for (const place of places) {
    if (isName && Array.isArray(place.parent)) {
      throw new DirobjError(
        "VALUE",
        place.pointer,
        "is an item of an array and has no name; give a pointer to move to",
      );
    }
    const keys = isName ? [...place.keys.slice(0, -1), to] : parsePointer(to);
    if (skippedFor(loadOf(root), keys.slice(0, -1)) !== undefined) throw noSuchValue(loadOf(root), keys);
    const target = placeAt(root, keys);
    const isTaken = target.value !== undefined && !Array.isArray(target.parent) && target.pointer !== place.pointer;
    if (isTaken && !options.force) {
      throw new DirobjError("CLASH", target.pointer, 'is there already; set "force" to replace it');
    }
    move(root, place, keys, () => keysAfterRemoval(root, keys, place));
  }
  return places.length;
}

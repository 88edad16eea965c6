// The OpenAPI Overlay Specification, 1.0 and 1.1.
import { DirobjError } from "@dirobj/directory-to-object";
import {
  getOwn,
  isContainer,
  isPlainObject,
  keysAsWritten,
  type PlainObject,
} from "@dirobj/directory-to-object/internal";
import { removeValues } from "./change.ts";
import { copyOf, type KeyedValue, memberOf, noteCopy, placeAt, put, type Slot } from "./members.ts";
import { selectDistinct } from "./select.ts";

/** The type of each field. A type that ends in `?` marks an optional field. */
const FIELDS = {
  overlay: { overlay: "string", info: "object", extends: "string?", actions: "array" },
  info: { title: "string", version: "string", description: "string?" },
  action: { target: "string", description: "string?", update: "any?", copy: "string?", remove: "boolean?" },
};

const kindOf = (value: unknown): string => Array.isArray(value) ? "array" : value === null ? "null" : typeof value;

/** A misspelled field is refused, as its action would do nothing. */
function checkFields(object: unknown, fields: Record<string, string>, prefix = ""): asserts object is PlainObject {
  const invalid = (name: string, reason: string): DirobjError =>
    new DirobjError("INVALID_ARGUMENT", `"${prefix}${name}"`, reason);
  for (const [name, rule] of Object.entries(fields)) {
    const [value, kind] = [getOwn(object, name), rule.replace("?", "")];
    const isRight = value === undefined ? rule.endsWith("?") : kind === "any" || kind === kindOf(value);
    if (!isRight) throw invalid(name, `an Overlay needs ${/^[ao]/.test(kind) ? "an" : "a"} ${kind} here`);
  }
  const unknown = Object.keys(object as object).find((name) => !Object.hasOwn(fields, name) && !name.startsWith("x-"));
  if (unknown !== undefined) throw invalid(unknown, `is none of the fields ${Object.keys(fields).join(", ")}`);
}

export function actionsOf(overlay: unknown): unknown[] {
  checkFields(overlay, FIELDS.overlay);
  checkFields(overlay.info, FIELDS.info, "info.");
  if (!/^1\.[01]\.\d+$/.test(overlay.overlay as string)) {
    throw new DirobjError("UNSUPPORTED", '"overlay"', "must be a version 1.0.x or 1.1.x");
  }
  const actions = overlay.actions as unknown[];
  if (actions.length === 0) throw new DirobjError("INVALID_ARGUMENT", '"actions"', "an Overlay needs at least one");
  return actions;
}

const shapeOf = (value: unknown): string => isContainer(value) ? `an ${kindOf(value)}` : "a scalar";

function putCopy(parent: object, key: string, source: KeyedValue): void {
  put(parent, key, copyOf(source));
  noteCopy({ parent, key }, source);
}

function merge(root: unknown, target: Slot, update: KeyedValue): void {
  const [old, { value }] = [target.value, update];
  if (old !== undefined && shapeOf(old) !== shapeOf(value)) {
    throw new DirobjError("PATCH", target.pointer, `is ${shapeOf(old)}, and cannot be updated with ${shapeOf(value)}`);
  }
  if (Array.isArray(old)) {
    for (const key of Object.keys(value as object)) putCopy(old, String(old.length), memberOf(value, key));
  } else if (isPlainObject(old)) {
    for (const key of keysAsWritten(value as object)) {
      merge(root, placeAt(root, [...target.keys, key]), memberOf(value, key));
    }
  } else if (target.parent) putCopy(target.parent, target.key, update);
}

function onlyMatch(root: unknown, path: string): Slot {
  const places = selectDistinct(root, path);
  if (places.length === 1) return places[0]!;
  throw new DirobjError("PATCH", path, `matches ${places.length} values, and "copy" needs exactly one`);
}

/** Applies one action. If the action changes nothing, returns the reason. */
export function applyAction(root: unknown, action: unknown): string | undefined {
  checkFields(action, FIELDS.action);
  const { target, copy } = action as { target: string; copy?: string };
  if (![target, copy ?? "$"].every((path) => path.startsWith("$"))) {
    throw new DirobjError("INVALID_ARGUMENT", target, 'an Overlay selects by JSONPath, which starts with "$"');
  }
  const noMatch = `${target} matches nothing`;
  if (action.remove) return removeValues(root, target, { allowEmpty: true }) === 0 ? noMatch : undefined;
  if ((copy === undefined) === (action.update === undefined)) return 'needs one of "update", "copy" and "remove"';
  const places = selectDistinct(root, target);
  if (places.length === 0) return noMatch;
  if (new Set(places.map(({ value }) => shapeOf(value))).size > 1) {
    throw new DirobjError("PATCH", target, "must match only objects, only arrays or only scalars");
  }
  const source = copy === undefined ? undefined : onlyMatch(root, copy);
  // If the action changes its own source, a copy from before the change is used.
  const overlaps = (a: Slot, b: Slot): boolean => a.keys.every((key, at) => key === (b.keys[at] ?? key));
  const isChanged = source && places.some((place) => overlaps(place, source));
  const update = isChanged ? copyOf(source) : source ?? memberOf(action, "update");
  for (const place of places) {
    const { value } = place;
    if (Array.isArray(value) && !Array.isArray(update.value)) putCopy(value, String(value.length), update);
    else merge(root, place, update);
  }
  return undefined;
}

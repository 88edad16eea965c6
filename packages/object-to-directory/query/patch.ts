import { DirobjError, type Warning } from "@dirobj/directory-to-object";
import {
  copyValue,
  getOwn,
  invalidArgument,
  isContainer,
  isPlainObject,
  keysAsWritten,
  markLike,
  newWarning,
  type PlainObject,
  printWarning,
  toPointer,
} from "@dirobj/directory-to-object/internal";
import { applyOperation } from "./json_patch.ts";
import { memberOf, put, refill } from "./members.ts";
import { actionsOf, applyAction } from "./overlay.ts";

/** Options of {@linkcode applyPatch}. */
export interface PatchOptions {
  /** The kind of patch. By default it is detected from the patch's shape. */
  type?: "json-patch" | "merge-patch" | "overlay" | undefined;
  /** What messages call the patch, such as the name of its file. Default `"patch"`. */
  name?: string | undefined;
  /** Called for each action or removal in the patch that matches nothing. The default prints to the console. */
  onWarning?: ((warning: Warning) => void) | undefined;
}

/** Detects the kind of patch. Any value is a valid merge patch, so a likely mistake is refused unless `type` is set. */
function typeOf(root: unknown, patch: unknown, name: string): NonNullable<PatchOptions["type"]> {
  if (Array.isArray(patch)) return "json-patch";
  const hasTarget = getOwn(getOwn(getOwn(patch, "actions"), "0"), "target") !== undefined;
  const has = (...fields: string[]): boolean => fields.every((field) => getOwn(patch, field) !== undefined);
  if (hasTarget || has("overlay", "actions") || has("overlay", "info")) return "overlay";
  const doubt = !isPlainObject(patch)
    ? "is neither a list of operations nor an object"
    : has("op", "path")
    ? "looks like one operation of a JSON Patch, which must be a list"
    : Array.isArray(root) && "is an object, and would replace the whole array";
  if (!doubt) return "merge-patch";
  throw new DirobjError("INVALID_ARGUMENT", name, `${doubt}; if it is a merge patch, set "type" to "merge-patch"`);
}

/** RFC 7396. Returns the new value, which is `old` itself if both are objects. */
function mergePatch(old: unknown, patch: unknown, keys: readonly string[], warn: (reason: string) => void): unknown {
  if (!isPlainObject(patch)) return copyValue(patch);
  // What is a YAML tag in the patch is written as one.
  const merged = isPlainObject(old) ? old : markLike<PlainObject>(patch, {});
  for (const key of keysAsWritten(patch)) {
    const { value, written } = memberOf(patch, key);
    if (value !== null) {
      put(merged, key, { value: mergePatch(getOwn(merged, key), value, [...keys, key], warn), written });
    } else if (Object.hasOwn(merged, key)) delete merged[key];
    else warn(`${toPointer([...keys, key])} is not there to be removed`);
  }
  return merged;
}

/** Moves the members of a new root into the old root, because an edit refuses an inner value as its new root. */
function asRoot(root: unknown, value: unknown): unknown {
  if (value === root || !isContainer(value)) return value;
  if (Array.isArray(value) !== Array.isArray(root) || !isContainer(root)) {
    return Array.isArray(value) ? [...value] : { ...value };
  }
  const members = Object.keys(value).map((key) => [key, memberOf(value, key)] as const);
  if (Array.isArray(root)) root.length = 0;
  else refill(root, []);
  for (const [key, member] of members) put(root, key, member);
  return root;
}

/** Runs `work`, and prefixes any `DirobjError` with its place in the patch. */
function within<T>(where: string, work: () => T): T {
  try {
    return work();
  } catch (cause) {
    throw cause instanceof DirobjError ? new DirobjError(cause.code, where, cause.message, { cause }) : cause;
  }
}

/**
 * Applies a JSON Patch (RFC 6902), a merge patch (RFC 7396) or an OpenAPI Overlay to a value, in place. Returns the
 * same value, or a new one if the patch replaces the root with a value of another type.
 *
 * A patch that fails may leave the value partly changed. Inside an edit, a failed patch writes nothing.
 *
 * @example
 * ```ts
 * import { applyPatch } from "@dirobj/object-to-directory/query";
 * import assert from "node:assert/strict";
 *
 * const db = { host: "localhost", port: 5432 };
 * applyPatch(db, [{ op: "replace", path: "/port", value: 5433 }]);
 * applyPatch(db, { host: null });
 * assert.deepEqual(db, { port: 5433 });
 * ```
 */
export function applyPatch(root: unknown, patch: unknown, options: PatchOptions = {}): unknown {
  const { name = "patch", type = typeOf(root, patch, name), onWarning = printWarning } = options;
  const warn = (reason: string): void => onWarning(newWarning("NOT_FOUND", name, reason));
  if (type === "merge-patch") return mergePatch(root, patch, [], warn);
  if (type === "overlay") {
    for (const [index, action] of within(name, () => actionsOf(patch)).entries()) {
      const idle = within(`${name}: action ${index + 1}`, () => applyAction(root, action));
      if (idle) warn(`action ${index + 1}: ${idle}`);
    }
    return root;
  }
  if (type !== "json-patch") throw invalidArgument("type", '"json-patch", "merge-patch" or "overlay"');
  if (!Array.isArray(patch)) throw invalidArgument(name, "a list of operations, to be a JSON Patch");
  const apply = (value: unknown, operation: unknown, index: number): unknown =>
    within(`${name}: operation ${index + 1}`, () => applyOperation(value, operation));
  return asRoot(root, patch.reduce(apply, root));
}

import { encodePath, isPlainObject, keysAsWritten, sameData, toPointer } from "@dirobj/directory-to-object/internal";
import type { IdentityOption } from "../types/options.ts";
import { compileIdentity } from "../values/identity.ts";
import { pairItems } from "../values/pair_items.ts";
import { memberOf, put, type Spelled } from "./members.ts";

/** One operation of a JSON Patch. */
export interface PatchOperation {
  /** The kind of operation. */
  readonly op: "add" | "remove" | "replace" | "move";
  /** The JSON Pointer of the value that it changes. */
  readonly path: string;
  /** Where a `"move"` takes the value from. */
  readonly from?: string;
  /** The new value of an `"add"` or a `"replace"`. */
  readonly value?: unknown;
}

/**
 * Returns the JSON Patch (RFC 6902) that turns `first` into `second`. The order of keys is ignored.
 *
 * Array items are matched as in an edit. Inserting a record is therefore one operation, and the other records keep
 * their comments when the patch is applied.
 *
 * @example
 * ```ts
 * import { createPatch } from "@dirobj/object-to-directory/query";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(createPatch([{ id: 1 }], [{ id: 2 }, { id: 1 }]), [{ op: "add", path: "/0", value: { id: 2 } }]);
 * ```
 */
export function createPatch(
  first: unknown,
  second: unknown,
  options: { readonly identity?: IdentityOption | undefined } = {},
): PatchOperation[] {
  const fieldAt = compileIdentity(options.identity);
  const operations: PatchOperation[] = [];

  function compareItems(before: unknown[], after: unknown[], keys: readonly string[]): void {
    const pointer = toPointer(keys);
    const { matches } = pairItems(before, after, fieldAt(encodePath(keys)));
    const kept = new Set(matches);
    for (const old of [...before.keys()].reverse()) {
      if (!kept.has(old)) operations.push({ op: "remove", path: `${pointer}/${old}` });
    }
    /** The old indexes of the items that are not in their new places yet, in their current order. */
    const waiting = [...before.keys()].filter((old) => kept.has(old));
    for (const index of after.keys()) {
      const old = matches[index];
      const distance = old === undefined ? -1 : waiting.indexOf(old);
      if (distance >= 0) waiting.splice(distance, 1);
      if (distance > 0) {
        operations.push({ op: "move", from: `${pointer}/${index + distance}`, path: `${pointer}/${index}` });
      }
      compare(before[old ?? -1], memberOf(after, String(index)), [...keys, String(index)]);
    }
  }

  function compare(before: unknown, member: Spelled, keys: readonly string[]): void {
    const after = member.value;
    if (sameData(before, after)) return;
    if (Array.isArray(before) && Array.isArray(after)) return compareItems(before, after, keys);
    if (isPlainObject(before) && isPlainObject(after)) {
      for (const key of new Set([...Object.keys(before), ...keysAsWritten(after)])) {
        compare(memberOf(before, key).value, memberOf(after, key), [...keys, key]);
      }
      return;
    }
    const op = before === undefined ? "add" : after === undefined ? "remove" : "replace";
    operations.push({ op, path: toPointer(keys) });
    if (op !== "remove") put(operations.at(-1)!, "value", member);
  }

  compare(first, { value: second }, []);
  return operations;
}

import { invalidArgument, parsePointer } from "@dirobj/directory-to-object/internal";
import { queryKeys } from "./json_path.ts";
import { placeAt, put, type Slot } from "./members.ts";

/** One value that a selector matches. */
export interface Match {
  /** Where it is, as a JSON Pointer. */
  readonly pointer: string;
  /** The value itself, not a copy. */
  readonly value: unknown;
}

export function isJsonPath(selector: string): boolean {
  if (typeof selector === "string" && /^(?:[$/]|$)/.test(selector)) return selector.startsWith("$");
  throw invalidArgument(String(selector), 'a JSON Pointer such as "/db/port", or a JSONPath such as "$.db.port"');
}

export function select(root: unknown, selector: string): Slot[] {
  const found = isJsonPath(selector) ? queryKeys(root, selector) : [parsePointer(selector)];
  return found.map((keys) => placeAt(root, keys)).filter(({ value }) => value !== undefined);
}

/** The distinct matches, deepest first and last item first, so that removing one does not shift the remaining ones. */
export function selectDistinct(root: unknown, selector: string): Slot[] {
  const places = new Map(select(root, selector).map((place) => [place.pointer, place]));
  const indexOf = ({ parent, key }: Slot): number => Array.isArray(parent) ? Number(key) : 0;
  return [...places.values()].sort((a, b) => b.keys.length - a.keys.length || indexOf(b) - indexOf(a));
}

/**
 * Returns the values that a JSONPath (RFC 9535) or a JSON Pointer matches. Values that were loaded with `keepSpelling`
 * keep their spelling.
 *
 * @example
 * ```ts
 * import { selectValues } from "@dirobj/object-to-directory/query";
 * import assert from "node:assert/strict";
 *
 * const pods = [{ name: "web", port: 80 }, { name: "db", port: 5432 }];
 * assert.deepEqual(selectValues(pods, "$[?@.name == 'db'].port"), [5432]);
 * ```
 */
export function selectValues(root: unknown, selector: string): unknown[] {
  const values: unknown[] = [];
  for (const place of select(root, selector)) put(values, String(values.length), place);
  return values;
}

/**
 * Like {@linkcode selectValues}, but returns each value with its JSON Pointer.
 *
 * @example
 * ```ts
 * import { selectMatches } from "@dirobj/object-to-directory/query";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(selectMatches({ db: { port: 5432 } }, "$..port"), [{ pointer: "/db/port", value: 5432 }]);
 * ```
 */
export function selectMatches(root: unknown, selector: string): Match[] {
  return select(root, selector).map((place) => {
    const match = { pointer: place.pointer, value: undefined };
    put(match, "value", place);
    return match;
  });
}

import { invalidArgument, parsePointer } from "@dirobj/directory-to-object/internal";
import { queryKeys } from "./json_path.ts";
import { type Place, placeAt, put } from "./members.ts";

/** One value that a selector matches. */
export interface Match {
  /** Where it is, as a JSON Pointer. */
  readonly pointer: string;
  /** The value itself, and no copy. */
  readonly value: unknown;
}

export function isJsonPath(selector: string): boolean {
  if (typeof selector === "string" && /^(?:[$/]|$)/.test(selector)) return selector.startsWith("$");
  throw invalidArgument(String(selector), 'a JSON Pointer such as "/db/port", or a JSONPath such as "$.db.port"');
}

export function select(root: unknown, selector: string): Place[] {
  const found = isJsonPath(selector) ? queryKeys(root, selector) : [parsePointer(selector)];
  return found.map((keys) => placeAt(root, keys)).filter(({ value }) => value !== undefined);
}

/** Each match once, inner ones and later items first. Removing one then moves none of those that are still to come. */
export function selectDistinct(root: unknown, selector: string): Place[] {
  const places = new Map(select(root, selector).map((place) => [place.pointer, place]));
  const indexOf = ({ parent, key }: Place): number => Array.isArray(parent) ? Number(key) : 0;
  return [...places.values()].sort((a, b) => b.keys.length - a.keys.length || indexOf(b) - indexOf(a));
}

/**
 * The values that a JSONPath (RFC 9535) or a JSON Pointer matches. They keep what `keepSpelling` has noted.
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
 * {@linkcode selectValues}, with the pointer of each value.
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

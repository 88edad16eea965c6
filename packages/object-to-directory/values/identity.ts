// The field that tells an array's records apart.
import { compileGlob, getOwn, invalidArgument, isPlainObject, rootGlob } from "@dirobj/directory-to-object/internal";
import type { IdentityOption } from "../types/options.ts";

/** A record's identity, or `undefined` if it has none. */
export type Identify = ((item: unknown) => string | undefined) & {
  /** Whether the identity is a name or a title, which people may change. */
  readonly isName?: boolean;
  /** The record's key that holds the identity. */
  readonly field?: string;
};

/** Returns the identity field that the caller chose for the array at `path`. */
export type FieldAt = (path: string) => string | undefined;

function scalarAt(item: unknown, ...keys: string[]): string | undefined {
  const value = isPlainObject(item) ? keys.reduce<unknown>(getOwn, item) : undefined;
  return ["string", "number", "bigint"].includes(typeof value) ? String(value) : undefined;
}

/** A field such as `a.b` is a path into the record, unless the record has the key `a.b` itself. */
function byField(field: string): Identify {
  const identify: Identify = (item) =>
    scalarAt(item, field) ?? (field.includes(".") ? scalarAt(item, ...field.split(".")) : undefined);
  return Object.assign(identify, { field });
}

const byKubernetesName: Identify = (item) => {
  const [kind, name] = [scalarAt(item, "kind"), scalarAt(item, "metadata", "name")];
  return kind && name && [kind, scalarAt(item, "metadata", "namespace") ?? [], name].flat().join("_");
};

export const IDS = ["id", "uid", "uuid", "_id"];
const NAMES = ["key", "name", "slug", "title"];

/** The common identity fields, in order of preference, in the letter case that the first record uses. */
function usualFor(first: unknown): Identify[] {
  const keys = isPlainObject(first) ? Object.keys(first) : [];
  const byAnyCase = (name: string): Identify =>
    byField(keys.includes(name) ? name : keys.find((key) => key.toLowerCase() === name) ?? name);
  return [
    ...IDS.map(byAnyCase),
    ...[...NAMES.map(byAnyCase), byKubernetesName].map((each) => Object.assign(each, { isName: true })),
  ];
}

function tellsApart(identify: Identify, items: readonly unknown[]): boolean {
  const seen = new Set<string | undefined>([undefined]);
  return items.every((item) => seen.size < seen.add(identify(item)).size);
}

/**
 * Uses `field` if it is given. Otherwise picks a common field that is unique among the old items, and prefers one that
 * is unique among the new items too.
 */
export function chooseIdentity(
  before: readonly unknown[],
  after: readonly unknown[],
  field: string | undefined,
): Identify | undefined {
  if (field !== undefined) return byField(field);
  const fitting = before.length === 0 ? [] : usualFor(before[0]).filter((identify) => tellsApart(identify, before));
  return fitting.find((identify) => tellsApart(identify, after)) ??
    fitting.find((identify) => after.some((item) => identify(item) !== undefined));
}

/**
 * The label of a new item in an array directory, or `undefined` to name it by its index. A label is better, because an
 * index is reused after a deletion, and git would then show the new record as a change to the old one.
 */
export function nameOf(item: unknown, identify: Identify | undefined, isAskedFor: boolean): string | undefined {
  const identity = identify?.(item);
  return !isAskedFor && /^\d+$/.test(identity ?? "") ? `id-${identity}` : identity;
}

const compiled = new WeakMap<object, FieldAt>();

/** Wraps `fieldAt` as an `identity` option, which {@linkcode compileIdentity} unwraps. */
export function identityOption(fieldAt: FieldAt): IdentityOption {
  const option = {};
  compiled.set(option, fieldAt);
  return option;
}

export function compileIdentity(option: IdentityOption | undefined): FieldAt {
  if (option === undefined || typeof option === "string") return () => option;
  if (compiled.has(option)) return compiled.get(option)!;
  if (!isPlainObject(option) || Object.values(option).some((field) => typeof field !== "string")) {
    throw invalidArgument("identity", 'a field, or fields by glob, such as { "/users": "email" }');
  }
  const rules = Object.entries(option).map(([glob, field]) => ({
    matches: compileGlob(rootGlob(glob)),
    field,
  }));
  return compiled.set(option, (path) => rules.find(({ matches }) => matches(path || "/"))?.field).get(option)!;
}

/** The field that should be unique among these records, even if it has duplicates now. Names and titles may repeat. */
export function chooseId(items: readonly unknown[], field: string | undefined): Identify | undefined {
  if (field !== undefined) return byField(field);
  return [...IDS.map(byField), byKubernetesName].find((identify) => items.some((item) => identify(item) !== undefined));
}

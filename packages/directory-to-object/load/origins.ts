// Works out, on demand, which file and position a value came from.
import { DirobjError, type SourceLocation } from "../errors/errors.ts";
import { usualKeyOf } from "../layout/names.ts";
import { joinPath } from "../paths/locations.ts";
import { checkFitsInHeap } from "../syntax/memory.ts";
import { openDocument } from "../syntax/parse.ts";
import { findNode } from "../syntax/tree.ts";
import { newLocator, toLineFeeds } from "../text/text.ts";
import type { SyntaxNode } from "../types/syntax.ts";
import { closestWord } from "../values/closest.ts";
import { contentKey, sameValue } from "../values/diff.ts";
import { getOwn, isPlainObject, toPointer } from "../values/values.ts";
import { contributes, isBlank, isSpread, isUnread } from "../walk/assemble.ts";
import type { Content, Entry } from "../walk/entry.ts";
import type { Layered } from "./layers.ts";

/** Where a value was written. */
export interface ValueSource extends SourceLocation {
  /** The places whose values it replaced, earliest first. */
  readonly overridden: readonly SourceLocation[];
}

/** One place that gives a value: an entry, and the keys inside its file. */
interface Claim {
  readonly entry: Entry;
  readonly keys: readonly string[];
  readonly value: unknown;
}

const trees = new WeakMap<Content, { positionAt: ReturnType<typeof newLocator>; root: SyntaxNode | undefined }>();
// Keyed by the value, because a watched directory keeps the same entry from one load to the next.
const membersByKey = new WeakMap<object, Map<string, Claim[]>>();

function claimOf(entry: Entry): Claim {
  return { entry, keys: [], value: entry.value ?? null };
}

function indexMembers(directory: Entry): Map<string, Claim[]> {
  const { children, indexes } = directory.contents!;
  const members = new Map<string, Claim[]>();
  const add = (key: string, claim: Claim): void => {
    const claims = members.get(key) ?? [];
    members.set(key, isBlank(claim.entry) ? [claim, ...claims] : [...claims, claim]);
  };
  for (const child of children.filter(contributes)) {
    const index = indexes?.get(child.key);
    if (!isSpread(child)) add(indexes ? String(index) : child.key, claimOf(child));
    else {
      for (const [key, value] of Object.entries(child.value as object)) {
        add(index === undefined ? key : String(index + Number(key)), { entry: child, keys: [key], value });
      }
    }
  }
  return members;
}

function descend(claim: Claim, key: string): Claim[] {
  const { entry } = claim;
  if (entry.contents) {
    const value = entry.value as object;
    if (!membersByKey.has(value)) membersByKey.set(value, indexMembers(entry));
    return membersByKey.get(value)!.get(key) ?? [];
  }
  const value = getOwn(claim.value, key);
  return value === undefined ? [] : [{ entry, keys: [...claim.keys, key], value }];
}

/** A variable that sets one member is not the source of the whole container, unless there is no other source. */
function withoutMounts(claims: readonly Claim[]): readonly Claim[] {
  const own = claims.filter(({ entry }) => !entry.isMount);
  return own.length > 0 ? own : claims.slice(-1);
}

const itemIndexes = new WeakMap<object, Map<string, number>>();

function indexOfItem(items: unknown, item: unknown): number | undefined {
  if (!Array.isArray(items)) return undefined;
  if (!itemIndexes.has(items)) {
    itemIndexes.set(items, new Map(Array.from(items, (each, index) => [contentKey(each), index] as const).reverse()));
  }
  return itemIndexes.get(items)!.get(contentKey(item));
}

/** A merge function may have moved an array's items, so those are looked for by value. */
function descendAll(claims: readonly Claim[], container: unknown, key: string): Claim[] {
  const [own, member] = [withoutMounts(claims), getOwn(container, key)];
  const last = own.at(-1)?.value;
  const isInPlace = !Array.isArray(container) || own.length < 2 ||
    (Array.isArray(last) && last.length === container.length && sameValue(getOwn(last, key), member)) ||
    claims.some(({ entry }) => entry.isMount && getOwn(entry.value, key) !== undefined);
  return claims.flatMap((claim) =>
    descend(claim, isInPlace || claim.entry.isMount ? key : String(indexOfItem(claim.value, member)))
  );
}

function locate({ entry, keys }: Claim): SourceLocation {
  const { format, text } = entry.content ?? {};
  const path = entry.path || ".";
  if (typeof format !== "object" || !format.positions || text === undefined) return { path };
  if (!trees.has(entry.content!)) {
    const lines = toLineFeeds(text);
    checkFitsInHeap("locate", format, [lines], path);
    trees.set(entry.content!, { positionAt: newLocator(lines), root: openDocument(format, lines).positions(lines) });
  }
  const tree = trees.get(entry.content!)!;
  return { path, ...tree.positionAt(tree.root ? findNode(tree.root, keys).start : 0) };
}

/** The claims on the value at `keys` or, if there is none, on the nearest value above it. */
function trace(
  { value, roots }: Layered,
  keys: readonly string[],
): { claims: Claim[]; value: unknown; depth: number; isFound: boolean } {
  let claims = roots.map(claimOf);
  let current = value;
  for (const [depth, key] of keys.entries()) {
    const member = getOwn(current, key);
    const inner = member === undefined ? [] : descendAll(claims, current, key);
    if (inner.length === 0) return { claims, value: current, depth, isFound: false };
    claims = inner.filter((claim, index) => index === 0 || claim.entry.value !== undefined);
    current = member;
  }
  return { claims, value: current, depth: keys.length, isFound: true };
}

export function sourceOf(layered: Layered, keys: readonly string[]): ValueSource | undefined {
  const { value, isFound, ...traced } = trace(layered, keys);
  const claims = withoutMounts(traced.claims);
  const winner = claims.findLast((claim) => sameValue(claim.value, value)) ?? claims.at(-1);
  if (!isFound || !winner) return undefined;
  const wasMerged = (claim: Claim): boolean =>
    isPlainObject(value) && isPlainObject(claim.value) && !sameValue(winner.value, value);
  const overridden = claims.slice(0, claims.indexOf(winner)).filter((claim) => !wasMerged(claim));
  return { ...locate(winner), overridden: overridden.map(locate) };
}

/** Where a person should change the value at `keys`, or add it. */
export function placeToFix(layered: Layered, keys: readonly string[]): SourceLocation {
  const nearest = withoutMounts(trace(layered, keys).claims).at(-1);
  return sourceOf(layered, keys) ?? (nearest ? locate(nearest) : { path: "." });
}

/** The file that would have given the missing value at `keys`, had a loader taken it. */
export function skippedFor(layered: Layered, keys: readonly string[]): string | undefined {
  const { claims, depth, isFound } = trace(layered, keys);
  for (const { entry } of isFound ? [] : claims) {
    const name = entry.contents?.skipped?.find((name) => usualKeyOf(name) === keys[depth]);
    if (name !== undefined) return joinPath(entry.path, name);
  }
  return undefined;
}

/** Replaces each missing key with a similar existing key. Keys below an unread entry are left unchanged. */
function likelyMeant(value: unknown, keys: readonly string[]): string[] | undefined {
  const [key, ...rest] = keys;
  if (key === undefined || isUnread(value)) return [...keys];
  const own = getOwn(value, key) !== undefined
    ? key
    : isPlainObject(value)
    ? closestWord(key, Object.keys(value))
    : undefined;
  const below = own === undefined ? undefined : likelyMeant(getOwn(value, own), rest);
  return below && [own!, ...below];
}

export function noSuchValue(layered: Layered, keys: readonly string[]): DirobjError {
  const skipped = skippedFor(layered, keys);
  const meant = skipped === undefined ? likelyMeant(layered.value, keys) : undefined;
  const reason = skipped === undefined
    ? `no such value${meant ? `; did you mean ${toPointer(meant)}?` : ""}`
    : `leads into ${skipped}, which was skipped as no loader takes it`;
  return new DirobjError("NOT_FOUND", toPointer(keys), reason);
}

/** The entry that gives the value at `keys`, and the remaining keys inside that entry. */
export function findValue(layered: Layered, keys: readonly string[]): Pick<Claim, "entry" | "keys"> | undefined {
  const { claims, isFound } = trace(layered, keys);
  return isFound ? claims.at(-1) : undefined;
}

// Works out, on demand, which file and position a value came from.
import { DirobjError, type SourceLocation } from "../errors/errors.ts";
import { usualKeyOf } from "../layout/names.ts";
import { joinPath } from "../paths/locations.ts";
import { openDocument } from "../syntax/parse.ts";
import { findNode } from "../syntax/tree.ts";
import { positionAt, toLineFeeds } from "../text/text.ts";
import type { SyntaxNode } from "../types/syntax.ts";
import { sameValue } from "../values/diff.ts";
import { getOwn, isPlainObject, toPointer } from "../values/values.ts";
import { contributes, isBlank, isSpread } from "../walk/assemble.ts";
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

const trees = new WeakMap<Content, { text: string; root: SyntaxNode | undefined }>();
// By value, as a watched directory keeps its entry from one load to the next.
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

/** A merge function may have moved an array's items, so those are looked for by value. */
function descendAll(claims: readonly Claim[], container: unknown, key: string): Claim[] {
  const last = claims.at(-1);
  if (!Array.isArray(container) || claims.length < 2 || sameValue(last?.value, container)) {
    return claims.flatMap((claim) => descend(claim, key));
  }
  return claims.flatMap((claim) => {
    const items = Array.isArray(claim.value) ? claim.value : [];
    return descend(claim, String(items.findIndex((item) => sameValue(item, getOwn(container, key)))));
  });
}

function locate({ entry, keys }: Claim): SourceLocation {
  const { format, text } = entry.content ?? {};
  const path = entry.path || ".";
  if (typeof format !== "object" || !format.positions || text === undefined) return { path };
  if (!trees.has(entry.content!)) {
    const lines = toLineFeeds(text);
    trees.set(entry.content!, { text: lines, root: openDocument(format, lines).positions(lines) });
  }
  const tree = trees.get(entry.content!)!;
  return { path, ...positionAt(tree.text, tree.root ? findNode(tree.root, keys).start : 0) };
}

/** The claims on the value at `keys` or, if there is none, on the nearest value above it. */
function trace(
  { value, roots }: Layered,
  keys: readonly string[],
): { claims: Claim[]; value: unknown; isFound: boolean } {
  let claims = roots.map(claimOf);
  let current = value;
  for (const key of keys) {
    const member = getOwn(current, key);
    const inner = member === undefined ? [] : descendAll(claims, current, key);
    if (inner.length === 0) return { claims, value: current, isFound: false };
    claims = inner.filter((claim, index) => index === 0 || claim.entry.value !== undefined);
    current = member;
  }
  return { claims, value: current, isFound: true };
}

export function sourceOf(layered: Layered, keys: readonly string[]): ValueSource | undefined {
  const { claims, value, isFound } = trace(layered, keys);
  const winner = claims.findLast((claim) => sameValue(claim.value, value)) ?? claims.at(-1);
  if (!isFound || !winner) return undefined;
  const wasMerged = (claim: Claim): boolean =>
    isPlainObject(value) && isPlainObject(claim.value) && !sameValue(winner.value, value);
  const overridden = claims.slice(0, claims.indexOf(winner)).filter((claim) => !wasMerged(claim));
  return { ...locate(winner), overridden: overridden.map(locate) };
}

/** Where a person should change the value at `keys`, or add it. */
export function placeToFix(layered: Layered, keys: readonly string[]): SourceLocation {
  const nearest = trace(layered, keys).claims.at(-1);
  return sourceOf(layered, keys) ?? (nearest ? locate(nearest) : { path: "." });
}

/** The file that would have given the missing value at `keys`, had a loader taken it. */
export function skippedFor(layered: Layered, keys: readonly string[]): string | undefined {
  const depth = keys.findIndex((_, at) => !trace(layered, keys.slice(0, at + 1)).isFound);
  for (const { entry } of depth < 0 ? [] : trace(layered, keys.slice(0, depth)).claims) {
    const name = entry.contents?.skipped?.find((name) => usualKeyOf(name) === keys[depth]);
    if (name !== undefined) return joinPath(entry.path, name);
  }
  return undefined;
}

export function noSuchValue(layered: Layered, keys: readonly string[]): DirobjError {
  const skipped = skippedFor(layered, keys);
  const reason = skipped === undefined
    ? "no such value"
    : `leads into ${skipped}, which was skipped as no loader takes it`;
  return new DirobjError("NOT_FOUND", toPointer(keys), reason);
}

/** The entry that gives the value at `keys`, and the keys down to it in that. */
export function findValue(layered: Layered, keys: readonly string[]): Pick<Claim, "entry" | "keys"> | undefined {
  const { claims, isFound } = trace(layered, keys);
  return isFound ? claims.at(-1) : undefined;
}

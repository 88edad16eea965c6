// Detects moves, by pairing the values that an edit removed with those it added. Objects and arrays are recognised by
// identity. Scalars and copies are recognised by equality.
import { getOwn, isContainer, isPlainObject, sameValue } from "@dirobj/directory-to-object/internal";
import { isTelling, Pool, type Provenance } from "./pool.ts";
import { childOf, type Origin, type Trace } from "./trace.ts";

/** What an edit took out and put in. */
export interface Traffic {
  /** Members that were deleted. */
  readonly departures: Origin[];
  readonly overwritten: Origin[];
  /** The members of the new value that match no old member in the same container. */
  readonly arrivals: Trace[];
  /** The old container that a container of the new value corresponds to. */
  originOf(value: unknown): unknown;
  /** Traces the members of an arrival, once its own origin is settled. That may add to the three lists. */
  explore(arrival: Trace): void;
  /**
   * Where an arrival comes from, if the edit function has recorded that (see notes.ts). `isSure` is false for a copy.
   */
  notedOrigin(arrival: Trace): Provenance | undefined;
}

/** Whether `value` may be `{ ...old }`: it holds one of the same containers, or every key and one equal value. */
function isSpreadFrom(value: unknown, old: unknown, originOf: (value: unknown) => unknown): boolean {
  if (!isPlainObject(value) || !isPlainObject(old)) return false;
  const members = Object.entries(old);
  return members.some(([key, member]) => isContainer(member) && originOf(getOwn(value, key)) === member) ||
    (members.every(([key]) => Object.hasOwn(value, key)) &&
      members.some(([key, member]) => sameValue(getOwn(value, key), member)));
}

function settle(arrival: Trace, origin: Origin, isMove: boolean): void {
  const { value: container, origin: oldContainer } = arrival.parent!;
  const isRename = !arrival.replaces && isPlainObject(container) && origin.parent?.value === oldContainer?.value &&
    !Object.hasOwn(container, origin.key);
  arrival.origin = origin;
  arrival.how = !isMove ? "copied" : isRename ? "renamed" : "moved";
}

/** The origin of a scalar that replaces the container it was in, as in `build = build.context`. */
function unwrapped({ replaces, value }: Trace, moved: ReadonlySet<unknown>): Provenance | undefined {
  if (isContainer(value) || !isContainer(replaces?.value) || moved.has(replaces.value)) return undefined;
  const [only, second] = Object.entries(replaces.value).filter(([, member]) => sameValue(member, value));
  return only && { origin: childOf(replaces, only[0]), isSure: !second };
}

/** In `c = b; b = a; delete a`, `b` is overwritten by a value that has moved, so its own value has moved too. */
function followChains(arrivals: readonly Trace[]): void {
  const heirs = new Map(arrivals.map((arrival) => [arrival.origin, arrival]));
  const moved = arrivals.filter(({ how }) => how === "moved");
  for (const { replaces } of moved) {
    const heir = replaces && heirs.get(replaces);
    // A whole number is too often equal by chance to take a comment from a key that stays.
    const isInteger = !isContainer(heir?.value) && /^\d+$/.test(String(heir?.value));
    if (heir?.how === "copied" && isTelling(heir.value) && !isInteger) {
      moved.push(Object.assign(heir, { how: "moved" }));
    }
  }
}

/** Gives each arrival its origin, if it has one. */
export function pairMoves({ departures, overwritten, arrivals, originOf, explore, notedOrigin }: Traffic): void {
  // Moved objects are traced first, because values that were removed from them may have moved too.
  const explored = new Set<Trace>();
  for (const arrival of arrivals) {
    if (!arrival.origin) continue;
    explored.add(arrival);
    explore(arrival);
  }
  const movedAs = new Map(Array.from(explored, ({ origin, value }) => [origin!.value, value]));
  const moved = new Set(movedAs.keys());
  const gone = new Set<unknown>();
  const deletedFrom = new Map<unknown, Origin[]>();
  const pool = new Pool(moved);
  /** For each old container, the keys that were deleted or overwritten. */
  const losses = new Map<unknown, Set<string>>();
  let [deletions, overwrites] = [0, 0];

  /** In `a = { n: 1, inner: a }` the old members have only moved with `a`, so none of them is the origin of `n`. */
  function isLost({ parent, key, value }: Origin): boolean {
    const kept = isPlainObject(parent!.value) ? getOwn(movedAs.get(parent!.value), key) : undefined;
    return isContainer(value) ? originOf(kept) !== value : !sameValue(kept, value);
  }

  function indexNewRemovals(): void {
    const [deleted, replaced] = [departures.slice(deletions), overwritten.slice(overwrites)];
    for (const { parent, key, value } of [...deleted, ...replaced]) {
      if (isContainer(value)) gone.add(value);
      losses.set(parent!.value, (losses.get(parent!.value) ?? new Set<string>()).add(key));
    }
    for (const origin of deleted.filter(isLost)) {
      const container = origin.parent!.value;
      if (isPlainObject(origin.value)) deletedFrom.get(container)?.push(origin) ?? deletedFrom.set(container, [origin]);
      pool.add(origin, "deleted");
    }
    for (const origin of replaced.filter(isLost)) pool.add(origin, "overwritten");
    [deletions, overwrites] = [departures.length, overwritten.length];
  }

  const hasLeft = (origin: Origin | undefined): boolean =>
    !!origin && (gone.has(origin.value) || hasLeft(origin.parent));
  /** In `a = { inner: a }` the new object takes the old one's place, and keeps none of its members. */
  const isWrappedBy = (outer: Trace | undefined, value: unknown): boolean =>
    !!outer &&
    (outer.origin?.value === value
      ? losses.get(value)?.size === Object.keys(value as object).length
      : isWrappedBy(outer.parent, value));
  const { claimed } = pool;
  /** For each new container, the old value that it replaced and may now hold, as in `a = { inner: a }`. */
  const wrapped = new Map<Trace, Origin>();
  for (const arrival of arrivals) {
    indexNewRemovals();
    const [{ replaces }, parent] = [arrival, arrival.parent!];
    if (replaces && isContainer(arrival.value)) wrapped.set(arrival, replaces);
    if (wrapped.has(parent)) wrapped.set(arrival, wrapped.get(parent)!);
    if (arrival.origin) {
      const { origin } = arrival;
      settle(arrival, origin, (hasLeft(origin) || isWrappedBy(parent, origin.value)) && !claimed.has(origin.value));
    } else {
      const equal = notedOrigin(arrival) ?? unwrapped(arrival, moved) ?? pool.take(arrival);
      const siblings = isPlainObject(parent.value) && !equal ? deletedFrom.get(parent.origin?.value) : undefined;
      // Only the first deleted sibling is compared, since comparing all of them would take quadratic time.
      while (siblings?.[0] && (claimed.has(siblings[0].value) || moved.has(siblings[0].value))) siblings.shift();
      if (equal) settle(arrival, equal.origin, equal.isSure);
      else if (wrapped.has(parent) && sameValue(wrapped.get(parent)!.value, arrival.value)) {
        settle(arrival, wrapped.get(parent)!, false);
      } else if (siblings?.[0] && isSpreadFrom(arrival.value, siblings[0].value, originOf)) {
        settle(arrival, siblings[0], true);
      }
    }
    if (isContainer(arrival.origin?.value)) claimed.add(arrival.origin.value);
    if (!explored.has(arrival)) explore(arrival);
  }
  followChains(arrivals);
}

// Detects moves, by pairing the values that an edit removed with those it added. Objects and arrays are recognised by
// identity. Scalars and copies are recognised by equality.
import { contentKey, getOwn, isContainer, isPlainObject, sameValue } from "@dirobj/directory-to-object/internal";
import { childOf, keysOf, type Origin, type Trace } from "./trace.ts";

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

/** An arrival's likely origin. If `isSure` is false, the arrival takes the origin's spelling but not its comments. */
type Provenance = { readonly origin: Origin; readonly isSure: boolean };

/** An old value that has left its place. */
interface Departed {
  readonly origin: Origin;
  /** `"inner"` means that the value was inside a deleted or overwritten container. */
  readonly fate: "deleted" | "overwritten" | "inner";
  isTaken: boolean;
}

/** `true`, `false` and `null` are too often equal by chance. */
const isTelling = (value: unknown): boolean => typeof value !== "boolean" && value !== null;

const keyIn = (container: unknown, key: string): string => Array.isArray(container) ? "item" : `key ${key}`;

/** The removed values, indexed by content, by content and container, and by content and key. */
class Pool {
  /** The old containers that have been found in the new value. */
  readonly claimed: Set<unknown> = new Set();
  readonly #counts = new Map<string, number>();
  readonly #lists = new Map<string, Departed[]>();
  readonly #parents = new Map<unknown, number>();
  readonly #moved: ReadonlySet<unknown>;

  constructor(moved: ReadonlySet<unknown>) {
    this.#moved = moved;
  }

  /** A value's keys in the index. `respelled` finds a sibling whose key differs only in case and punctuation. */
  #marks(
    value: unknown,
    parent: unknown,
    key: string,
  ): [sibling: string, namesake: string, any: string, respelled: string] {
    const content = contentKey(value);
    const number = this.#parents.get(parent) ?? this.#parents.set(parent, this.#parents.size).size - 1;
    const letters = key.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
    return [
      `${number} ${content}`,
      `${keyIn(parent, key)} ${content}`,
      ` ${content}`,
      `${number}/${letters} ${content}`,
    ];
  }

  add(origin: Origin, fate: Departed["fate"]): void {
    if (this.#moved.has(origin.value)) return;
    const candidate = { origin, fate, isTaken: false };
    const marks = this.#marks(origin.value, origin.parent!.value, origin.key);
    for (const mark of fate === "inner" ? marks.slice(1, 3) : marks) {
      this.#lists.get(`${fate} ${mark}`)?.push(candidate) ?? this.#lists.set(`${fate} ${mark}`, [candidate]);
    }
    this.#counts.set(`${fate} ${marks[2]}`, (this.#counts.get(`${fate} ${marks[2]}`) ?? 0) + 1);
    for (const key of isContainer(origin.value) ? Object.keys(origin.value) : []) {
      this.add(childOf(origin, key), "inner");
    }
  }

  /** A value inside a container that was found again has moved with that container, and cannot be taken. */
  #isFree({ origin, fate, isTaken }: Departed): boolean {
    for (let above = origin.parent; above && fate === "inner"; above = above.parent) {
      if (this.claimed.has(above.value)) return false;
    }
    return !isTaken && !this.claimed.has(origin.value);
  }

  #isSwap({ parent, replaces }: Trace, sibling: string): boolean {
    const other = this.#lists.get(`overwritten ${sibling}`)?.[0]?.origin;
    return other !== undefined && sameValue(getOwn(parent!.value, other.key), replaces!.value);
  }

  /** Takes an equal old value. The same container is searched first, then the same key, then everything. */
  take(arrival: Trace): Provenance | undefined {
    if (this.#lists.size === 0) return undefined;
    const [{ value, key, replaces }, parent] = [arrival, arrival.parent!];
    const [sibling, namesake, any, respelled] = this.#marks(value, parent.origin?.value ?? parent.value, key);
    const isOnly = (fate: Departed["fate"]): boolean => isTelling(value) && this.#counts.get(`${fate} ${any}`) === 1;
    const isAdded = !replaces || Array.isArray(parent.value) || isContainer(replaces.value);
    const wanted = [
      ...Array.isArray(parent.value) ? [] : [`deleted ${respelled}`],
      `deleted ${sibling}`,
      `deleted ${namesake}`,
      `inner ${namesake}`,
      ...isTelling(value) ? [`deleted ${any}`] : [],
    ];
    if (isAdded) wanted.push(`overwritten ${sibling}`, `overwritten ${namesake}`);
    // A whole number in a new record, or assigned over another, is too often equal by chance.
    if (isTelling(value) && isAdded && (parent.origin || !Number.isInteger(value))) {
      wanted.push(`inner ${any}`, `overwritten ${any}`);
    } else if (isTelling(value) && !isAdded && (!Number.isInteger(value) || this.#isSwap(arrival, sibling))) {
      wanted.push(`overwritten ${sibling}`);
    }
    for (const mark of wanted) {
      const list = this.#lists.get(mark) ?? [];
      while (list[0] && !this.#isFree(list[0])) list.shift();
      const found = list.shift();
      if (!found) continue;
      found.isTaken = true;
      arrival.mayBeChance = mark.endsWith(` ${any}`) && Number.isInteger(value) && !Array.isArray(parent.value) &&
        keysOf(found.origin)[0] !== keysOf(arrival)[0];
      return { origin: found.origin, isSure: isSure(found, arrival, isOnly(found.fate)) };
    }
    return undefined;
  }
}

/** Whether `value` may be `{ ...old }`: it holds one of the same containers, or every key and one equal value. */
function isSpreadFrom(value: unknown, old: unknown, originOf: (value: unknown) => unknown): boolean {
  if (!isPlainObject(value) || !isPlainObject(old)) return false;
  const members = Object.entries(old);
  return members.some(([key, member]) => isContainer(member) && originOf(getOwn(value, key)) === member) ||
    (members.every(([key]) => Object.hasOwn(value, key)) &&
      members.some(([key, member]) => sameValue(getOwn(value, key), member)));
}

/**
 * Whether an equal value is taken to be the old one, and so gets its comments. It is not if it may be equal by chance.
 */
function isSure({ origin, fate }: Departed, arrival: Trace, isOnly: boolean): boolean {
  const [{ value, key, replaces }, parent] = [arrival, arrival.parent!];
  const isPlainAddition = parent.origin !== undefined && !replaces;
  // The comments of an overwritten value stay where they are, and describe the value that replaced it.
  if (fate === "overwritten") return false;
  const isNamesake = keyIn(origin.parent!.value, origin.key) === keyIn(parent.value, key);
  if (fate === "inner") return parent.origin !== undefined && (isOnly || (isNamesake && !replaces));
  return isOnly || isPlainAddition || isContainer(value) || (isNamesake && !replaces);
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
    if (heir?.how === "copied" && isTelling(heir.value)) moved.push(Object.assign(heir, { how: "moved" }));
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
  const moved = new Set(Array.from(explored, ({ origin }) => origin!.value));
  const gone = new Set<unknown>();
  const deletedFrom = new Map<unknown, Origin[]>();
  const pool = new Pool(moved);
  const losses = new Map<unknown, Set<string>>();
  let [deletions, overwrites] = [0, 0];

  function indexNewRemovals(): void {
    for (const origin of departures.slice(deletions)) {
      const container = origin.parent!.value;
      if (isContainer(origin.value)) gone.add(origin.value);
      if (isPlainObject(origin.value)) deletedFrom.get(container)?.push(origin) ?? deletedFrom.set(container, [origin]);
      losses.set(container, (losses.get(container) ?? new Set<string>()).add(origin.key));
      pool.add(origin, "deleted");
    }
    for (const origin of overwritten.slice(overwrites)) {
      if (isContainer(origin.value)) gone.add(origin.value);
      pool.add(origin, "overwritten");
    }
    [deletions, overwrites] = [departures.length, overwritten.length];
  }

  const hasLeft = (origin: Origin | undefined): boolean =>
    !!origin && (gone.has(origin.value) || hasLeft(origin.parent));
  /** In `a = { inner: a }` the new object takes the old one's place, and keeps none of its members. */
  const isEmptied = ({ value }: Origin): boolean => losses.get(value)?.size === Object.keys(value as object).length;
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
      settle(arrival, origin, (hasLeft(origin) || isEmptied(origin)) && !claimed.has(origin.value));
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

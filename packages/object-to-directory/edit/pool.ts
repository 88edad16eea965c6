// Finds the removed value that an added one is equal to, and judges whether they are equal only by chance.
import { contentKey, getOwn, isContainer, sameValue } from "@dirobj/directory-to-object/internal";
import { childOf, keysOf, type Origin, type Trace } from "./trace.ts";

/** An arrival's likely origin. If `isSure` is false, the arrival takes the origin's spelling but not its comments. */
export type Provenance = { readonly origin: Origin; readonly isSure: boolean };

/** An old value that has left its place. */
interface Departed {
  readonly origin: Origin;
  /** `"inner"` means that the value was inside a deleted or overwritten container. */
  readonly fate: "deleted" | "overwritten" | "inner";
  isTaken: boolean;
}

/** `null` and switches are too often equal by chance. In a format of strings, such as INI, a switch is a word. */
export const isTelling = (value: unknown): boolean =>
  typeof value === "string"
    ? !/^(?:true|false|on|off|yes|no|[01])$/i.test(value)
    : typeof value !== "boolean" && value !== null;

const keyIn = (container: unknown, key: string): string => Array.isArray(container) ? "item" : `key ${key}`;

/** The removed values, indexed by content, by content and container, and by content and key. */
export class Pool {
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

import { encodePath, isPlainObject, type PlainObject } from "@dirobj/directory-to-object/internal";
import type { PlacedNote } from "./notes.ts";

/** A place in the old value. */
export interface Origin {
  readonly value: unknown;
  readonly parent?: Origin;
  readonly key: string;
}

export function childOf(parent: Origin, key: string): Origin {
  return { value: (parent.value as PlainObject)[key], parent, key };
}

export function keysOf({ parent, key }: Origin | Trace): string[] {
  return parent ? [...keysOf(parent), key] : [];
}

/** Whether both are arrays or both plain objects, so that one can continue the other. */
export function areOfOneKind(a: unknown, b: unknown): boolean {
  return Array.isArray(a) ? Array.isArray(b) : isPlainObject(a) && isPlainObject(b);
}

/** A part of the new value, and the part of the old one that it is. */
export class Trace {
  readonly value: unknown;
  readonly parent: Trace | undefined;
  readonly key: string;
  /** `undefined` for what is new. */
  origin: Origin | undefined;
  /** The old value that had its place, if that is not its origin. */
  replaces: Origin | undefined;
  /**
   * - `"stayed"`: it is the same member of its parent's origin.
   * - `"renamed"`: it had another key in its parent's origin.
   * - `"moved"`: it comes from elsewhere, and is no longer there.
   * - `"copied"`: the old value is still there, or may be equal by chance. Its comments are not taken along.
   */
  how: "stayed" | "renamed" | "moved" | "copied" = "stayed";
  /** Whether this is a whole number that only being equal ties to its origin, under another key in another file. */
  mayBeChance = false;
  /** The text that the caller wants for a scalar. */
  spelling: string | undefined;
  comment: PlacedNote | undefined;
  /** Whether it is other than its origin, or has a `spelling` or a `comment` in it. */
  isChanged = false;
  hasSpelling = false;
  #members: Map<string, Trace> | undefined;

  constructor(value: unknown, origin: Origin | undefined, parent?: Trace, key = "") {
    this.value = value;
    this.origin = origin;
    this.parent = parent;
    this.key = key;
  }

  /** Its path in the new value, in the form that the globs of `identity` match. */
  get path(): string {
    return encodePath(keysOf(this));
  }

  add(key: string, origin: Origin | undefined): Trace {
    const member = new Trace((this.value as PlainObject)[key], origin, this, key);
    (this.#members ??= new Map()).set(key, member);
    return member;
  }

  /** The members of a container that has not changed are traced only when asked for. */
  member(key: string): Trace {
    return this.#members?.get(key) ?? this.add(key, this.origin && childOf(this.origin, key));
  }

  at(keys: readonly string[]): Trace {
    return keys.reduce<Trace>((inner, key) => inner.member(key), this);
  }

  /** Asks for a spelling or a comment. The containers around the value then count as changed too. */
  respell(wish: Partial<Pick<Trace, "spelling" | "comment">>): void {
    Object.assign(this, wish, { isChanged: true, hasSpelling: true });
    this.parent?.respell({});
  }
}

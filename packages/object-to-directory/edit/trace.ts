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

/** Whether both are arrays or both are plain objects, so that their members can be matched. */
export function areOfOneKind(a: unknown, b: unknown): boolean {
  return Array.isArray(a) ? Array.isArray(b) : isPlainObject(a) && isPlainObject(b);
}

/** A value within an edit's result, and where that value was before the edit. */
export class Trace {
  readonly value: unknown;
  readonly parent: Trace | undefined;
  readonly key: string;
  /** `undefined` for a new value. */
  origin: Origin | undefined;
  /** The old value that was in this place, if that is not `origin`. */
  replaces: Origin | undefined;
  /**
   * - `"stayed"`: it is the same member of its parent's origin.
   * - `"renamed"`: it had another key in its parent's origin.
   * - `"moved"`: it comes from elsewhere, and is no longer there.
   * - `"copied"`: the old value is still there, or may be equal by chance. Its comments are not taken along.
   */
  how: "stayed" | "renamed" | "moved" | "copied" = "stayed";
  /** Whether this is an integer that was matched only by equality, with one under another key in another file. */
  mayBeChance = false;
  /** The text that the caller wants for a scalar. */
  spelling: string | undefined;
  comment: PlacedNote | undefined;
  /** Whether the value differs from its origin, or contains a requested `spelling` or `comment`. */
  isChanged = false;
  hasRequest = false;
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

  isInside(outer: Trace): boolean {
    return this.parent === outer || this.parent?.isInside(outer) === true;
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
    Object.assign(this, wish, { isChanged: true, hasRequest: true });
    this.parent?.respell({});
  }
}

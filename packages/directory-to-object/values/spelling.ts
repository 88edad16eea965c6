// What a JavaScript value cannot hold of its source: the digits of `1.10`, that a string was a TOML date,
// and the order of `404, 200`. It is noted beside the value, for the writers and for `diffValues`.
import { shared } from "../runtime/shared.ts";

/** How one scalar was written. */
export interface Written {
  readonly value: unknown;
  readonly text: string;
  /** The name of its format. */
  readonly format: string;
}

/** How one container and its scalars were written. */
export interface Spelling {
  isTag?: boolean;
  order?: readonly string[];
  scalars?: Map<string, Written>;
}

const state = shared("spellings", () => ({ isInUse: false, spellings: new WeakMap<object, Spelling>() }));

/** Whether any spelling has been recorded. Callers check this so that programs without `keepSpelling` pay nothing. */
export function hasSpellings(): boolean {
  return state.isInUse;
}

export function spellingOf(container: unknown): Spelling | undefined {
  return state.isInUse ? state.spellings.get(container as object) : undefined;
}

export function noteSpelling(container: object): Spelling {
  state.isInUse = true;
  return state.spellings.get(container) ?? state.spellings.set(container, {}).get(container)!;
}

/** Gives `copy` the spellings of `original`. */
export function spellLike<T extends object>(original: object, copy: T): T {
  const spelling = spellingOf(original);
  if (spelling) state.spellings.set(copy, { ...spelling, scalars: new Map(spelling.scalars) });
  return copy;
}

/** How the member was written. `undefined` if JavaScript would write it the same way, or if it has changed since. */
export function writtenAt(container: unknown, key: string): Written | undefined {
  const written = spellingOf(container)?.scalars?.get(key);
  return written && Object.is(written.value, (container as Record<string, unknown>)[key]) ? written : undefined;
}

export function noteWritten(container: object, key: string, written: Written | undefined): void {
  if (written) (noteSpelling(container).scalars ??= new Map()).set(key, written);
}

/** The keys as they were written, and then any that are new. */
export function keysAsWritten(container: object): string[] {
  const order = spellingOf(container)?.order;
  const keys = Object.keys(container);
  return order ? [...new Set([...order.filter((key) => Object.hasOwn(container, key)), ...keys])] : keys;
}

export function noteOrder(container: object, order: readonly string[]): void {
  const [unique, keys] = [[...new Set(order)], Object.keys(container)];
  if (unique.some((key, index) => key !== keys[index])) noteSpelling(container).order = unique;
}

/** A decimal number with all its digits, as JSON has it. `undefined` for `0x1F`, `.inf` and the like. */
export function asJsonNumber({ value, text }: Written): string | undefined {
  const [, sign, whole, fraction, exponent = ""] =
    /^([-+]?)0*(\d*)(\.\d*)?([eE][-+]?\d+)?$/.exec(text.replaceAll("_", "")) ?? [];
  const json = `${sign === "-" ? sign : ""}${whole || "0"}${fraction === "." ? ".0" : fraction ?? ""}${exponent}`;
  return sign !== undefined && Number(json) === value ? json : undefined;
}

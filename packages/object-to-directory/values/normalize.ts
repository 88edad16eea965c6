import { DirobjError } from "@dirobj/directory-to-object";
import {
  DEFAULT_LIMITS,
  encodePath,
  hasLoneSurrogate,
  type PlainObject,
  setOwn,
} from "@dirobj/directory-to-object/internal";
import { ALWAYS_FITS, checkRoomFor } from "./room.ts";

export function isBytes(value: unknown): value is ArrayBufferLike | ArrayBufferView {
  return ArrayBuffer.isView(value) || value instanceof ArrayBuffer ||
    (typeof SharedArrayBuffer === "function" && value instanceof SharedArrayBuffer);
}

export function toBytes(value: ArrayBufferLike | ArrayBufferView): Uint8Array {
  return ArrayBuffer.isView(value)
    ? new Uint8Array(value.buffer, value.byteOffset, value.byteLength)
    : new Uint8Array(value);
}

/** Whether the value is an object whose own properties are all of its data, unlike a Map or a RegExp. */
export function isRecord(value: unknown): value is PlainObject {
  if (typeof value !== "object" || value === null) return false;
  if (Object.getPrototypeOf(value) === Object.prototype) return true;
  return /^\[object (?:Object|Module)]$/.test(Object.prototype.toString.call(value));
}

/** Whether the value is an object of any class, other than an array. */
export function isObject(value: unknown): boolean {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function valueError(path: string, keys: readonly string[], reason: string): DirobjError {
  return new DirobjError("VALUE", path + encodePath(keys) || "/", reason);
}

export function writerError(cause: unknown, path: string, who: string): DirobjError {
  return Object.assign(valueError(path, [], `${who} failed: ${(cause as Error)?.message ?? cause}`), { cause });
}

export function checkEncodable(text: string, path: string): string {
  if (hasLoneSurrogate(text)) {
    throw valueError(path, [], "has half a surrogate pair, which UTF-8 cannot hold; store it as JSON");
  }
  return text;
}

export function tooDeep(path: string): DirobjError {
  return new DirobjError(
    "LIMIT",
    path || "/",
    `is nested more than ${DEFAULT_LIMITS.depth} levels deep, which a load would refuse`,
  );
}

export const CYCLE = "refers to a value that holds it, a cycle; no file can hold that";

/**
 * Applies `toJSON` once. Buffers are exempt, to stay bytes. So are invalid dates, which would silently become `null`.
 */
export function applyToJson(value: unknown, key: string): unknown {
  if (typeof value !== "object" || value === null) return value;
  const { toJSON } = value as { toJSON?: unknown };
  if (typeof toJSON !== "function" || isBytes(value) || (value instanceof Date && Number.isNaN(value.getTime()))) {
    return value;
  }
  return toJSON.call(value, key);
}

export function describeType(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (value instanceof Date && Number.isNaN(value.getTime())) return "an invalid Date";
  const name = typeof value === "object" ? Object.prototype.toString.call(value).slice(8, -1) : typeof value;
  const className = name === "Object" && Object.getPrototypeOf(value)?.constructor?.name;
  if (className && className !== name) return `an instance of the class ${className}`;
  return `${/^[aeio]/i.test(name) ? "an" : "a"} ${name}`;
}

export function checkRoot(value: unknown): unknown {
  if (Array.isArray(value) || isRecord(value)) return value;
  throw valueError("", [], `only an object or an array can be a directory, not ${describeType(value)}`);
}

/** Refuses an array that ends in a hole, because `.dirobj` can record holes only before an item. */
export function checkEndsInItem(array: readonly unknown[], path: string): void {
  if (array.length === 0 || array.length - 1 in array) return;
  throw valueError(path, [String(array.length - 1)], "an array cannot end in a hole; use null, or shorten it");
}

/** A number that `JSON.stringify` cannot write: a bigint, -0, NaN or an infinity. */
export function isBeyondJson(value: unknown): boolean {
  return typeof value === "number" ? !Number.isFinite(value) || Object.is(value, -0) : typeof value === "bigint";
}

/** What a format can hold besides JSON's values and bigints. */
interface Allowances {
  /** The format's name in messages. */
  readonly format: string;
  readonly nonFinite?: boolean;
  readonly bytes?: boolean;
}

/** For a value whose format is not chosen yet. */
export const ANY_FILE: Allowances = { format: "a file", nonFinite: true, bytes: true };

/** Converts a value to plain data, and copies only what has to change. Throws if something would be lost. */
export class Normalizer {
  sawBytes = false;
  sawExactNumber = false;
  readonly #origin: { readonly path: string };
  readonly #allowances: Allowances;
  readonly #keys: (string | number)[] = [];
  readonly #ancestors: unknown[] = [];
  #characters = 0;

  constructor(origin: { readonly path: string }, allowances: Allowances) {
    this.#origin = origin;
    this.#allowances = allowances;
  }

  /** Whether `JSON.stringify` can be given the result with no more checks. */
  get isOrdinaryJson(): boolean {
    return !this.sawBytes && !this.sawExactNumber && this.#characters <= ALWAYS_FITS;
  }

  #fail(reason: string): DirobjError {
    return valueError(this.#origin.path, this.#keys.map(String), reason);
  }

  #cannotHold(what: string): DirobjError {
    return this.#fail(`${this.#allowances.format} cannot hold ${what}; convert it, or give it a handler of its own`);
  }

  /** The caller must already have applied the `toJSON` of `value` itself. */
  normalize(value: unknown): unknown {
    if (typeof value === "string" || typeof value === "boolean" || value === null) return value;
    if (typeof value === "number" && !Number.isFinite(value) && !this.#allowances.nonFinite) {
      throw this.#cannotHold(String(value));
    }
    if (typeof value === "number" || typeof value === "bigint") {
      this.sawExactNumber ||= isBeyondJson(value);
      return value;
    }
    if (!Array.isArray(value) && !isRecord(value)) {
      if (!isBytes(value) || !this.#allowances.bytes) throw this.#cannotHold(describeType(value));
      this.sawBytes = true;
      return toBytes(value);
    }
    if (this.#ancestors.includes(value)) throw this.#fail(CYCLE);
    if (this.#ancestors.push(value) > DEFAULT_LIMITS.depth) throw tooDeep(this.#origin.path);
    const result = Array.isArray(value) ? this.#normalizeArray(value) : this.#normalizeRecord(value);
    this.#ancestors.pop();
    if (this.#ancestors.length === 0 && this.#characters > ALWAYS_FITS && this.#allowances !== ANY_FILE) {
      checkRoomFor(this.#characters, this.#origin.path);
    }
    return result;
  }

  #normalizeArray(array: readonly unknown[]): readonly unknown[] {
    let copy: unknown[] | undefined;
    for (let index = 0; index < array.length; index++) {
      const item = array[index];
      if (typeof item === "string") {
        this.#characters += item.length;
        continue;
      }
      this.#keys.push(index);
      const result = this.normalize(typeof item === "object" ? applyToJson(item, String(index)) : item);
      this.#keys.pop();
      if (!Object.is(result, item)) (copy ??= [...array])[index] = result;
    }
    return copy ?? array;
  }

  #normalizeRecord(record: PlainObject): PlainObject {
    let copy = Object.getPrototypeOf(record) === Object.prototype ? undefined : { ...record };
    for (const key of Object.keys(record)) {
      const member = record[key];
      this.#characters += key.length;
      if (typeof member === "string") {
        this.#characters += member.length;
        continue;
      }
      const converted = applyToJson(member, key);
      if (converted === undefined) {
        delete (copy ??= { ...record })[key];
        continue;
      }
      this.#keys.push(key);
      const result = this.normalize(converted);
      this.#keys.pop();
      if (!Object.is(result, member)) setOwn(copy ??= { ...record }, key, result);
    }
    return copy ?? record;
  }
}

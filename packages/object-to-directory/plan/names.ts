// Chooses names that no file system confuses. docs/format.md has the rules.
import { DirobjError } from "@dirobj/directory-to-object";
import {
  escapeCharacter,
  escapeKey,
  foldName,
  hasLoneSurrogate,
  isRefusedByWindows,
  isReservedName,
  isStorableName,
  isWindows,
  MANIFEST_NAME,
  type Notes,
  platform,
  stripExtension,
  unescapeStem,
} from "@dirobj/directory-to-object/internal";
import { hash } from "../values/hash.ts";

export const LONGEST_NAME = 255;
export const LONGEST_PATH: number = platform === "linux" ? 4095 : platform.startsWith("win") ? 32_000 : 1023;
const LONGEST_PREFIX = 96;
const encoder = new TextEncoder();

export function byteLength(text: string): number {
  return /[^ -~]/.test(text) ? encoder.encode(text).length : text.length;
}

export function fitsIn(text: string, bytes: number): boolean {
  return text.length * 3 <= bytes || byteLength(text) <= bytes;
}

export interface Naming {
  readonly portable: boolean;
  readonly encode: ((key: string) => string) | undefined;
  /** Every extension that the store writes. A stem must not make its file seem to have a longer one of these. */
  readonly extensions: readonly string[];
  /** For `./compat`: names are used as `encode` gives them, even duplicates, unless they lead out of the directory. */
  readonly isLiteral?: boolean | undefined;
}

/** The escaped start of the key, for a stem that cannot hold the whole key. */
export function prefixOf(key: string, portable: boolean): string {
  let kept = "";
  for (const character of key.slice(0, LONGEST_PREFIX).replace(/\p{Cs}/gu, "_")) {
    if (byteLength(escapeKey(kept + character, portable)) > LONGEST_PREFIX) break;
    kept += character;
  }
  return escapeKey(kept, portable) || "empty";
}

function canSpell(key: string): boolean {
  return key !== "" && key.length <= LONGEST_NAME && !hasLoneSurrogate(key);
}

/** The stem that a key gets, unless that name is taken or not allowed. */
export function usualStem(key: string, { encode, portable }: Naming): string {
  if (encode) {
    const stem = encode(key);
    if (typeof stem !== "string") throw nameError(key, stem, "is not a string");
    return stem;
  }
  return canSpell(key) ? escapeKey(key, portable) : `${prefixOf(key, portable)}~${hash(key)}`;
}

/**
 * Sets the label of a new entry, and returns its likely stem. A label comes from a record's data and may contain
 * anything, so it is always escaped for Windows too.
 */
export function stemOfNew(
  placement: { key: string; label: string | undefined },
  label: string | undefined,
  naming: Naming,
): string {
  placement.label = label;
  return label === undefined
    ? usualStem(placement.key, naming)
    : usualStem(label, { ...naming, portable: true, encode: undefined });
}

/** Adds the key to the notes, if the key cannot be read from the stem. */
export function withKeyNote(
  notes: Notes | undefined,
  { key, stem }: { key: string; stem: string },
  naming: Naming,
): Notes | undefined {
  return naming.encode || unescapeStem(stem) === key ? notes : { ...notes, key };
}

/** Stems to try when the usual stem is taken: other escapings of the key, then hashed names that need a `key` note. */
function* alternatives(key: string, portable: boolean): Generator<string, never> {
  if (canSpell(key)) {
    yield escapeKey(key, portable).replaceAll(".", "%2E");
    const characters = [...key];
    for (let count = 1; count <= Math.min(3, characters.length); count++) {
      yield escapeKey(characters.slice(0, -count).join(""), portable) +
        characters.slice(-count).map(escapeCharacter).join("");
    }
  }
  const alias = `${prefixOf(key, portable)}~${hash(key)}`;
  for (let count = 1;; count++) yield count === 1 ? alias : `${alias}-${count}`;
}

/** An array's items need no particular names, only different ones. */
function* numbered(prefix: string): Generator<string, never> {
  for (let count = 2;; count++) yield `${prefix}~${count}`;
}

/** The names in one directory. */
export class TakenNames {
  readonly naming: Naming;
  readonly #names = new Set([MANIFEST_NAME]);
  readonly #stems = new Set<string>();
  /** Counters by prefix and extension. Each resumes where it stopped, as thousands of items may want the same name. */
  readonly #numberings = new Map<string, Generator<string, never>>();

  constructor(naming: Naming) {
    this.naming = naming;
  }

  reserve(name: string, stem?: string): void {
    this.#names.add(foldName(name));
    if (stem !== undefined) this.#stems.add(foldName(stem));
  }

  /** `extension` is `undefined` for a directory. */
  #tryClaim(stem: string, extension: string | undefined): boolean {
    const name = stem + (extension ?? "");
    const [foldedName, foldedStem] = [foldName(name), foldName(stem)];
    if (this.#names.has(foldedName) || this.#stems.has(foldedStem) || !fitsIn(name, LONGEST_NAME)) return false;
    const { encode, portable, extensions } = this.naming;
    if (!encode) {
      if (isReservedName(name) || (portable && isRefusedByWindows(stem))) return false;
      const isAmbiguous = extension !== undefined && stem.includes(".") &&
        (stripExtension(name, extensions) ?? stem) !== stem;
      if (isAmbiguous) return false;
    }
    this.#names.add(foldedName);
    this.#stems.add(foldedStem);
    return true;
  }

  #numberingOf(prefix: string, extension = ""): Generator<string, never> {
    const key = `${prefix}/${extension}`;
    return this.#numberings.get(key) ?? this.#numberings.set(key, numbered(prefix)).get(key)!;
  }

  /** Reserves a stem for the placement and returns it. The placement's current stem is used if it is free. */
  claim(
    placement: { key: string; stem: string; path: string; label?: string | undefined },
    extension: string | undefined,
    isItem: boolean,
  ): string {
    const { key, stem } = placement;
    const { encode, portable } = this.naming;
    if (this.naming.isLiteral) {
      if (!/^\.\.?$|[/\0]/.test(stem) && !(isWindows && /[\\:]/.test(stem))) return stem;
      throw new DirobjError("NAME", placement.path, "would be written outside its directory");
    }
    if (encode) {
      const name = stem + (extension ?? "");
      const isLegal = stem !== "." && stem !== ".." && stem !== "" &&
        !stem.includes("\\") &&
        isStorableName(name) && !hasLoneSurrogate(name) && fitsIn(name, LONGEST_NAME);
      if (!isLegal) throw nameError(placement.path, name, "is not a legal name for one entry of a directory");
    }
    if (this.#tryClaim(stem, extension)) return stem;
    if (encode && !isItem) {
      throw nameError(placement.path, stem, "is taken, at least where letter case and accents are ignored");
    }
    const usual = usualStem(key, this.naming);
    if (!isItem && this.#tryClaim(usual, extension)) return usual;
    const candidates = isItem
      ? this.#numberingOf(prefixOf(placement.label ?? key, portable || placement.label !== undefined), extension)
      : alternatives(key, portable);
    for (;;) {
      const candidate = candidates.next().value;
      if (this.#tryClaim(candidate, extension)) return candidate;
    }
  }
}

function nameError(path: string, name: string, fault: string): DirobjError {
  return new DirobjError("NAME", path, `"propertyNameEncoder" gives ${JSON.stringify(name)}, which ${fault}`);
}

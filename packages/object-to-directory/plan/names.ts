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
  /** All that the store writes. A name must not seem to have another one than its own. */
  readonly extensions: readonly string[];
  /** Whether a name is taken as `encode` gives it, even twice, as long as it stays in its directory. */
  readonly isLiteral?: boolean | undefined;
}

/** A readable start of the key, for a stem that cannot spell all of it. */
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

/** The stem that a key gets unless something is in its way. */
export function usualStem(key: string, { encode, portable }: Naming): string {
  if (encode) {
    const stem = encode(key);
    if (typeof stem !== "string") throw nameError(key, stem, "is not a string");
    return stem;
  }
  return canSpell(key) ? escapeKey(key, portable) : `${prefixOf(key, portable)}~${hash(key)}`;
}

/** The likely stem of a new entry. A label comes from a record's data, and nobody has chosen it for a name. */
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

/** Adds the key to the notes, if its stem does not spell it. */
export function withKeyNote(
  notes: Notes | undefined,
  { key, stem }: { key: string; stem: string },
  naming: Naming,
): Notes | undefined {
  return naming.encode || unescapeStem(stem) === key ? notes : { ...notes, key };
}

/** Other spellings of a key, then names that only the manifest can tie to it. */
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
  /** By prefix and extension. Each goes on where it stopped, as thousands of equal items want the same name. */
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

  /** Takes a stem for the placement's key: the one it has if that is free. */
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

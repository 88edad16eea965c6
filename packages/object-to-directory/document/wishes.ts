// Which members a reviewer would want as directories, and which are too small for a file. docs/documents.md has the rules.
import type { DocumentRules } from "@dirobj/directory-to-object/formats";
import { compileGlob, isContainer, isPlainObject, rootGlob } from "@dirobj/directory-to-object/internal";
import { holdsMatch } from "../values/search.ts";

const KIB = 1024;
const SHORT = 200;
export const MOST_SHORT_FILES = 100;
const MOST_TINY_FILES = 2000;

/** A member, as the rules see it. The root is at level 1. */
export interface Candidate {
  readonly path: string;
  readonly level: number;
  readonly value: unknown;
  readonly size: number;
  /** Whether it is, or is inside, an item of an array. */
  readonly isInRecord: boolean;
}

export function isShort(value: unknown): boolean {
  if (typeof value === "string") return value.length <= SHORT;
  return !isContainer(value) ||
    (Array.isArray(value) && value.length <= 8 && value.every((item) => !isContainer(item) && isShort(item)));
}

/** Thousands of files of a line or two would help nobody. */
export function isDust(count: number, size: number): boolean {
  return count > MOST_TINY_FILES && size / count < SHORT / 2;
}

function isCollection(value: object, least: number): boolean {
  const members = Object.values(value);
  if (Array.isArray(value)) return members.length >= least - 1 && members.every(isPlainObject);
  const isOfPaths = Object.keys(value).some((key) => key.startsWith("/"));
  return (members.length >= least || isOfPaths) && members.filter(isPlainObject).length >= members.length * 0.8;
}

export class Wishes {
  /** Whether the caller has said where to cut. */
  readonly isSteered: boolean;
  readonly #depth: number;
  readonly #size: number;
  readonly #split: ((path: string) => boolean)[];
  readonly #extract: [(path: string) => boolean, string][];
  readonly #deepest: number;

  constructor({ depth, split = [], extract = {} }: DocumentRules, size: number) {
    const globs = [...split, ...Object.keys(extract)].map(rootGlob);
    this.isSteered = depth !== undefined || split.length > 0;
    this.#depth = depth ?? 1;
    this.#size = size;
    this.#split = split.map((glob) => compileGlob(rootGlob(glob)));
    this.#extract = Object.entries(extract).map(([glob, extension]) => [compileGlob(rootGlob(glob)), extension]);
    this.#deepest = Math.max(0, ...globs.map((glob) => glob.includes("**") ? Infinity : glob.split("/").length));
  }

  /** The extension of the file that a string is to have. */
  extensionFor(path: string, value: unknown): string | undefined {
    return typeof value === "string" && value !== ""
      ? this.#extract.find(([matches]) => matches(path))?.[1]
      : undefined;
  }

  readonly #isAskedFor = (path: string, value: unknown): boolean =>
    isContainer(value) ? this.#split.some((matches) => matches(path)) : this.extensionFor(path, value) !== undefined;

  /** `wasDirectory` is what an earlier split made of it, which stays: git cannot merge a file with a directory. */
  wantsDirectory({ path, level, value, size, isInRecord }: Candidate, wasDirectory: boolean | undefined): boolean {
    if (!isContainer(value)) return false;
    if (
      wasDirectory || (level <= this.#depth && wasDirectory === undefined) ||
      holdsMatch(path, value, this.#deepest - level, this.#isAskedFor)
    ) {
      return true;
    }
    const members = Object.values(value);
    if (this.isSteered || wasDirectory === false || members.length === 0 || isDust(members.length, size)) return false;
    const isTooLarge = size > 256 * KIB || (size > 16 * KIB && size > this.#size / 2);
    if (isTooLarge) return members.length <= MOST_SHORT_FILES || !members.every(isShort);
    if (isInRecord) return false;
    return level === 2
      ? isCollection(value, 2)
      : size > (level === 3 ? 4 : 32) * KIB && isCollection(value, level === 3 ? 3 : 8) &&
        !path.startsWith("/paths/");
  }
}

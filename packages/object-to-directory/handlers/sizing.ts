// Whether a container is large enough to be a directory. docs/storing.md states these rules.
import { isContainer, type PlainObject } from "@dirobj/directory-to-object/internal";
import type { Placement } from "../plan/placement.ts";

const KIB = 1024;
/**
 * A container with this many members is a collection. Its members are records, which are best kept in one file each.
 */
const COLLECTION_SIZE = 16;
const MOST_SHORT_VALUES = 100;
const MOST_SHORT_VALUES_AT_ROOT = 1000;
const SHORT = 200;
const MEMBERS_JUDGED = 4096;

export function isLongString(value: string): boolean {
  return value.length > SHORT || value.includes("\n");
}

/** The rough length of the value as compact JSON. Counting stops past `enough`, so a cycle cannot loop for ever. */
function sizeOf(value: unknown, enough: number): number {
  const pending = [value];
  let size = 0;
  while (pending.length > 0 && size <= enough) {
    const next = pending.pop();
    if (!isContainer(next)) {
      size += typeof next === "string" ? next.length + 3 : 5;
      continue;
    }
    size += 2;
    for (const key of Object.keys(next)) {
      if ((size += Array.isArray(next) ? 1 : key.length + 3) > enough) break;
      pending.push((next as PlainObject)[key]);
    }
  }
  return size;
}

/** Whether the value is too small for a file of its own: a short scalar, or a short array of scalars. */
function isShort(value: unknown): boolean {
  if (typeof value === "string") return value.length <= SHORT;
  return !isContainer(value) || (Array.isArray(value) && !value.some(isContainer) && sizeOf(value, SHORT) <= SHORT);
}

function isMostlyShort(container: object, most: number): boolean {
  const keys = Object.keys(container).slice(0, MEMBERS_JUDGED);
  if (keys.length <= most) return false;
  const short = keys.reduce((count, key) => count + Number(isShort((container as PlainObject)[key])), 0);
  return short > most && short * 2 > keys.length;
}

/** Whether the root has so many short members that they all go into one file. */
export function isListOfShortValues(root: object): boolean {
  return isMostlyShort(root, MOST_SHORT_VALUES_AT_ROOT);
}

export function isLarge({ value, level, parent }: Placement): boolean {
  const isRecord = parent !== undefined &&
    (Array.isArray(parent.value) || (level > 2 && parent.size >= COLLECTION_SIZE));
  const threshold = isRecord || level > 3 ? 1024 * KIB : level === 3 ? 8 * KIB : 2 * KIB;
  // A big collection deep down deserves a directory sooner than a big record does.
  const isCollection = !isRecord && level > 3 && Object.keys(value as object).length >= COLLECTION_SIZE;
  const enough = isCollection ? 32 * KIB : threshold;
  return sizeOf(value, enough) > enough && !isMostlyShort(value as object, MOST_SHORT_VALUES);
}

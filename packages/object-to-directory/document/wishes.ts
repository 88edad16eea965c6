// The layout of a new split: which members become directories, and which are too small for files of their own.
// docs/layout.md states the rule.
import type { DocumentRules } from "@dirobj/directory-to-object/formats";
import { isContainer, isPlainObject } from "@dirobj/directory-to-object/internal";
import type { Piece } from "../syntax/parts.ts";

/** About 400 lines, which a person can review in one sitting. */
const ONE_SITTING = 16 * 1024;
/** Up to this many members may each have a file, however small they are. */
const FEW = 8;
/** A line or two, in characters other than white space. */
const TINY = 100;

/** A member that may become a directory. The root is at level 1. */
export interface Candidate {
  readonly path: string;
  readonly level: number;
  readonly value: unknown;
  readonly size: number;
  /** Whether it is, or is inside, an item of an array. */
  readonly isInRecord: boolean;
}

/** Whether the value is a scalar of a line or two, or a short list of such scalars. */
export function isShort(value: unknown): boolean {
  if (typeof value === "string") return value.length <= 2 * TINY;
  return !isContainer(value) ||
    (Array.isArray(value) && value.length <= FEW && value.every((item) => !isContainer(item) && isShort(item)));
}

function isTiny(text: string): boolean {
  let count = 0;
  for (let at = 0; at < text.length && count < TINY; at++) if (text.charCodeAt(at) > 32) count++;
  return count < TINY;
}

/** For each member, whether it is too small for a file of its own. That takes several tiny members in one container. */
export function findTooSmall(
  pieces: readonly Piece[],
  values: readonly unknown[],
  { level, value }: Candidate,
): boolean[] {
  const short = values.map(isShort);
  const tiny = pieces.map((piece, at) => short[at] || (piece.size ?? 0) < ONE_SITTING && isTiny(piece.text));
  const [shortCount, count] = [short.filter(Boolean).length, tiny.filter(Boolean).length];
  // In a list or a collection, members share a file only if most are tiny. A list then stays whole.
  if (Array.isArray(value) || isCollection(value as object, 1)) {
    const areMostTiny = count > Math.max(FEW, pieces.length / 2);
    return tiny.map((is) => areMostTiny && (is || Array.isArray(value)));
  }
  // At the root, count short values and small sections separately, so that many scalars do not cost a section its file.
  if (level === 1) return tiny.map((is, at) => is && (short[at] ? shortCount : count - shortCount) > FEW);
  return tiny.map((is) => is && count > 1);
}

/** Whether a directory of files with these sizes is any easier to read than one file. */
export function isWorthCutting(sizes: readonly number[]): boolean {
  const [total, largest] = [sizes.reduce((a, b) => a + b, 0), sizes.reduce((a, b) => Math.max(a, b), 0)];
  return total - largest > FEW * TINY;
}

/** A list of records, or an object that is mostly records. */
function isCollection(value: object, least: number): boolean {
  const members = Object.values(value);
  if (Array.isArray(value)) return members.length >= least - 1 && members.every(isPlainObject);
  const isOfPaths = Object.keys(value).some((key) => key.startsWith("/"));
  return (members.length >= least || isOfPaths) && members.filter(isPlainObject).length >= members.length * 0.8;
}

/** `"always"` if it is to be a directory, and `"if worth it"` if that depends on {@linkcode isWorthCutting}. */
export function wantsDirectory(
  { level, value, size, isInRecord }: Candidate,
  rules: DocumentRules,
  documentSize: number,
): "always" | "if worth it" | undefined {
  if (!isContainer(value)) return undefined;
  if (hasExplicitLayout(rules)) return level <= (rules.depth ?? 1) ? "always" : undefined;
  if (level === 2 && !isInRecord && isCollection(value, 2)) return "always";
  const isTooLong = size > Math.min(ONE_SITTING, documentSize / 3);
  return isTooLong || (!isInRecord && isCollection(value, FEW + 1)) ? "if worth it" : undefined;
}

/** Whether `depth` or `split` says where to cut, in place of the default rule. */
export function hasExplicitLayout({ depth, split = [] }: DocumentRules): boolean {
  return depth !== undefined || split.length > 0;
}

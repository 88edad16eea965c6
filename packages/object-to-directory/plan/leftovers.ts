// What becomes of old entries that the value does not reuse.
import { DirobjError } from "@dirobj/directory-to-object";
import {
  DATA_EXTENSIONS,
  joinPath,
  newWarning,
  type Steps,
  stripExtension,
} from "@dirobj/directory-to-object/internal";
import { inLoadOrder, type OldDirectory, type OldEntry, scanDirectory, type Scanner } from "./old_directory.ts";
import type { Effects } from "./plan.ts";

const VENDORED = "belongs to another repository or to installed packages";

/** What a store may remove of an old entry. */
interface Sweep {
  /** Whether the whole entry may be removed. */
  readonly isWhole: boolean;
  /** The paths to remove. A directory that can be removed whole is listed instead of its files. */
  readonly tops: string[];
  readonly files: string[];
  /** The entries inside that must stay, and that a load would still read. */
  readonly staying: { readonly path: string; readonly isVendored: boolean }[];
}

/** Whether a load with all formats reads a file that this call would not write. */
function holdsData(entry: OldEntry, { loaded }: Scanner): boolean {
  return !loaded && !entry.isIgnored && stripExtension(entry.name, DATA_EXTENSIONS) !== undefined;
}

function* sweep(entry: OldEntry, path: string, scanner: Scanner, mayEnterVendored: boolean): Steps<Sweep> {
  const nothing = { isWhole: false, tops: [], files: [] };
  if (!entry.isOwned) return { ...nothing, staying: holdsData(entry, scanner) ? [{ path, isVendored: false }] : [] };
  if (entry.type !== "directory") return { isWhole: true, tops: [path], files: [path], staying: [] };
  const { entries, manifestType, ownFiles, isVendored } = yield* scanDirectory(path, scanner);
  if (isVendored && !mayEnterVendored) return { ...nothing, staying: [{ path, isVendored }] };
  const manifest = ownFiles.map((name) => joinPath(path, name));
  const sweeps: Sweep[] = [{
    isWhole: manifestType === undefined || manifestType === "file",
    tops: manifest,
    files: manifest,
    staying: [],
  }];
  for (const inner of entries) sweeps.push(yield* sweep(inner, joinPath(path, inner.name), scanner, mayEnterVendored));
  const isWhole = sweeps.every((each) => each.isWhole);
  const [files, staying] = [sweeps.flatMap((each) => each.files), sweeps.flatMap((each) => each.staying)];
  if (!isWhole) return { isWhole, tops: sweeps.flatMap((each) => each.tops), files, staying };
  return { isWhole, tops: [path], files: files.length > 0 ? files : [path], staying };
}

/**
 * What became of an old entry. `"emptied"` is a directory that stays only because it has files that the store does not
 * own. `"foreign"` is an entry that the store does not own.
 */
export type Fate = "removed" | "emptied" | "stale" | "foreign";

export interface LeftoverRules {
  readonly mayRemove: boolean;
  /** The value still has the entry's key, but stores it under another name. */
  readonly isReplaced: boolean;
  /** The directory will hold an array, so any entry that stays would load as an item. */
  readonly isArray: boolean;
  /** The directory changes from an object to an array, or the reverse. */
  readonly changesKind: boolean;
  /** The directory is in another repository or in `node_modules`. */
  readonly isVendored: boolean;
  /** The key was deleted by name, and is not merely missing from a whole value. */
  readonly isDeliberate?: boolean;
  readonly strict?: boolean | undefined;
}

function keepAsStale(path: string, reason: string, effects: Effects): void {
  effects.stale.push(path);
  effects.warnings.push(newWarning("STALE", path, reason));
}

function wouldStay(path: string, why: string, isArray: boolean): DirobjError {
  const effect = isArray ? "would add an item to the array" : "would give its key another value";
  return new DirobjError("STALE", path, `${why}, so it stays, and ${effect}; remove or ignore it`);
}

export function* settleLeftover(
  entry: OldEntry,
  directory: string,
  rules: LeftoverRules,
  scanner: Scanner,
  effects: Effects,
): Steps<Fate> {
  const { isReplaced, isArray } = rules;
  const path = joinPath(directory, entry.name);
  const notWritten = "no handler of this store writes such files";
  if (!entry.isOwned) {
    if (holdsData(entry, scanner) && (isArray || (isReplaced && rules.strict))) {
      throw wouldStay(path, notWritten, isArray);
    }
    if (!entry.isIgnored && !scanner.loaded && (isReplaced || entry.notes)) {
      keepAsStale(path, `stays, as ${notWritten}; a load may still read it`, effects);
    }
    return "foreign";
  }
  const isGuarded = rules.isVendored && !rules.isDeliberate;
  if (isGuarded && (isReplaced ? entry.type === "directory" : rules.changesKind)) {
    throw wouldStay(path, VENDORED, isArray);
  }
  const isSpared = isGuarded && !isReplaced && !isArray;
  const { isWhole, tops, files, staying } = yield* sweep(entry, path, scanner, rules.isVendored);
  const [first] = staying;
  if (first && isArray) throw wouldStay(first.path, first.isVendored ? VENDORED : notWritten, true);
  if (!isWhole && files.length === 0 && entry.notes?.gone && !staying.some((each) => each.isVendored)) return "emptied";
  if ((!rules.mayRemove || isSpared) && !isReplaced) {
    for (const file of files.length > 0 ? files : [path]) effects.stale.push(file);
    const mend = isSpared || (files.length === 0 && first?.isVendored)
      ? `it ${VENDORED}, and is left alone`
      : '"prune" removes it';
    effects.warnings.push(
      newWarning("STALE", path, `its key is no longer in the value, but a load will read it; ${mend}`),
    );
    return "stale";
  }
  for (const kept of staying) if (kept.isVendored) keepAsStale(kept.path, `${VENDORED}, and is left alone`, effects);
  if (tops.length === 0 && first?.path === path) return "stale";
  if (entry.type === "link" && isReplaced) warnOfReplacedLink(path, effects);
  for (const top of tops) effects.remove.push(top);
  for (const file of files) effects.removed.push(file);
  return isWhole ? "removed" : "emptied";
}

export function warnOfReplacedLink(path: string, effects: Effects): void {
  effects.warnings.push(newWarning("LINK", path, "this link is replaced, and what it led to is left as it is"));
}

export function hiddenBy(loser: string, winner: string, mend: string): DirobjError {
  return new DirobjError("CLASH", loser, `has the same key as ${winner}, which hides it from a load; ${mend}`);
}

/**
 * Of several entries with one key, finds the one that a load uses and those that it hides. Only entries with files that
 * the store may remove are counted.
 */
export function* hiddenAmong(
  entries: readonly OldEntry[],
  directory: string,
  scanner: Scanner,
): Steps<{ winner: OldEntry | undefined; hidden: OldEntry[] }> {
  const hidden: OldEntry[] = [];
  for (const entry of entries.toSorted(inLoadOrder)) {
    const path = joinPath(directory, entry.name);
    const { files } = yield* sweep(entry, path, scanner, true);
    const isEmpty = entry.type === "directory" && files.every((file) => file === path);
    if (files.length > 0 && !isEmpty) hidden.push(entry);
  }
  return { winner: hidden.pop(), hidden };
}

/**
 * Throws if a directory that is no array yet has entries that are not items. Storing an array removes such entries, so
 * a mistyped destination would otherwise lose its files.
 */
export function checkHoldsOnlyItems({ entries, manifest }: OldDirectory, isReused: (entry: OldEntry) => boolean): void {
  const owned = manifest?.isArray ? [] : entries.filter(({ isOwned }) => isOwned);
  // Other libraries write an array as `0`, `1`, `2` and no `.dirobj`.
  const isItem = ({ stem }: OldEntry): boolean => /^(?:0|[1-9]\d*)$/.test(stem) && Number(stem) < owned.length;
  const other = owned.find((entry) => !isItem(entry) && !isReused(entry));
  if (other) throw new DirobjError("STALE", other.name, 'would become an item of the array; "prune" removes it');
}

// What becomes of old entries that the value does not reuse.
import { DirobjError, joinPath, MANIFEST_NAME, newWarning, type Steps } from "@dirobj/directory-to-object/internal";
import { type OldDirectory, type OldEntry, surveyDirectory, type Surveyor } from "./old_directory.ts";
import type { Ledger } from "./plan.ts";

/** What a store may take out of an old entry. */
interface Sweep {
  /** Whether that is all of it. */
  readonly isWhole: boolean;
  /** The fewest entries that cover it. */
  readonly tops: string[];
  readonly files: string[];
}

function* sweep(entry: OldEntry, path: string, surveyor: Surveyor): Steps<Sweep> {
  if (!entry.isOwned) return { isWhole: false, tops: [], files: [] };
  if (entry.type !== "directory") return { isWhole: true, tops: [path], files: [path] };
  const { entries, manifestType } = yield* surveyDirectory(path, surveyor);
  const manifest = manifestType === "file" ? [joinPath(path, MANIFEST_NAME)] : [];
  const parts: Sweep[] = [{
    isWhole: manifestType === undefined || manifestType === "file",
    tops: manifest,
    files: manifest,
  }];
  for (const inner of entries) parts.push(yield* sweep(inner, joinPath(path, inner.name), surveyor));
  const isWhole = parts.every((part) => part.isWhole);
  const files = parts.flatMap((part) => part.files);
  if (!isWhole) return { isWhole, tops: parts.flatMap((part) => part.tops), files };
  return { isWhole, tops: [path], files: files.length > 0 ? files : [path] };
}

/** `"emptied"` is a directory that stays only for the files in it that are not the store's. */
export type Fate = "removed" | "emptied" | "stale" | "foreign";

/** `isReplaced` says that the value has the entry's key, in another form. */
export function* settleLeftover(
  entry: OldEntry,
  directory: string,
  { mayRemove, isReplaced }: { mayRemove: boolean; isReplaced: boolean },
  surveyor: Surveyor,
  ledger: Ledger,
): Steps<Fate> {
  const path = joinPath(directory, entry.name);
  if (!entry.isOwned) {
    if (!entry.isIgnored && (isReplaced || entry.notes)) {
      ledger.stale.push(path);
      ledger.warnings.push(
        newWarning("STALE", path, "stays, as no handler of this store writes such files; a load may still read it"),
      );
    }
    return "foreign";
  }
  const { isWhole, tops, files } = yield* sweep(entry, path, surveyor);
  if (!isWhole && files.length === 0 && entry.notes?.gone) return "emptied";
  if (!mayRemove && !isReplaced) {
    for (const file of files.length > 0 ? files : [path]) ledger.stale.push(file);
    ledger.warnings.push(
      newWarning("STALE", path, 'its key is no longer in the value, but a load will read it; "prune" removes it'),
    );
    return "stale";
  }
  if (entry.type === "link" && isReplaced) warnOfReplacedLink(path, ledger);
  for (const top of tops) ledger.remove.push(top);
  for (const file of files) ledger.removed.push(file);
  return isWhole ? "removed" : "emptied";
}

export function warnOfReplacedLink(path: string, ledger: Ledger): void {
  ledger.warnings.push(newWarning("LINK", path, "this link is replaced, and what it led to is left as it is"));
}

/** An array directory ends up with exactly its items, which must not cost a mistyped destination its files. */
export function checkHoldsOnlyItems({ entries, manifest }: OldDirectory): void {
  const other = manifest?.isArray ? undefined : entries.find(({ isOwned, stem }) => isOwned && !/^\d+$/.test(stem));
  if (other) throw new DirobjError("STALE", other.name, 'would become an item of the array; "prune" removes it');
}

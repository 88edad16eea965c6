// Git takes a removed part and a similar new part for a rename, and silently applies another branch's change to the new
// part. This file warns of that.
import { DirobjError, type Warning } from "@dirobj/directory-to-object";
import { nameSome, newWarning } from "@dirobj/directory-to-object/internal";
import { commitOf, commitsOf, isAncestor, mergeBaseOf } from "../document/git.ts";
import type { Joined } from "../document/join.ts";
import { mergeDocuments } from "../merge/merge.ts";
import type { SyncOptions } from "./options.ts";
import type { Pair } from "./pairs.ts";
import { partsAt } from "./versions.ts";

/**
 * If the parts' last commit is a merge that is newer than the commit `seen`, repeats that merge by structure. Returns a
 * warning if one branch removed a value that the other changed.
 */
export async function doubtLastMerge(
  pair: Pair,
  { dialect, settings: { volatile } }: Joined,
  seen: string | undefined,
  options: SyncOptions,
): Promise<Warning | undefined> {
  const { root, directory } = pair;
  const [last] = commitsOf(root, [root], 1);
  const second = last && commitOf(root, `${last}^2`);
  if (!second || (seen && isAncestor(root, last, seen))) return undefined;
  try {
    const revisions = [mergeBaseOf(root, `${last}^1`, second) ?? second, `${last}^1`, second];
    const [base, ours, theirs] = await Promise.all(revisions.map((revision) => partsAt(pair, revision, options)));
    const pointers = mergeDocuments(base!, ours!, theirs!, { format: dialect.format, volatile }).conflicts
      .filter((each) => each.base !== undefined && (each.ours === undefined || each.theirs === undefined))
      .map(({ pointer }) => pointer);
    const reason =
      `in the merge ${last.slice(0, 7)}, one branch had removed ${nameSome(pointers)} and the other had changed it; ` +
      "unless you settled that, see whether git has put the change into another part";
    return pointers.length > 0 ? newWarning("CONFLICT", directory, reason) : undefined;
  } catch (error) {
    if (error instanceof DirobjError) return undefined;
    throw error;
  }
}

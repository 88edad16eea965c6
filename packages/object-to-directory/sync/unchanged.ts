// Spares a sync the join where nothing has changed since the last agreement, which is the usual case in a commit hook.
import { DirobjError } from "@dirobj/directory-to-object";
import { entriesIn, isSplit, runAsync, sameBytes } from "@dirobj/directory-to-object/internal";
import type { Agreements } from "../document/agreements.ts";
import { type Joined, loadTexts, openSplit } from "../document/join.ts";
import { textsIn } from "../document/join_to_disk.ts";
import type { JoinOptions } from "../document/options.ts";

/** The split, if the record has this very document and these very parts. Its parts are read, but have no values. */
export async function recallJoin(
  directory: string,
  document: Uint8Array,
  agreements: Agreements,
  options: JoinOptions,
): Promise<Joined | undefined> {
  const last = agreements.lastVersion();
  if (!last || !sameBytes(last.bytes, document)) return undefined;
  try {
    const root = await runAsync(
      loadTexts(directory, { ...options, onWarning() {} }, undefined, { recall: () => ({}) }),
    );
    // The record does not tell line ends apart, and in such a file they count.
    const hasExactFile = [...entriesIn(root)].some(({ notes }) => notes?.text === "exact");
    const isUnchanged = isSplit(root) && !hasExactFile && agreements.hasParts(textsIn(root));
    return isUnchanged ? { ...openSplit(root, options), bytes: document } : undefined;
  } catch (error) {
    if (error instanceof DirobjError) return undefined;
    throw error;
  }
}

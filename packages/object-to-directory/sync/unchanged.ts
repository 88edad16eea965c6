// Lets a sync skip the join if nothing has changed since the last agreement, as is usual in a commit hook.
import { DirobjError } from "@dirobj/directory-to-object";
import { entriesIn, isSplit, runAsync, sameBytes } from "@dirobj/directory-to-object/internal";
import type { Agreements } from "../document/agreements.ts";
import { type Joined, loadTexts, openSplit } from "../document/join.ts";
import { textsIn } from "../document/join_to_disk.ts";
import type { JoinOptions } from "../document/options.ts";

/** The split, if both the document and the parts match the record. The parts are read but not parsed. */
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
    // The record's digests ignore line ends, but in an `exact` file those are part of the value.
    const hasExactFile = [...entriesIn(root)].some(({ notes }) => notes?.text === "exact");
    const isUnchanged = isSplit(root) && !hasExactFile && agreements.hasParts(textsIn(root));
    return isUnchanged ? { ...openSplit(root, options), bytes: document } : undefined;
  } catch (error) {
    if (error instanceof DirobjError) return undefined;
    throw error;
  }
}

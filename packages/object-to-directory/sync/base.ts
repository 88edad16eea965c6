// Finds the base for a sync: the version in which a document and its parts last agreed.
import { DirobjError } from "@dirobj/directory-to-object";
import { localDisk, toPath } from "@dirobj/directory-to-object/internal";
import type { Agreements } from "../document/agreements.ts";
import { commitOf, commitsOf, hasJumpedSince, isAncestor } from "../document/git.ts";
import type { Agree } from "./agree.ts";
import type { SyncOptions } from "./options.ts";
import type { Pair } from "./pairs.ts";
import { documentAt, partsAt } from "./versions.ts";

/** How many commits are searched. Each one costs a join. */
const MOST_COMMITS = 50;

interface Agreed {
  readonly commit: string;
  readonly bytes: Uint8Array;
}

async function namedBase(pair: Pair, base: string, options: SyncOptions): Promise<Uint8Array> {
  if (localDisk().stat(toPath(base))?.type === "file") {
    return (await documentAt({ ...pair, file: base }, undefined, options))!;
  }
  return await documentAt(pair, base, options) ?? await partsAt(pair, base, options);
}

/**
 * The first of the commits whose parts join to that commit's document. If a commit has no document, `today` is used.
 */
async function firstAgreed(
  commits: readonly string[],
  pair: Pair,
  today: Uint8Array,
  agree: Agree,
  options: SyncOptions,
): Promise<Agreed | undefined> {
  for (const commit of commits) {
    try {
      const bytes = await partsAt(pair, commit, options);
      if (agree(bytes, await documentAt(pair, commit, options) ?? today)) return { commit, bytes };
    } catch (error) {
      if (!(error instanceof DirobjError)) throw error;
    }
  }
  return undefined;
}

/**
 * Uses this clone's record of the last agreement, unless git has changed both sides since. The base then comes from the
 * commit history. `sides` are the current document and the current join of the parts.
 */
export async function findBase(
  pair: Pair,
  sides: readonly [Uint8Array, Uint8Array],
  agreements: Agreements,
  agree: Agree,
  options: SyncOptions,
): Promise<Uint8Array | undefined> {
  const [{ base, staged }, { root }, [document]] = [options, pair, sides];
  if (base !== undefined) return typeof base === "string" ? await namedBase(pair, base, options) : base;
  const [record, head] = [agreements.lastVersion(), commitOf(root, "HEAD")];
  if (head === undefined || (record && await documentAt(pair, head, options) === undefined)) return record?.bytes;

  const history = commitsOf(root, [root, pair.place], MOST_COMMITS);
  const agreed = await firstAgreed(history, pair, document, agree, options);
  // Somebody may have resolved a git conflict in the document by taking one branch's whole file. That is not a change.
  const isAfterMerge = agreed?.commit !== history[0] && record?.head !== head;
  const others = ["MERGE_HEAD", "CHERRY_PICK_HEAD", ...isAfterMerge ? [`${history[0]}^2`, `${history[0]}^1`] : []];
  for (const commit of others.flatMap((name) => commitOf(root, name) ?? [])) {
    const theirs = await firstAgreed([commit], pair, document, agree, options);
    if (theirs && agree(theirs.bytes, document)) return document;
  }
  if (!record) return agreed?.bytes;

  const isAt = (version: Uint8Array | undefined): boolean => sides.some((side) => version && agree(side, version));
  const wasCarried = !hasJumpedSince(root, record.moves) || (isAt(record.bytes) && !isAt(agreed?.bytes));
  // The record describes the working tree. The index may be older, so `staged` prefers the commit.
  const isLater = !agreed || (!staged && record.head !== undefined && isAncestor(root, agreed.commit, record.head));
  return wasCarried && isLater ? record.bytes : agreed?.bytes;
}

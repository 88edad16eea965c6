// The version in which a document and its parts last agreed.
import { DirobjError } from "@dirobj/directory-to-object";
import { localDisk, toPath } from "@dirobj/directory-to-object/internal";
import type { Agreements } from "../document/agreements.ts";
import { commitOf, commitsOf, hasJumpedSince, isAncestor } from "../document/git.ts";
import type { Agree } from "./agree.ts";
import type { SyncOptions } from "./options.ts";
import type { Pair } from "./pairs.ts";
import { documentAt, partsAt } from "./versions.ts";

/** Each costs a join. */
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

/** The first of the commits in which the parts join to its own document or, if it has none, to today's. */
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

/** This clone's record holds, unless git has moved both sides since. `sides` are the document and the parts today. */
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
  // A conflict in the document may have been settled by taking the other branch's whole.
  const isAfterMerge = agreed?.commit !== history[0] && record?.head !== head;
  const others = ["MERGE_HEAD", "CHERRY_PICK_HEAD", ...isAfterMerge ? [`${history[0]}^2`, `${history[0]}^1`] : []];
  for (const commit of others.flatMap((name) => commitOf(root, name) ?? [])) {
    const theirs = await firstAgreed([commit], pair, document, agree, options);
    if (theirs && agree(theirs.bytes, document)) return document;
  }
  if (!record) return agreed?.bytes;

  const isAt = (version: Uint8Array | undefined): boolean => sides.some((side) => version && agree(side, version));
  const wasCarried = !hasJumpedSince(root, record.moves) || (isAt(record.bytes) && !isAt(agreed?.bytes));
  // The record is about the working tree, which the index may be behind.
  const isLater = !agreed || (!staged && record.head !== undefined && isAncestor(root, agreed.commit, record.head));
  return wasCarried && isLater ? record.bytes : agreed?.bytes;
}

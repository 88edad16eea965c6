// The two sides of a pair as git has them, and the version in which they last agreed.
import { DirobjError, Loaders } from "@dirobj/directory-to-object";
import { localDisk, runAsync, sameBytes, splitPath, toPath } from "@dirobj/directory-to-object/internal";
import { newGitReader } from "@dirobj/directory-to-object/readers";
import type { Agreements } from "../document/agreements.ts";
import { commitsOf, headOf, isAncestor, uncommitted } from "../document/git.ts";
import { join } from "../document/join.ts";
import type { SyncOptions } from "./options.ts";
import type { Pair } from "./pairs.ts";

/** Each costs a join. */
const MOST_COMMITS = 50;

function unlessMissing(error: unknown): undefined {
  if (!(error instanceof DirobjError)) throw error;
}

/** `undefined` if there is no such file. Without a revision, it is read from disk. */
export function documentAt(
  { file }: Pair,
  revision: string | undefined,
  { limits }: SyncOptions,
): Promise<Uint8Array | undefined> {
  const fileSystemReader = revision === undefined ? undefined : newGitReader(revision);
  return Loaders.binaryFile().loadFile(file, { fileSystemReader, limits }).catch((error) => {
    if (error?.code !== "NOT_FOUND") throw error;
    return undefined;
  });
}

async function partsAt(
  { directory }: Pair,
  revision: string,
  { format, limits, signal }: SyncOptions,
): Promise<Uint8Array> {
  const options = { fileSystemReader: newGitReader(revision), format, limits, signal, onWarning() {} };
  return (await runAsync(join(directory, options))).bytes;
}

async function namedBase(pair: Pair, base: string, options: SyncOptions): Promise<Uint8Array> {
  const isFile = localDisk().stat(toPath(base))?.type === "file";
  return isFile
    ? (await documentAt({ ...pair, file: base }, undefined, options))!
    : await documentAt(pair, base, options) ?? await partsAt(pair, base, options);
}

/** The last commit in which the parts joined to its own document or, if it has none, to today's. */
async function lastAgreedCommit(
  pair: Pair,
  today: Uint8Array,
  options: SyncOptions,
): Promise<{ commit: string; bytes: Uint8Array } | undefined> {
  for (const commit of commitsOf(pair.root, [pair.root, pair.place], MOST_COMMITS)) {
    const bytes = await partsAt(pair, commit, options).catch(unlessMissing);
    if (bytes && sameBytes(bytes, await documentAt(pair, commit, options) ?? today)) return { commit, bytes };
  }
  return undefined;
}

/** This clone's record holds, unless git has moved both sides on since. */
export async function findBase(
  pair: Pair,
  today: Uint8Array,
  agreements: Agreements,
  options: SyncOptions,
): Promise<Uint8Array | undefined> {
  const { base, staged } = options;
  if (base !== undefined) return typeof base === "string" ? await namedBase(pair, base, options) : base;
  const [record, head] = [agreements.lastVersion(), headOf(pair.root)];
  const isTracked = head !== undefined && await documentAt(pair, head, options) !== undefined;
  // The record is about the working tree, which the index may be behind.
  if (record && !staged && (record.head === head || !isTracked)) return record.bytes;
  const agreed = await lastAgreedCommit(pair, today, options);
  const isOnThisBranch = record && (record.head === undefined || isAncestor(pair.root, record.head, "HEAD"));
  const isLater = !agreed ||
    (!staged && record?.head !== undefined && isAncestor(pair.root, agreed.commit, record.head));
  return isOnThisBranch && isLater ? record.bytes : agreed?.bytes;
}

/** Whether new bytes take a document back to its last commit, and so drop what only the file has. */
export async function undoesDocument(pair: Pair, bytes: Uint8Array, options: SyncOptions): Promise<boolean> {
  const head = headOf(pair.root);
  const committed = head && await documentAt(pair, head, options);
  const [directory, name] = splitPath(pair.place);
  return !!committed && sameBytes(committed, bytes) && uncommitted(directory, [name]).length > 0;
}

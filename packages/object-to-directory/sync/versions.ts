// Reads a pair's document and parts at a git revision.
import { Loaders } from "@dirobj/directory-to-object";
import { runAsync, sameBytes, splitPath } from "@dirobj/directory-to-object/internal";
import { newGitReader } from "@dirobj/directory-to-object/readers";
import { commitOf, uncommitted } from "../document/git.ts";
import { join } from "../document/join.ts";
import type { SyncOptions } from "./options.ts";
import type { Pair } from "./pairs.ts";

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

export async function partsAt(
  { directory }: Pair,
  revision: string,
  { format, limits, signal }: SyncOptions,
): Promise<Uint8Array> {
  const options = { fileSystemReader: newGitReader(revision), format, limits, signal, onWarning() {} };
  return (await runAsync(join(directory, options))).bytes;
}

/**
 * Whether the parts join to the committed document, while the document has uncommitted changes that they would undo.
 */
export async function undoesDocument(pair: Pair, bytes: Uint8Array, options: SyncOptions): Promise<boolean> {
  const head = commitOf(pair.root, "HEAD");
  const committed = head && await documentAt(pair, head, options);
  const [directory, name] = splitPath(pair.place);
  return !!committed && sameBytes(committed, bytes) && uncommitted(directory, [name]).length > 0;
}

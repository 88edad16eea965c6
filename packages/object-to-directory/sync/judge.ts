// Finds which side of a pair has changed, and what both are to become. It writes nothing.
import { DirobjError, parseDocument } from "@dirobj/directory-to-object";
import { parseSettings } from "@dirobj/directory-to-object/formats";
import {
  entriesIn,
  isContainer,
  joinPath,
  localDisk,
  runAsync,
  sameBytes,
  SETTINGS_NAME,
  splitPath,
} from "@dirobj/directory-to-object/internal";
import { newGitReader } from "@dirobj/directory-to-object/readers";
import { Agreements } from "../document/agreements.ts";
import { ignoredByGit, stagedTree } from "../document/git.ts";
import { join, type Joined } from "../document/join.ts";
import { areRelated } from "../document/slips.ts";
import { mergeDocuments } from "../merge/merge.ts";
import type { SyncOptions, SyncResult } from "./options.ts";
import type { Pair } from "./pairs.ts";
import { documentAt, findBase } from "./versions.ts";

export interface Verdict {
  readonly pair: Pair;
  readonly result: SyncResult;
  /** The document as it is on disk. */
  readonly saved: Uint8Array | undefined;
  /** `undefined` if there is no split yet. */
  readonly joined: Joined | undefined;
  /** What the parts are to join to, and what the file is to hold. They differ only where git converts line ends. */
  readonly bytes: Uint8Array;
  readonly forFile: Uint8Array;
}

const withoutReturns = (bytes: Uint8Array): Uint8Array =>
  bytes.filter((byte, at) => byte !== 13 || bytes[at + 1] !== 10);
const withReturns = (bytes: Uint8Array): Uint8Array =>
  Uint8Array.from([...bytes].flatMap((byte) => byte === 10 ? [13, 10] : byte));

/** A split writes LF, so parts with CRLF have been converted at a checkout, and the document with them. */
function isConverted({ root, bytes }: Joined, saved: Uint8Array): boolean {
  return !bytes.includes(13) && withoutReturns(saved).length < saved.length &&
    [...entriesIn(root)].some(({ contents }) =>
      [...contents?.ownFiles?.values() ?? []].some(({ text }) => text!.includes("\r\n"))
    );
}

const isIgnored = ({ place }: Pair): boolean => ignoredByGit(splitPath(place)[0], [splitPath(place)[1]]).length > 0;

function isSplitAlready({ root }: Pair): boolean {
  const path = joinPath(root, SETTINGS_NAME);
  return localDisk().stat(path) !== undefined &&
    parseSettings(new TextDecoder().decode(localDisk().read(path, 2 ** 24)), path).document !== undefined;
}

/** A failed download, or an export that is half written, is no change to the document. */
function checkIsVersion({ file }: Pair, bytes: Uint8Array, { root, dialect }: Joined, options: SyncOptions): void {
  const encoding = options.encoding ?? root.contents!.manifest?.layout?.encoding as string | undefined;
  const value = parseDocument(bytes, dialect.format, { path: file, encoding, limits: options.limits, onWarning() {} });
  if (options.force || (isContainer(value) && areRelated(root.value as object, value))) return;
  throw new DirobjError(
    "STALE",
    file,
    'shares nothing with its parts, so nothing was written; set "force" if that is meant',
  );
}

export async function judge(pair: Pair, options: SyncOptions): Promise<Verdict> {
  const { file, directory } = pair;
  const { prefer, format, limits, signal, onWarning, waitMs, onWait } = options;
  const revision = options.staged ? stagedTree(pair.root) : undefined;
  const saved = await documentAt(pair, revision, options);
  const fileSystemReader = revision === undefined ? undefined : newGitReader(revision);
  const joined = isSplitAlready(pair)
    ? await runAsync(join(directory, { fileSystemReader, format, limits, signal, onWarning, waitMs, onWait }))
    : undefined;
  const hasReturns = saved && joined && isConverted(joined, saved);
  function verdict(ahead: SyncResult["ahead"], bytes: Uint8Array, more?: Partial<SyncResult>): Verdict {
    const result = { file, directory, ahead, conflicts: [], decided: [], isBlocked: false, ...more };
    return { pair, result, saved, joined, bytes, forFile: hasReturns ? withReturns(bytes) : bytes };
  }
  if (!joined && !saved) throw new DirobjError("NOT_FOUND", file, `does not exist, and ${directory} is no split`);
  if (!joined) return verdict("document", saved!);
  // A team may keep the document out of git.
  if (!saved) return verdict(options.staged || (options.dryRun && isIgnored(pair)) ? "neither" : "parts", joined.bytes);

  const [document, parts] = [hasReturns ? withoutReturns(saved) : saved, joined.bytes];
  if (sameBytes(document, parts)) return verdict("neither", parts);
  const found = await findBase(pair, document, new Agreements(pair.root, pair.place), options);
  const base = found && hasReturns ? withoutReturns(found) : found;
  if (base && sameBytes(base, document)) return verdict("parts", parts);
  if (!base && prefer === "parts" && options.force) return verdict("unknown", parts);
  checkIsVersion(pair, document, joined, options);
  if (!base) return verdict("unknown", prefer === "parts" ? parts : document, { isBlocked: !prefer });
  if (sameBytes(base, parts)) return verdict("document", document);

  const { bytes, conflicts, decided } = mergeDocuments(base, document, parts, {
    format: joined.dialect.format,
    path: file,
    identity: options.identity ?? parseSettings(joined.root.settingsText!, "").identity,
    encoding: options.encoding ?? joined.root.contents!.manifest?.layout?.encoding as string | undefined,
    prefer: prefer && (prefer === "document" ? "ours" : "theirs"),
    onWarning: ({ message }) => {
      throw new DirobjError(
        "PARSE",
        file,
        `the version in which it last agreed with its parts cannot be read: ${message}`,
      );
    },
  });
  return verdict("both", bytes, { conflicts, decided, isBlocked: conflicts.length > 0 });
}

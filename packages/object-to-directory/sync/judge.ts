// Finds which side of a pair has changed, and what both are to become. It writes nothing.
import { DirobjError, parseDocument, type Warning } from "@dirobj/directory-to-object";
import { parseSettings } from "@dirobj/directory-to-object/formats";
import {
  entriesIn,
  findRepository,
  isContainer,
  joinPath,
  localDisk,
  MANIFEST_NAME,
  mark,
  printWarning,
  runAsync,
  sameBytes,
  sameData,
  SETTINGS_NAME,
  splitPath,
  throwAll,
  toLineFeeds,
} from "@dirobj/directory-to-object/internal";
import { newGitReader } from "@dirobj/directory-to-object/readers";
import { Agreements } from "../document/agreements.ts";
import { hasJumpedSince, ignoredByGit, listFiles, stagedTree } from "../document/git.ts";
import { join, type Joined } from "../document/join.ts";
import { withPreset } from "../document/presets.ts";
import { areRelated } from "../document/slips.ts";
import { mergeDocuments } from "../merge/merge.ts";
import type { MergeResult } from "../merge/options.ts";
import { tryParse } from "../syntax/write.ts";
import { volatileTest, withoutVolatile } from "../values/volatile.ts";
import { agreementUnder } from "./agree.ts";
import { findBase } from "./base.ts";
import { doubtLastMerge } from "./last_merge.ts";
import type { SyncOptions, SyncResult } from "./options.ts";
import type { Pair } from "./pairs.ts";
import { recallJoin } from "./unchanged.ts";
import { documentAt } from "./versions.ts";

export interface Verdict {
  readonly pair: Pair;
  readonly result: SyncResult;
  /** The document as it is on disk. */
  readonly saved: Uint8Array | undefined;
  /** `undefined` if there is no split yet. */
  readonly joined: Joined | undefined;
  /** What the parts are to join to, and what the file is to hold. They may differ in line ends and in volatile values. */
  readonly bytes: Uint8Array;
  readonly forFile: Uint8Array;
  /** The document as it last came from outside, and whether today's takes back what the parts have brought since. */
  readonly lastExport: Uint8Array | undefined;
  readonly isStale: boolean;
  /** Whether changes to the document may go that nobody has been shown. */
  readonly losesDocument?: boolean;
}

function withoutReturns(bytes: Uint8Array): Uint8Array {
  const kept = new Uint8Array(bytes.length);
  let length = 0;
  for (let at = 0; at < bytes.length; at++) if (bytes[at] !== 13 || bytes[at + 1] !== 10) kept[length++] = bytes[at]!;
  return kept.slice(0, length);
}

function withReturns(bytes: Uint8Array): Uint8Array {
  const longer = new Uint8Array(bytes.length * 2);
  let length = 0;
  for (const byte of bytes) {
    if (byte === 10) longer[length++] = 13;
    longer[length++] = byte;
  }
  return longer.slice(0, length);
}

/** A split writes LF, so parts with CRLF have been converted at a checkout, and the document with them. */
function isConverted({ root, bytes }: Joined, saved: Uint8Array): boolean {
  return saved.includes(13) && !bytes.includes(13) && withoutReturns(saved).length < saved.length &&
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
function checkIsVersion({ file }: Pair, bytes: Uint8Array, joined: Joined, options: SyncOptions): void {
  const { root, dialect } = joined;
  const encoding = options.encoding ?? joined.encoding;
  const value = parseDocument(bytes, dialect.format, { path: file, encoding, limits: options.limits, onWarning() {} });
  const old = root.contents!.manifest?.layout?.stream ? mark([...root.value as unknown[]]) : root.value as object;
  if (options.force || (isContainer(value) && areRelated(old, value))) return;
  throw new DirobjError(
    "STALE",
    file,
    'shares nothing with its parts, so nothing was written; set "force" if that is meant',
  );
}

/** `undefined` if there is no split, or none in the revision. Messages get its name, as there may be many. */
async function joinPair(
  pair: Pair,
  revision: string | undefined,
  saved: Uint8Array | undefined,
  agreements: Agreements,
  options: SyncOptions,
): Promise<Joined | undefined> {
  const [{ directory, root }, { format, limits, signal, onWarning = printWarning, waitMs, onWait }] = [pair, options];
  if (!isSplitAlready(pair)) return undefined;
  const [conflicted] = listFiles(root, "--unmerged");
  if (conflicted) {
    throw new DirobjError(
      "CONFLICT",
      joinPath(directory, conflicted),
      'is in an unfinished merge; resolve it, and "git add" it',
    );
  }
  const fileSystemReader = revision === undefined ? undefined : newGitReader(revision);
  const warn = (warning: Warning): void => onWarning({ ...warning, message: `${directory}: ${warning.message}` });
  const reading = { fileSystemReader, format, limits, signal, onWarning: warn, waitMs, onWait };
  return (saved && await recallJoin(directory, saved, agreements, reading)) ?? await runAsync(join(directory, reading))
    .catch((error) => {
      if (revision !== undefined && error?.code === "NOT_FOUND") return undefined;
      if (!(error instanceof DirobjError)) throw error;
      // A sync has no way to keep the markers.
      throwAll(
        error.errors.map(({ code, message }) =>
          new DirobjError(code, directory, message.replace(/, or set "keepMarkers".*/, ""))
        ),
      );
    });
}

/** A team may keep the document out of git. Any other that is missing may have a new name. */
function checkMayBeMissing(pair: Pair, { staged }: SyncOptions): void {
  const [note] = staged ? listFiles(pair.root, "--others").filter((path) => path.endsWith(MANIFEST_NAME)) : [];
  if (note) {
    throw new DirobjError(
      "STALE",
      joinPath(pair.directory, note),
      'is not staged, though the split needs it; "git add" it',
    );
  }
  if (staged || !pair.isFound || findRepository(pair.root) === undefined || isIgnored(pair)) return;
  const reason =
    `is missing; to make it, or to pair another file, name the two: "dirobj sync ${pair.file} ${pair.directory}"`;
  throw new DirobjError("NOT_FOUND", pair.file, reason);
}

export async function judge(pair: Pair, options: SyncOptions): Promise<Verdict> {
  const [{ file, directory }, { prefer }] = [pair, options];
  const revision = options.staged ? stagedTree(pair.root) : undefined;
  const [saved, agreements] = [await documentAt(pair, revision, options), new Agreements(pair.root, pair.place)];
  const joined = await joinPair(pair, revision, saved, agreements, options);
  if (joined && !options.force) {
    throwAll(joined.faults.strays.map(({ code, message }) => new DirobjError(code, directory, message)));
  }
  const hasReturns = saved && joined && isConverted(joined, saved);
  const doubt = joined && await doubtLastMerge(pair, joined, agreements.lastHead, options);
  if (doubt) (options.onWarning ?? printWarning)(doubt);
  const isOnlyChecked = options.staged || (options.dryRun && joined?.bytes === saved);
  const exported = isOnlyChecked ? undefined : agreements.lastVersion("split");
  const lastExport = exported && !hasJumpedSince(pair.root, exported.moves) ? exported.bytes : undefined;
  function verdict(
    ahead: SyncResult["ahead"],
    bytes: Uint8Array,
    more?: Partial<SyncResult>,
    isStale = false,
    inFile = bytes,
  ): Verdict {
    const result = { file, directory, ahead, conflicts: [], decided: [], isBlocked: false, ...more };
    return {
      lastExport,
      isStale,
      pair,
      result,
      saved,
      joined,
      bytes,
      forFile: hasReturns ? withReturns(inFile) : inFile,
    };
  }
  if (!joined && !saved && options.staged) return verdict("neither", new Uint8Array());
  if (!joined && !saved) throw new DirobjError("NOT_FOUND", file, `does not exist, and ${directory} is no split`);
  if (!joined) return verdict("document", saved!);
  if (!saved) checkMayBeMissing(pair, options);
  if (!saved) return verdict(options.staged || (options.dryRun && isIgnored(pair)) ? "neither" : "parts", joined.bytes);

  const [document, parts] = [hasReturns ? withoutReturns(saved) : saved, joined.bytes];
  const volatile = [withPreset(options, joined.settings).volatile ?? joined.settings.volatile ?? []].flat();
  const agree = agreementUnder(joined, volatile);
  if (agree(document, parts)) return verdict("neither", parts, {}, false, document);
  const found = await findBase(pair, [document, parts], agreements, agree, options);
  const base = found && hasReturns ? withoutReturns(found) : found;
  if (base && sameBytes(base, document)) return verdict("parts", parts);
  if (!base && prefer === "parts" && options.force) return verdict("unknown", parts);
  checkIsVersion(pair, document, joined, options);
  if (!base) return verdict("unknown", prefer === "parts" ? parts : document, { isBlocked: !prefer });

  const merge = (from: Uint8Array, side: typeof prefer): MergeResult =>
    mergeDocuments(from, document, parts, {
      format: joined.dialect.format,
      path: file,
      identity: options.identity ?? joined.settings.identity,
      volatile,
      encoding: options.encoding ?? joined.encoding,
      prefer: side && (side === "document" ? "ours" : "theirs"),
      onWarning: ({ message }) => {
        throw new DirobjError(
          "PARSE",
          file,
          `the version in which it last agreed with its parts cannot be read: ${message}`,
        );
      },
    });
  const { text, bytes, conflicts, decided } = merge(base, prefer);
  const valueOf = (each: string): unknown =>
    withoutVolatile(tryParse(joined.dialect.reader, toLineFeeds(each)), volatileTest(volatile));
  const isStale = lastExport !== undefined && !sameBytes(lastExport, base) && conflicts.length === 0 &&
    !sameData(valueOf(merge(lastExport, prefer ?? "document").text), valueOf(text));
  if (sameBytes(base, parts)) return verdict("document", document, {}, isStale);
  // A side that has changed only volatile values is not ahead, but those values are merged like any others.
  const ahead = conflicts.length > 0
    ? "both"
    : agree(base, document)
    ? "parts"
    : agree(base, parts)
    ? "document"
    : "both";
  // Where the whole document was one conflict, the side that has lost may have had other changes too.
  const losesMore = decided.some(({ pointer }) => pointer === "");
  return {
    ...verdict(
      ahead,
      bytes,
      { conflicts, decided, isBlocked: conflicts.length > 0 },
      isStale || (losesMore && prefer === "document"),
    ),
    losesDocument: losesMore && prefer === "parts",
  };
}

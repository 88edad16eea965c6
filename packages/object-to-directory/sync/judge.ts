// Finds which side of a pair has changed, and what each side should become. It writes nothing.
import { DirobjError, parseDocument } from "@dirobj/directory-to-object";
import {
  findRepository,
  isContainer,
  joinPath,
  MANIFEST_NAME,
  mark,
  printWarning,
  sameBytes,
  sameData,
  splitPath,
  throwAll,
  toLineFeeds,
} from "@dirobj/directory-to-object/internal";
import { Agreements } from "../document/agreements.ts";
import { hasJumpedSince, ignoredByGit, listFiles, stagedTree } from "../document/git.ts";
import type { Joined } from "../document/join.ts";
import { withPreset } from "../document/presets.ts";
import { areRelated } from "../document/slips.ts";
import { mergeDocuments } from "../merge/merge.ts";
import type { MergeResult } from "../merge/options.ts";
import { tryParse } from "../syntax/write.ts";
import { volatileTest, withoutVolatile } from "../values/volatile.ts";
import { type Agree, agreementUnder } from "./agree.ts";
import { findBase } from "./base.ts";
import { joinPair } from "./join_pair.ts";
import { doubtLastMerge } from "./last_merge.ts";
import { isConverted, withoutReturns, withReturns } from "./line_ends.ts";
import type { SyncOptions, SyncResult } from "./options.ts";
import type { Pair } from "./pairs.ts";
import { documentAt } from "./versions.ts";

/** What a sync finds when it reads a pair. */
interface Found {
  readonly pair: Pair;
  /** The document as it is on disk. `undefined` if the file is missing. */
  readonly saved: Uint8Array | undefined;
  /** `undefined` if there is no split yet. */
  readonly joined: Joined | undefined;
  /** The document as it was last split, which is usually a tool's last export. */
  readonly lastExport: Uint8Array | undefined;
}

/** What a sync decides for a pair. */
interface Decision extends Pick<SyncResult, "ahead">, Partial<Pick<SyncResult, "conflicts" | "decided" | "isBlocked">> {
  /** What the parts should join to. */
  readonly bytes: Uint8Array;
  /** What the file should hold, if that is not `bytes`. The two may differ in line ends and in volatile values. */
  readonly forFile?: Uint8Array;
  /** Whether the parts may lose a change that no conflict shows, as they do to an outdated export. A copy is kept. */
  readonly losesParts?: boolean;
  /** Whether the document may lose a change that no conflict shows. A copy is kept. */
  readonly losesDocument?: boolean;
}

export interface Verdict extends Found, Pick<Decision, "bytes" | "losesParts" | "losesDocument"> {
  readonly result: SyncResult;
  readonly forFile: Uint8Array;
}

/** The two sides of a pair that differ, and the version in which they last agreed. */
interface Versions {
  readonly base: Uint8Array;
  readonly document: Uint8Array;
  readonly joined: Joined;
  readonly volatile: readonly string[];
  readonly agree: Agree;
}

const isIgnored = ({ place }: Pair): boolean => ignoredByGit(splitPath(place)[0], [splitPath(place)[1]]).length > 0;

/** Refuses a document that does not parse or is unrelated to the parts, such as a failed download. */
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

/**
 * A missing document is fine if git ignores it. Otherwise it may have been renamed, and must not be made again unasked.
 */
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

/** For a pair that lacks its file, its split or both. */
function decideIfMissing({ pair, saved, joined }: Found, options: SyncOptions): Decision {
  if (saved) return { ahead: "document", bytes: saved };
  if (joined) {
    checkMayBeMissing(pair, options);
    return { ahead: options.staged || (options.dryRun && isIgnored(pair)) ? "neither" : "parts", bytes: joined.bytes };
  }
  if (options.staged) return { ahead: "neither", bytes: new Uint8Array() };
  throw new DirobjError("NOT_FOUND", pair.file, `does not exist, and ${pair.directory} is not a split`);
}

function decideByMerge(
  { pair: { file }, lastExport }: Found,
  { base, document, joined, volatile, agree }: Versions,
  options: SyncOptions,
): Decision {
  const [{ prefer }, parts] = [options, joined.bytes];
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
  // If a merge from the last export gives another value, the document undoes what the parts have changed since then.
  const isOutdated = lastExport !== undefined && !sameBytes(lastExport, base) && conflicts.length === 0 &&
    !sameData(valueOf(merge(lastExport, prefer ?? "document").text), valueOf(text));
  if (sameBytes(base, parts)) return { ahead: "document", bytes: document, losesParts: isOutdated };
  // A side that has changed only volatile values is not ahead, but those values are merged like any others.
  const ahead = conflicts.length > 0
    ? "both"
    : agree(base, document)
    ? "parts"
    : agree(base, parts)
    ? "document"
    : "both";
  // If the whole document was one conflict, `prefer` has dropped all of the losing side's changes.
  const losesMore = decided.some(({ pointer }) => pointer === "");
  return {
    ahead,
    bytes,
    conflicts,
    decided,
    isBlocked: conflicts.length > 0,
    losesParts: isOutdated || (losesMore && prefer === "document"),
    losesDocument: losesMore && prefer === "parts",
  };
}

/** `hasReturns` says that git has converted both sides to CRLF. The decision's bytes have LF all the same. */
async function decide(
  found: Found,
  hasReturns: boolean,
  agreements: Agreements,
  options: SyncOptions,
): Promise<Decision> {
  const [{ pair, saved, joined }, { prefer }] = [found, options];
  if (!saved || !joined) return decideIfMissing(found, options);
  const [document, parts] = [hasReturns ? withoutReturns(saved) : saved, joined.bytes];
  const volatile = [withPreset(options, joined.settings).volatile ?? joined.settings.volatile ?? []].flat();
  const agree = agreementUnder(joined, volatile);
  if (agree(document, parts)) return { ahead: "neither", bytes: parts, forFile: document };
  const agreed = await findBase(pair, [document, parts], agreements, agree, options);
  const base = agreed && hasReturns ? withoutReturns(agreed) : agreed;
  if (base && sameBytes(base, document)) return { ahead: "parts", bytes: parts };
  if (!base && prefer === "parts" && options.force) return { ahead: "unknown", bytes: parts };
  checkIsVersion(pair, document, joined, options);
  if (!base) return { ahead: "unknown", bytes: prefer === "parts" ? parts : document, isBlocked: !prefer };
  return decideByMerge(found, { base, document, joined, volatile, agree }, options);
}

export async function judge(pair: Pair, options: SyncOptions): Promise<Verdict> {
  const { file, directory } = pair;
  const revision = options.staged ? stagedTree(pair.root) : undefined;
  const [saved, agreements] = [await documentAt(pair, revision, options), new Agreements(pair.root, pair.place)];
  const joined = await joinPair(pair, revision, saved, agreements, options);
  if (joined && !options.force) {
    throwAll(joined.faults.strays.map(({ code, message }) => new DirobjError(code, directory, message)));
  }
  const hasReturns = saved !== undefined && joined !== undefined && isConverted(joined, saved);
  const doubt = joined && await doubtLastMerge(pair, joined, agreements.lastHead, options);
  if (doubt) (options.onWarning ?? printWarning)(doubt);
  const isOnlyChecked = options.staged || (options.dryRun && joined?.bytes === saved);
  const exported = isOnlyChecked ? undefined : agreements.lastVersion("split");
  const lastExport = exported && !hasJumpedSince(pair.root, exported.moves) ? exported.bytes : undefined;

  const found = { pair, saved, joined, lastExport };
  const decision = await decide(found, hasReturns, agreements, options);
  const { ahead, conflicts = [], decided = [], isBlocked = false, forFile = decision.bytes, ...rest } = decision;
  const result = { file, directory, ahead, conflicts, decided, isBlocked };
  return { ...found, ...rest, result, forFile: hasReturns ? withReturns(forFile) : forFile };
}

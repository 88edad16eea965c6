// Writes both sides of a pair. The record of their agreement comes last, so after a kill the same merge is made again.
import { DirobjError } from "@dirobj/directory-to-object";
import {
  ioError,
  newWarning,
  printWarning,
  runAsync,
  sameBytes,
  sameData,
  stripBom,
  toLineFeeds,
  tryDecode,
} from "@dirobj/directory-to-object/internal";
import { parseSettings } from "@dirobj/directory-to-object/formats";
import { Agreements } from "../document/agreements.ts";
import { createFrom, keepCopy, readIfThere, textsIn } from "../document/join_to_disk.ts";
import { settle } from "../document/rules.ts";
import { splitToDisk } from "../document/split_to_disk.ts";
import { replaceFile } from "../writers/disk_writer.ts";
import type { Verdict } from "./judge.ts";
import type { SyncOptions, SyncResult } from "./options.ts";
import { pathToRecord } from "./pairs.ts";
import { undoesDocument } from "./versions.ts";

function changedMeanwhile(path: string): DirobjError {
  return new DirobjError("CONFLICT", path, "was changed during the sync, so nothing was written; try again");
}

function writeDocumentFile(
  { pair: { file, place }, saved, joined, forFile }: Verdict,
  keepsCopy: boolean,
  agreements: Agreements,
  options: SyncOptions,
): void {
  const now = readIfThere(place, file);
  if (now && sameBytes(now, forFile)) return;
  if (now && !(saved && sameBytes(now, saved))) throw changedMeanwhile(file);
  const copy = keepsCopy && now && keepCopy(place, now, agreements);
  try {
    if (now) replaceFile(place, file, forFile);
    else createFrom(joined!.root, place, forFile);
  } catch (error) {
    throw ioError(error, "write", file);
  }
  const reason = `the parts replaced what may be the only copy of a change; a copy is kept in ${copy}`;
  if (copy) (options.onWarning ?? printWarning)(newWarning("CONFLICT", file, reason));
}

export async function apply(verdict: Verdict, given: SyncOptions): Promise<SyncResult> {
  const { pair, result, joined, bytes, saved } = verdict;
  const options = { ...given, pairedFile: pathToRecord(pair) };
  const agreements = new Agreements(pair.root, pair.place);
  const isUnknown = result.ahead === "unknown";
  const keepsCopy = isUnknown ||
    (result.ahead === "parts" && saved !== undefined && await undoesDocument(pair, bytes, options));
  const writeFile = (): void => void (options.dryRun || writeDocumentFile(verdict, keepsCopy, agreements, options));

  const recorded = joined && parseSettings(joined.root.settingsText!, "");
  const hasSameRules = recorded && !options.tidy && sameData(recorded, settle(recorded, pair.file, options, undefined));
  const arePartsRight = joined !== undefined && sameBytes(bytes, joined.bytes);
  if (arePartsRight) writeFile();
  if (arePartsRight && hasSameRules) {
    if (!options.dryRun && !(result.ahead === "neither" && agreements.isCurrent(bytes))) {
      agreements.record("join", bytes, textsIn(joined.root));
    }
    return result;
  }
  const texts = new Map(joined && textsIn(joined.root));
  // Under the lock, and once the split is proven.
  function approve(replaced: ReadonlyMap<string, Uint8Array>): void {
    for (const [path, content] of replaced) {
      const text = tryDecode(content, "utf-8");
      if (text !== undefined && toLineFeeds(stripBom(text)) !== toLineFeeds(texts.get(path) ?? "\0")) {
        throw changedMeanwhile(path);
      }
    }
    writeFile();
  }
  const source = { name: pair.file, bytes, place: pair.place };
  const isMerged = joined !== undefined && !(isUnknown && options.prefer === "document");
  const report = await runAsync(splitToDisk(source, pair.directory, options, isMerged ? approve : undefined));
  return { ...result, report };
}

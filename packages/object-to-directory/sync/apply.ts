// Writes both sides of a pair. The agreement is recorded last, so a sync that is killed repeats the same merge.
import { DirobjError } from "@dirobj/directory-to-object";
import {
  ioError,
  MANIFEST_NAME,
  newWarning,
  printWarning,
  runAsync,
  sameBytes,
  sameData,
  stripBom,
  toLineFeeds,
  tryDecode,
} from "@dirobj/directory-to-object/internal";
import { Agreements } from "../document/agreements.ts";
import { join } from "../document/join.ts";
import { createFrom, keepCopy, readIfThere, textsIn } from "../document/join_to_disk.ts";
import { resolveSettings } from "../document/rules.ts";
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
  const keepsCopy = isUnknown || verdict.losesDocument === true ||
    (/parts|both/.test(result.ahead) && saved !== undefined && await undoesDocument(pair, joined!.bytes, options));
  const writeFile = (): void => void (options.dryRun || writeDocumentFile(verdict, keepsCopy, agreements, options));

  const recorded = joined?.settings;
  const hasSameRules = recorded && !options.tidy &&
    sameData(recorded, resolveSettings(recorded, pair.file, options, undefined));
  const arePartsRight = joined !== undefined && sameBytes(bytes, joined.bytes);
  if (arePartsRight) writeFile();
  // If somebody has deleted a part, go on to split again, which updates `.dirobj`.
  if (arePartsRight && hasSameRules && !(result.ahead === "parts" && joined.faults.doubts.length > 0)) {
    const isInStep = result.ahead === "neither";
    // If only volatile values differ, keep the old record. It shows which side has changed them.
    const isInexact = isInStep && agreements.knowsFile && !sameBytes(saved!, bytes) && !!recorded.volatile;
    if (options.dryRun || isInexact || (isInStep && agreements.isCurrent(bytes))) return result;
    if (result.ahead === "both" || (isInStep && !verdict.lastExport)) {
      agreements.record("split", saved!, textsIn(joined.root));
    }
    agreements.record("join", bytes, textsIn(joined.root));
    return result;
  }
  const texts = new Map(joined && textsIn(joined.root));
  // Runs under the store's lock, after the split is proven to join to `bytes`.
  function approve(replaced: ReadonlyMap<string, Uint8Array>): string[] {
    for (const [path, content] of replaced) {
      const text = tryDecode(content, "utf-8");
      if (text !== undefined && toLineFeeds(stripBom(text)) !== toLineFeeds(texts.get(path) ?? "\0")) {
        throw changedMeanwhile(path);
      }
    }
    writeFile();
    return verdict.losesParts ? [...replaced.keys()].filter((path) => !path.endsWith(MANIFEST_NAME)) : [];
  }
  const source = { name: pair.file, bytes, place: pair.place };
  const isMerged = joined !== undefined && !(isUnknown && options.prefer === "document");
  const report = await runAsync(splitToDisk(source, pair.directory, options, isMerged ? approve : undefined));
  // Remember the last export too, since the tool's next export may still lack the changes from the parts.
  const exported = result.ahead === "both" ? saved : result.ahead === "parts" ? verdict.lastExport : undefined;
  if (exported && !options.dryRun) {
    const now = new Agreements(pair.root, pair.place);
    const { root } = await runAsync(
      join(pair.directory, { format: options.format, limits: options.limits, onWarning() {} }),
    );
    now.record("split", exported, texts);
    now.record("join", bytes, textsIn(root));
  }
  return { ...result, report };
}

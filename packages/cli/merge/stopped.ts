// Resolves the data files of a merge, a rebase or a cherry-pick that git has stopped.
import { DirobjError } from "@dirobj/directory-to-object";
import { Buffer } from "node:buffer";
import { lstatSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import { PROBLEM } from "../failure.ts";
import { askGit, fieldsOf, runGit, topOfRepository } from "../io/git.ts";
import { kindAt } from "../io/sources.ts";
import { resolveSplit, splitOf } from "./splits.ts";
import { printLines, tell, visible } from "../io/terminal.ts";
import { writeBytes } from "../io/write_document.ts";
import { describeConflict, formatToMerge, type MergeFlags, mergeVersions } from "./versions.ts";

/** By path, the blob hashes of the base, ours and theirs. `undefined` for a version that is not a regular file. */
function conflictedFiles(top: string): Map<string, (string | undefined)[]> {
  const files = new Map<string, (string | undefined)[]>();
  for (const line of fieldsOf(runGit(top, ["ls-files", "--unmerged", "-z"]))) {
    const [, mode, blob, stage, path] = /^(\d+) (\w+) (\d)\t(.*)/s.exec(line)!;
    const blobs = files.get(path!) ?? files.set(path!, [undefined, undefined, undefined]).get(path!)!;
    if (mode!.startsWith("100")) blobs[Number(stage) - 1] = blob;
  }
  return files;
}

const CONFLICT = /^(?:<{7,}) .*\r?\n([^]*?)^(?:\|{7,}(?: .*)?\r?\n([^]*?)^)?={7,}\r?\n([^]*?)^>{7,} .*\r?\n?/gm;

/** Whether the file is as in AUTO_MERGE, where git's default strategy records its result with the conflict markers. */
function isAutoMerged(top: string, path: string, file: Buffer): boolean {
  const left = askGit(top, ["rev-parse", "--verify", "--quiet", `AUTO_MERGE:${path}`]);
  return left?.equals(runGit(top, ["hash-object", "--stdin", `--path=${path}`], file)) === true;
}

/**
 * Whether nobody has edited the file since git stopped. Without AUTO_MERGE, git's merge is repeated and each side is
 * compared separately, because the labels and the style of the markers are unknown.
 */
function isAsGitLeftIt(top: string, path: string, file: Buffer, versions: readonly Uint8Array[]): boolean {
  if (isAutoMerged(top, path, file)) return true;
  const home = mkdtempSync(join(tmpdir(), "dirobj-"));
  try {
    for (const [index, bytes] of versions.entries()) writeFileSync(join(home, String(index)), bytes);
    const text = file.toString("latin1");
    const base = Buffer.from(versions[0]!).toString("latin1");
    const found = [...text.matchAll(CONFLICT)];
    return found.length > 0 && found.every(([, , old = ""]) => base.includes(old.trimEnd())) &&
      ["--ours", "--theirs"].every((side, index) => {
        const merged = askGit(home, ["merge-file", "-p", side, "1", "0", "2"]);
        return merged?.toString("latin1") === text.replace(CONFLICT, index === 0 ? "$1" : "$3");
      });
  } finally {
    rmSync(home, { recursive: true });
  }
}

/** Returns the reasons why the file stays in conflict. Empty if it is resolved. */
async function resolve(top: string, path: string, blobs: (string | undefined)[], flags: MergeFlags): Promise<string[]> {
  const file = relative(".", join(top, path));
  if (!blobs[1] || !blobs[2]) return ["one side has removed it, or it is no regular file"];
  if (!formatToMerge(file, flags)) return ["it is in no format that dirobj merges"];
  if (/^(?:unset|binary)$/.test(fieldsOf(runGit(top, ["check-attr", "-z", "merge", "--", path]))[2]!)) {
    return [".gitattributes says that it is not to be merged"];
  }
  const versions = blobs.map((blob) =>
    blob ? runGit(top, ["cat-file", "--filters", `--path=${path}`, blob]) : new Uint8Array()
  );
  const now = lstatSync(file, { throwIfNoEntry: false })?.isFile() ? readFileSync(file) : undefined;
  const { bytes, conflicts, decided } = mergeVersions(file, versions, flags);
  // An earlier `dirobj merge` may have written the file.
  const isOwn = (): boolean =>
    now!.equals(flags.prefer ? mergeVersions(file, versions, { ...flags, prefer: undefined }).bytes : bytes);
  if (!now || !(isOwn() || isAsGitLeftIt(top, path, now, versions))) {
    return [`somebody has begun to resolve it; "git checkout --merge" brings git's conflict back`];
  }
  for (const conflict of decided) tell(`${visible(file)}: took ${flags.prefer} at ${describeConflict(conflict)}`);
  if (!flags.dryRun) await writeBytes(bytes, `./${file}`);
  if (!flags.dryRun && conflicts.length === 0) runGit(top, ["add", "--", path]);
  return conflicts.map(describeConflict);
}

/**
 * Merges each split as one document where possible, and removes its files from `files`. Returns, by split, the reasons
 * why it stays in conflict.
 */
async function resolveSplits(
  top: string,
  files: Map<string, unknown>,
  flags: MergeFlags,
): Promise<Map<string, string[]>> {
  const bySplit = new Map<string | undefined, string[]>();
  for (const path of files.keys()) {
    const split = splitOf(top, path);
    bySplit.set(split, [...bySplit.get(split) ?? [], path]);
  }
  const outcomes = new Map<string, string[]>();
  for (const [split, paths] of bySplit) {
    const isUntouched = (path: string): boolean =>
      kindAt(join(top, path)) === "file" && isAutoMerged(top, path, readFileSync(join(top, path)));
    const conflicts = split !== undefined && paths.every(isUntouched) && await resolveSplit(top, split, paths, flags);
    if (!conflicts) continue;
    // Even if the document has conflicts, do not merge its parts one by one. Git may have taken two parts for a rename.
    for (const path of paths) files.delete(path);
    outcomes.set(split, conflicts.map(describeConflict));
  }
  return outcomes;
}

export async function resolveStopped(flags: MergeFlags): Promise<number> {
  const top = topOfRepository();
  const files = conflictedFiles(top);
  const outcomes = await resolveSplits(top, files, flags);
  for (const [path, blobs] of files) {
    outcomes.set(
      path,
      await resolve(top, path, blobs, flags).catch((error) => {
        if (error instanceof DirobjError) return [error.message];
        throw error;
      }),
    );
  }
  await printLines([...outcomes].flatMap(([path, reasons]) => [
    `${reasons.length > 0 ? "left" : "resolved"} ${visible(relative(".", join(top, path)) || ".")}`,
    ...reasons.map((reason) => `  ${reason}`),
  ]));
  const [total, left] = [outcomes.size, [...outcomes.values()].filter((reasons) => reasons.length > 0).length];
  const dry = flags.dryRun ? " (dry run, nothing was written)" : "";
  tell(total === 0 ? "no file is in conflict" : `${total - left} resolved and staged, ${left} left${dry}`);
  return left > 0 ? PROBLEM : 0;
}

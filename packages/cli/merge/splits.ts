// Resolves git's conflicts in a split by joining each version, merging the documents and splitting the result.
import { DirobjError } from "@dirobj/directory-to-object";
import { formatOfFile, parseSettings } from "@dirobj/directory-to-object/formats";
import { newGitReader } from "@dirobj/directory-to-object/readers";
import { type Conflict, joinDocument, mergeDocuments, splitDocument } from "@dirobj/object-to-directory/document";
import { rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { askGit, fieldsOf, runGit } from "../io/git.ts";
import { isOfSplit } from "../io/settings.ts";
import type { MergeFlags } from "./versions.ts";

const settingsAt = (top: string, directory: string): string | undefined =>
  askGit(top, ["cat-file", "blob", `HEAD:${directory === "." ? "" : `${directory}/`}.dirobj.json`])?.toString();

/** The split in HEAD that contains `path`. Both paths are relative to the top of the repository. */
export function splitOf(top: string, path: string): string | undefined {
  const directory = dirname(path);
  if (isOfSplit(settingsAt(top, directory) ?? "")) return directory;
  return directory === "." ? undefined : splitOf(top, directory);
}

/** The revisions of the base, ours and theirs in the unfinished merge, cherry-pick, revert or rebase. */
function revisionsOf(top: string): string[] | undefined {
  const has = (name: string): boolean => askGit(top, ["rev-parse", "--verify", "--quiet", name]) !== undefined;
  if (has("MERGE_HEAD")) {
    const bases = askGit(top, ["merge-base", "--all", "HEAD", "MERGE_HEAD"])?.toString().trim().split("\n");
    return bases?.length === 1 ? [bases[0]!, "HEAD", "MERGE_HEAD"] : undefined;
  }
  const picked = ["CHERRY_PICK_HEAD", "REVERT_HEAD", "REBASE_HEAD"].find(has);
  if (!picked || has(`${picked}^2`)) return undefined;
  return picked === "REVERT_HEAD" ? [picked, "HEAD", `${picked}^`] : [`${picked}^`, "HEAD", picked];
}

/**
 * Returns the document's conflicts, or `undefined` if the split cannot be merged as a document. `conflicted` lists the
 * split's conflicted files, which nobody may have edited since git stopped.
 */
export async function resolveSplit(
  top: string,
  path: string,
  conflicted: readonly string[],
  flags: MergeFlags,
): Promise<readonly Conflict[] | undefined> {
  const [directory, revisions, quiet] = [join(top, path), revisionsOf(top), { onWarning() {} }];
  // AUTO_MERGE is the tree as git left it. Comparing with it shows whether anybody has changed another file since.
  const changed = askGit(top, ["diff", "--name-only", "-z", "--no-renames", "AUTO_MERGE", "--", path]);
  const untracked = fieldsOf(runGit(top, ["ls-files", "-z", "--others", "--exclude-standard", "--", path]));
  if (!revisions || !changed || untracked.length > 0 || fieldsOf(changed).some((each) => !conflicted.includes(each))) {
    return undefined;
  }
  try {
    const versions = [];
    for (const revision of revisions) {
      versions.push(await joinDocument(directory, { ...quiet, fileSystemReader: newGitReader(revision) }));
    }
    const { document, identity, volatile, yamlVersion } = parseSettings(settingsAt(top, path)!, "");
    const format = formatOfFile(`part.${document!.format}`, { yamlVersion });
    const { bytes, conflicts } = mergeDocuments(versions[0]!, versions[1]!, versions[2]!, {
      format,
      identity,
      volatile: flags.volatile ?? volatile,
      prefer: flags.prefer,
    });
    if (conflicted.some((each) => /(?:^|\/)\.(?:dirobj\.json|gitattributes)$/.test(each))) return undefined;
    if (flags.dryRun || conflicts.length > 0) return conflicts;
    for (const each of conflicted) {
      if (!askGit(top, ["checkout", "--ours", "--", each])) rmSync(join(top, each), { force: true });
    }
    await splitDocument(bytes, directory, { ...quiet, force: true });
  } catch (error) {
    if (error instanceof DirobjError) return undefined;
    throw error;
  }
  runGit(top, ["add", "--all", "--", path]);
  return [];
}

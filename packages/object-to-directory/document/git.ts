// Asks git about files. Without a repository, git, or permission to run it, the answers are empty.
import { DirobjError } from "@dirobj/directory-to-object";
import { builtin, findRepository, isGranted } from "@dirobj/directory-to-object/internal";

/** A cloned directory can look like a bare repository, whose configuration names programs to run. */
const SAFE_CONFIGURATION = ["-c", "safe.bareRepository=explicit", "-c", "core.fsmonitor=false"];

/** What git prints when it is run in `directory`, or `undefined` if it fails. */
function run(directory: string, args: readonly string[], input = "", usesHooksIndex = false): string | undefined {
  if (findRepository(directory) === undefined || !isGranted("run") || !isGranted("env")) return undefined;
  // Git sets these variables for a hook, and they may name another repository or index.
  const { GIT_DIR: _, GIT_WORK_TREE: _tree, GIT_INDEX_FILE: index, ...env } = builtin("node:process").env;
  if (usesHooksIndex && index) env.GIT_INDEX_FILE = builtin("node:path").resolve(findRepository(directory)!, index);
  const options = { cwd: directory, env, input, encoding: "utf8", maxBuffer: 2 ** 29 } as const;
  const { status, stdout } = builtin("node:child_process").spawnSync("git", [...SAFE_CONFIGURATION, ...args], options);
  return status === 0 ? stdout : undefined;
}

function ask(directory: string, args: readonly string[], input: readonly string[] = []): string[] {
  return run(directory, args, input.map((line) => `${line}\0`).join(""))?.split("\0").slice(0, -1) ?? [];
}

export function commitOf(directory: string, name: string): string | undefined {
  return run(directory, ["rev-parse", "--verify", "--quiet", name])?.trim();
}

/** The length of HEAD's reflog, which grows each time that HEAD moves. */
export function countMoves(directory: string): number {
  return Number(run(directory, ["rev-list", "--walk-reflogs", "--count", "HEAD"]) ?? 0);
}

/** Whether there was a checkout, a reset or a stash since the reflog had `moves` entries. Each can undo changes. */
export function hasJumpedSince(directory: string, moves = 0): boolean {
  const count = countMoves(directory) - moves;
  const reasons = count > 0 &&
    run(directory, ["log", "--walk-reflogs", "--no-show-signature", "--format=%gs", `--max-count=${count}`]);
  return count < 0 || /^(?:checkout|reset)/m.test(reasons || "");
}

/** The files below a directory that are in conflict (`--unmerged`), or untracked and not ignored (`--others`). */
export function listFiles(directory: string, which: "--unmerged" | "--others"): string[] {
  return ask(directory, ["ls-files", "-z", "--exclude-standard", which]).map((line) =>
    line.replace(/^\d+ \w+ \d\t/, "")
  );
}

export function mergeBaseOf(directory: string, a: string, b: string): string | undefined {
  return run(directory, ["merge-base", a, b])?.trim();
}

/** A commit is its own ancestor. */
export function isAncestor(directory: string, older: string, newer: string): boolean {
  return run(directory, ["merge-base", "--is-ancestor", "--end-of-options", older, newer]) !== undefined;
}

/** The last commits that have changed one of the paths, newest first. */
export function commitsOf(directory: string, paths: readonly string[], count: number): string[] {
  const args = ["--literal-pathspecs", "rev-list", "--date-order", `--max-count=${count}`, "HEAD", "--", ...paths];
  return run(directory, args)?.split("\n").slice(0, -1) ?? [];
}

/** The hash of the tree in git's index. */
export function stagedTree(directory: string): string {
  const tree = run(directory, ["write-tree"], "", true)?.trim();
  if (tree) return tree;
  throw new DirobjError("IO", directory, "cannot read git's index; it is in no repository, or a merge is unfinished");
}

/** The `paths` that are untracked, or that differ from git's index. */
export function uncommitted(directory: string, paths: readonly string[]): string[] {
  if (paths.length === 0) return [];
  const scope = paths.length === 1 ? paths[0]! : ".";
  const lines = ask(directory, ["--literal-pathspecs", "ls-files", "-z", "-v", "--cached", "--modified", "--", scope]);
  // `H` marks a tracked file. A changed or conflicted one has further lines, with other letters.
  const [tracked, changed] = [true, false].map((is) =>
    new Set(lines.filter((line) => line.startsWith("H ") === is).map((line) => line.slice(2)))
  );
  return paths.filter((path) => !tracked!.has(path) || changed!.has(path));
}

/** The `paths` that git ignores. Empty if git ignores the whole directory. */
export function ignoredByGit(directory: string, paths: readonly string[]): string[] {
  const ignored = ask(directory, ["check-ignore", "-z", "--stdin"], [".", ...paths.map((path) => `./${path}`)]);
  return ignored.includes(".") ? [] : ignored.map((path) => path.slice("./".length));
}

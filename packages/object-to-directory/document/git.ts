// What git knows of files. Where there is no repository, no git or no permission to run it, it knows nothing.
import { builtin, findRepository, isGranted } from "@dirobj/directory-to-object/internal";

/** A cloned directory can look like a bare repository, whose configuration names programs to run. */
const DISTRUSTFUL = ["-c", "safe.bareRepository=explicit", "-c", "core.fsmonitor=false"];

/** The lines that git prints when it is run in `directory`. */
function ask(directory: string, args: readonly string[], input: readonly string[] = []): string[] {
  if (findRepository(directory) === undefined || !isGranted("run") || !isGranted("env")) return [];
  // In a hook, these would name another repository or index.
  const { GIT_DIR: _, GIT_WORK_TREE: _tree, GIT_INDEX_FILE: _index, ...env } = builtin("node:process").env;
  const { stdout } = builtin("node:child_process").spawnSync("git", [...DISTRUSTFUL, ...args], {
    cwd: directory,
    env,
    input: input.map((line) => `${line}\0`).join(""),
    encoding: "utf8",
    maxBuffer: 2 ** 29,
  });
  return (stdout ?? "").split("\0").slice(0, -1);
}

/** Those of the files whose content is not in git's index. */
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

/** Those of the files that a commit would leave out. None if it would leave out the whole directory. */
export function ignoredByGit(directory: string, paths: readonly string[]): string[] {
  const ignored = ask(directory, ["check-ignore", "-z", "--stdin"], [".", ...paths.map((path) => `./${path}`)]);
  return ignored.includes(".") ? [] : ignored.map((path) => path.slice("./".length));
}

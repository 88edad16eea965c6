// Which repository a directory belongs to.
import { resolve } from "node:path";
import process from "node:process";
import { runGit, type Site } from "./git_process.ts";

/** Lets git find the repository from the directory. */
export function siteAt(cwd: string): Site {
  const { GIT_DIR: _, GIT_WORK_TREE: _tree, GIT_COMMON_DIR: _common, GIT_INDEX_FILE: _index, ...env } = process.env;
  return { cwd, env };
}

/**
 * With `GIT_DIR` alone, as in a hook, git treats its working directory as the top of the working tree. So `GIT_DIR` is
 * used only for a directory that is in no repository. The top is then this process's working directory.
 */
export async function findSite(cwd: string, signal: AbortSignal | undefined): Promise<Site> {
  const { GIT_DIR, GIT_WORK_TREE } = process.env;
  if (!GIT_DIR && !GIT_WORK_TREE) return siteAt(cwd);
  const isFound = await runGit(siteAt(cwd), ["rev-parse", "--git-dir"], signal).then(() => true, () => false);
  if (isFound && !GIT_WORK_TREE) return siteAt(cwd);
  const env = {
    ...process.env,
    ...GIT_DIR && { GIT_DIR: resolve(GIT_DIR) },
    GIT_WORK_TREE: resolve(GIT_WORK_TREE ?? "."),
  };
  if ((await runGit({ cwd, env }, ["rev-parse", "--is-inside-work-tree"], signal)).startsWith("true")) {
    return { cwd, env };
  }
  if (isFound) return siteAt(cwd);
  throw new Error("it is outside the working tree of GIT_DIR; set GIT_WORK_TREE");
}

// Repositories that merge as a host does which ignores .gitattributes.
import { commitAll, git, tryGit } from "./runtime.ts";
import { writeTree } from "./files.ts";

export const ignoreAttributes = (home) => writeTree({ ".git/info/attributes": "* merge=text\n" }, home);

/** Each step changes the working tree. Returns whether git merges the last two, as branches from the first. */
export async function mergeBranches(home, base, ours, theirs) {
  await base();
  commitAll(home);
  ignoreAttributes(home);
  for (const [name, step] of [["theirs", theirs], ["ours", ours]]) {
    git(home, "checkout", "-qb", name, name === "ours" ? "HEAD~1" : "HEAD");
    await step();
    git(home, "add", "-A");
    git(home, "commit", "-qm", name, "--allow-empty");
  }
  return tryGit(home, "merge", "--no-edit", "theirs").status === 0;
}

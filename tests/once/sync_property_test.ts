// Whatever two people do, and wherever a sync is killed, a change is either kept or reported as a conflict.
import { joinDocument, syncDocument, syncDocuments } from "@dirobj/object-to-directory/document";
import { editDirectory, editFile } from "@dirobj/object-to-directory/edit";
import fc from "fast-check";
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { seeded } from "../support/checks.ts";
import { newPath, readText, writeTree } from "../support/files.ts";
import { cliScript, commitAll, git, hasGit, runScript, script, tryGit } from "../support/runtime.ts";
import { ignoreAttributes } from "../support/team.ts";

const START = `list:\n${[1, 2, 3].map((n) => `  - id: r${n}\n    a: old\n    b: old\n`).join("")}title: old\n`;
const quiet = { onWarning() {} };
const joined = async (home) => new TextDecoder().decode(await joinDocument(join(home, "d"), quiet));

async function paired() {
  const home = writeTree({ "d.yaml": START });
  await syncDocument(join(home, "d.yaml"), join(home, "d"));
  return home;
}

/** Each puts a word into the document that no later step takes out. */
const CHANGES = [
  (value, pick, word) => value.list[pick % value.list.length][word] = 1,
  (value, pick, word) => value.list.splice(pick % value.list.length, 0, { id: word }),
  (value, _, word) => value.list.push({ id: word }),
  (value, _, word) => value[word] = 1,
  (value, pick, word) => value.list[pick % value.list.length].a += ` ${word}`,
];

const steps = fc.array(
  fc.tuple(
    fc.nat(1),
    fc.constantFrom("parts", "parts", "export", "export", "sync", "commit", "pull", "pull"),
    fc.nat(CHANGES.length - 1),
    fc.nat(9),
  ),
  { minLength: 4, maxLength: 10 },
);

test("two clones that edit, export, sync, commit and merge lose nothing in silence", { skip: !hasGit }, async () => {
  let finished = 0;
  const property = fc.asyncProperty(steps, async (all) => {
    const clones = [await paired(), newPath()];
    commitAll(clones[0]);
    git(clones[0], "clone", "-q", ".", clones[1]);
    clones.forEach(ignoreAttributes);
    const commit = (home) => (git(home, "add", "-A"), tryGit(home, "commit", "-qm", "step"));
    /** Each returns whether it went through with no conflict. */
    const actions = {
      sync: async (home) => !(await syncDocuments(home, quiet))[0].isBlocked,
      commit: (home) => (commit(home), true),
      pull(home) {
        const other = clones.find((each) => each !== home);
        for (const each of clones) commit(each);
        if (tryGit(home, "pull", "-q", "--no-rebase", "--no-edit", other, "HEAD").status === 0) return true;
        const isResolved = runScript(cliScript, ["merge"], { cwd: home }).status === 0;
        return isResolved && commit(home).status === 0;
      },
    };
    const words = [];
    const ending = [[0, "pull"], [0, "sync"], [1, "pull"], [1, "sync"]];
    for (const [who, action, change, pick] of [...all, ...ending]) {
      const home = clones[who];
      const edit = (value) => void CHANGES[change](value, pick, words[words.push(`w${words.length}x`) - 1]);
      if (action === "parts") await editDirectory(join(home, "d"), edit, quiet);
      else if (action === "export") await editFile(join(home, "d.yaml"), edit, quiet);
      else if (!await actions[action](home)) return;
    }
    finished++;
    for (const home of clones) {
      const text = readText(home, "d.yaml");
      assert.equal(await joined(home), text);
      assert.deepEqual(text.match(/w\d+x/g)?.sort() ?? [], words.toSorted(), text);
    }
  });
  const options = seeded(20);
  await fc.assert(property, options);
  assert(finished > options.numRuns / 2, `only ${finished} had no conflict`);
});

test("a sync that is killed at any rename loses neither side's change", async () => {
  const expected = START.replace("title: old", "title: new\nmore: 1").replace("b: old", "b: new");
  for (let renames = 0;; renames++) {
    const home = await paired();
    writeTree({
      "d.yaml": START.replace("title: old", "title: new\nmore: 1"),
      "d/list/r1.yaml": "id: r1\na: old\nb: new\n",
    }, home);
    const { status } = runScript(script("tests/programs/sync_until_killed"), [home, String(renames)]);
    await syncDocuments(home, quiet);
    assert.deepEqual([readText(home, "d.yaml"), await joined(home)], [expected, expected], `after ${renames}`);
    if (status === 0) return assert(renames > 5);
  }
});

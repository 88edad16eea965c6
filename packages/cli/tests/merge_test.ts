import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { commandIn, commitAll, dirobjIn, git, needsGit, readText, readTree, tryGit, writeTree } from "./support.ts";

const pairs = (a, b) => `a: ${a}\nb: ${b}\n`;
const [BASE, OURS, THEIRS, BOTH] = [pairs(1, 1), pairs(2, 1), pairs(1, 3), pairs(2, 3)];
const MARKED = "<<<<<<< ours\na: 2\n=======\na: 4\n>>>>>>> theirs\nb: 3\n";

/** A repository on our branch. Each file has its three versions, and `undefined` where there is none. */
function branched(files) {
  const home = writeTree({ "README": "" });
  function commit(at) {
    for (const [path, versions] of Object.entries(files)) {
      if (versions[at] === undefined) rmSync(join(home, path), { force: true });
      else writeTree({ [path]: versions[at] }, home);
    }
    commitAll(home);
  }
  commit(0);
  git(home, "checkout", "-qb", "theirs");
  commit(2);
  git(home, "checkout", "-q", "-");
  commit(1);
  return home;
}

test("merge prints or writes the result, and its exit code says if that is clean", async () => {
  const home = writeTree({ "base": BASE, "ours": OURS, "theirs.yaml": THEIRS, "rival": pairs(4, 3) });
  const dirobj = dirobjIn(home);
  assert.equal((await dirobj(0, "merge base ours theirs.yaml")).stdout, BOTH);
  assert.match((await dirobj(1, "merge base ours rival -o out.yaml")).stderr, /conflict at \/a: ours has 2, theirs 4/);
  assert.equal(readText(home, "out.yaml"), MARKED);
  assert.equal((await dirobj(0, "merge base ours rival --from yaml --prefer ours")).stdout, BOTH);
  for (const line of ["merge base ours", "merge base ours rival", "merge -o x.yaml"]) await dirobj(2, line);
  await dirobj(1, "merge base missing theirs.yaml");
});

for (
  const command of [["merge"], ["cherry-pick"], ["rebase"], [
    "-c",
    "merge.conflictStyle=diff3",
    "merge",
    "-s",
    "resolve",
  ]]
) {
  test(`with no files, merge resolves what "git ${command.join(" ")}" has stopped at`, needsGit, async () => {
    const home = branched({ "sub/a b.yaml": [BASE, OURS, THEIRS], "new.yaml": [undefined, "a: 1\n", "b: 1\n"] });
    assert.notEqual(tryGit(home, ...command, "theirs").status, 0);
    const before = readText(home, "new.yaml");
    await dirobjIn(home)(0, "merge --dry-run");
    assert.equal(readText(home, "new.yaml"), before);
    assert.equal((await dirobjIn(join(home, "sub"))(0, "merge")).stdout, "resolved ../new.yaml\nresolved a b.yaml\n");
    assert.deepEqual([readText(home, "sub/a b.yaml"), readText(home, "new.yaml")], [
      BOTH,
      command[0] === "rebase" ? "b: 1\na: 1\n" : "a: 1\nb: 1\n",
    ]);
    assert.equal(git(home, "ls-files", "--unmerged"), "");
  });
}

test("merge leaves what it cannot resolve, and what a person has begun", needsGit, async () => {
  const home = branched({
    "begun.yaml": [BASE, OURS, THEIRS],
    "code.c": [BASE, OURS, THEIRS],
    "gone.yaml": [BASE, undefined, THEIRS],
    "pnpm-lock.yaml": [BASE, OURS, THEIRS],
    "rival.yaml": [BASE, OURS, pairs(4, 3)],
  });
  tryGit(home, "merge", "theirs");
  writeTree({ "begun.yaml": readText(home, "begun.yaml").replace("a: 2", "a: 22") }, home);
  const [dirobj, before] = [dirobjIn(home), readTree(home)];
  for (let run = 0; run < 2; run++) {
    const { stdout } = await dirobj(1, "merge");
    assert.match(
      stdout,
      /left begun\.yaml\n.*has begun[^]*left code\.c\n[^]*left gone[^]*left pnpm[^]*left rival\.yaml\n {2}\/a: /,
    );
  }
  for (const path of ["begun.yaml", "code.c", "gone.yaml"]) assert.equal(readText(home, path), before[path]);
  assert.equal(readText(home, "rival.yaml"), MARKED);
  assert.match((await dirobj(1, "merge --prefer theirs")).stdout, /resolved rival\.yaml/);
  assert.equal(readText(home, "rival.yaml"), pairs(4, 3));
  await dirobjIn(writeTree({}))(1, "merge");
});

test("merge leaves a file whose base section has an edit, and one that is not to be merged", needsGit, async () => {
  const versions = [BASE, OURS, THEIRS];
  const home = branched({ ".gitattributes": Array(3).fill("b.yaml -merge\n"), "a.yaml": versions, "b.yaml": versions });
  tryGit(home, "-c", "merge.conflictStyle=diff3", "merge", "theirs");
  writeTree({ "a.yaml": readText(home, "a.yaml").replace("=======", "mine: 1\n=======") }, home);
  assert.match(
    (await dirobjIn(home)(1, "merge")).stdout,
    /^left a\.yaml\n.*has begun.*\nleft b\.yaml\n.*not to be merged/,
  );
});

test("the installed driver merges, marks conflicts, and falls back to git's own merge", needsGit, () => {
  const far = (a, z) => `a: ${a}\nk: 1\nl: 1\nz: ${z}\n`;
  const home = branched({
    ".gitattributes": Array(3).fill("own.yaml -merge\n"),
    "it's.yaml": [BASE, OURS, THEIRS],
    "far.yaml": [far(1, 1), far(2, 1), far(1, 2)],
    "own.yaml": [BASE, OURS, THEIRS],
    "rival.yaml": [BASE, OURS, pairs(4, 3)],
  });
  for (let run = 0; run < 2; run++) commandIn(home)(0, "merge --install");
  assert.equal(git(home, "status", "--porcelain"), "");
  const mergeAll = () => {
    assert.equal(tryGit(home, "merge", "theirs").status, 1);
    return ["it's", "far", "own", "rival"].map((name) => readText(home, `${name}.yaml`));
  };
  assert.deepEqual(mergeAll(), [BOTH, far(2, 2), OURS, MARKED]);

  git(home, "merge", "--abort");
  git(
    home,
    "config",
    "merge.dirobj.driver",
    git(home, "config", "merge.dirobj.driver").trim().replace(/^'/, "'/missing"),
  );
  const [neighbours, apart] = mergeAll();
  assert.deepEqual([neighbours, apart], [`<<<<<<< ours\n${OURS}=======\n${THEIRS}>>>>>>> theirs\n`, far(2, 2)]);
});

test("diff --by-identity shows an item that is put in front as one change", async () => {
  const dirobj = dirobjIn(
    writeTree({ "a.json": '[{"k":"a"},{"k":"b"}]', "b.json": '[{"k":"z"},{"k":"a"},{"k":"b"}]' }),
  );
  for (const flag of ["--by-identity", "--identity k"]) {
    assert.equal((await dirobj(1, `diff a.json b.json ${flag}`)).stdout, '+ /0: {"k": "z"}\n');
  }
  assert.match((await dirobj(1, "diff a.json b.json")).stdout, /^~ \/0\/k: .*\n~ \/1\/k: .*\n\+ \/2: /);
  await dirobj(0, "diff a.json a.json --by-identity");
});

import assert from "node:assert/strict";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import {
  cliScript,
  commandLine,
  commitAll,
  dirobjIn,
  git,
  hasGit,
  isWindows,
  link,
  needsGit,
  newPath,
  readText,
  readTree,
  startScript,
  tryGit,
  until,
  writeTree,
} from "./support.ts";

const text = (a, b, c = 1) => `# Top\na: ${a}\nb: ${b} # bee\nlist:\n  - id: 1\n    c: ${c}\n`;
const working = (home) => Object.entries(readTree(home)).filter(([path]) => !/^\.git\/|\.dirobj\.local/.test(path));

function at(home) {
  const dirobj = dirobjIn(home);
  const write = (files) => writeTree(files, home);
  async function assertBoth(expected) {
    assert.deepEqual([readText(home, "d.yaml"), (await dirobj(0, "join d")).stdout], [expected, expected]);
    assert.match((await dirobj(0, "sync --check")).stderr, /d\.yaml and d are in step/);
  }
  async function refused(line, status = 1) {
    const before = working(home);
    const { stdout, stderr } = await dirobj(status, line);
    assert.deepEqual(working(home), before);
    return stdout + stderr;
  }
  return { home, dirobj, write, assertBoth, refused };
}

async function paired(inGit = false) {
  const pair = at(writeTree({ "d.yaml": text(1, 1) }));
  if (inGit) commitAll(pair.home);
  await pair.dirobj(0, "sync d.yaml d");
  if (inGit) commitAll(pair.home);
  return pair;
}

function cloneOf(origin, ...flags) {
  const home = newPath();
  git(origin, "clone", "-q", ...flags, ".", home);
  return at(home);
}

const CHANGES = [
  ["the document", { "d.yaml": text(2, 1) }, /d\.yaml is ahead of d/, text(2, 1)],
  ["the parts", { "d/b.yaml": "3 # bee\n" }, /d is ahead of d\.yaml/, text(1, 3)],
  ["both", { "d.yaml": text(2, 1), "d/b.yaml": "3 # bee\n" }, /have both changed/, text(2, 3)],
];

for (const [side, files, verdict, expected] of CHANGES) {
  for (const isClone of [false, true]) {
    test(
      `sync follows a change to ${side}${isClone ? ", in a fresh clone" : ""}`,
      isClone ? needsGit : {},
      async () => {
        const origin = await paired(isClone);
        const { dirobj, write, assertBoth, refused } = isClone ? cloneOf(origin.home) : origin;
        write(files);
        assert.match(await refused("sync --check"), verdict);
        await refused("sync --dry-run", 0);
        assert.doesNotMatch((await dirobj(0, "sync")).stderr, /warning/);
        await assertBoth(expected);
      },
    );
  }
}

test("a conflict writes nothing and shows both values, and --prefer decides it alone", async () => {
  for (const [side, b] of [["parts", 3], ["document", 4]]) {
    const { dirobj, write, assertBoth, refused } = await paired();
    write({ "e.yaml": "k: 1\n" });
    await dirobj(0, "sync e.yaml e");
    write({ "d.yaml": text(2, 4), "d/b.yaml": "3 # bee\n", "e.yaml": "k: 2\n" });
    await dirobj(0, "set d /list/0/c 5");
    assert.match(await refused("sync"), /^conflict at \/b\n {2}d\.yaml:3:4: 4\n {2}d\/b\.yaml:1:1: 3\n/);
    await dirobj(0, `sync --prefer ${side}`);
    await assertBoth(text(2, b, 5));
  }
});

test("a pull is a change to the parts, and a checkout that changes both alike is none", needsGit, async () => {
  const origin = await paired(true);
  const { home, dirobj, write, assertBoth } = cloneOf(origin.home);
  await dirobj(0, "sync");
  await origin.dirobj(0, "set d /b 3");
  commitAll(origin.home);
  write({ "d.yaml": text(2, 1) });
  git(home, "pull", "-q");
  await dirobj(0, "sync");
  await assertBoth(text(2, 3));
  commitAll(home);

  git(home, "checkout", "-qb", "old", "HEAD~2");
  assert.match((await dirobj(0, "sync --check")).stderr, /in step/);
  // This clone's record has this very text, and yet it is a change on this branch.
  write({ "d.yaml": text(2, 3) });
  await dirobj(0, "sync");
  await assertBoth(text(2, 3));
});

test("with no common version it asks for --base or --prefer, and keeps what loses", async () => {
  for (
    const [flags, expected] of [["--base old.yaml", text(2, 3)], ["--prefer parts", text(1, 3)], [
      "--prefer document",
      text(2, 1),
    ]]
  ) {
    const { home, dirobj, write, assertBoth, refused } = await paired();
    rmSync(join(home, "d/.dirobj.local"), { recursive: true });
    write({ "old.yaml": text(1, 1), "d.yaml": text(2, 1), "d/b.yaml": "3 # bee\n" });
    assert.match(await refused("sync"), /no common version.*--base.*--prefer/);
    assert.equal(/a copy is kept/.test((await dirobj(0, `sync ${flags}`)).stderr), flags.includes("prefer"));
    await assertBoth(expected);
  }
});

test("a document that git ignores is made in a clone, and --base names a revision", needsGit, async () => {
  const origin = at(writeTree({ "d.yaml": text(1, 1), ".gitignore": "/d.yaml\n" }));
  await origin.dirobj(0, "sync d.yaml d");
  commitAll(origin.home);
  await origin.dirobj(0, "set d /b 3");
  commitAll(origin.home);
  const [fresh, exported] = [cloneOf(origin.home), cloneOf(origin.home)];
  await fresh.dirobj(0, "sync --check");
  await fresh.dirobj(0, "sync");
  await fresh.assertBoth(text(1, 3));
  exported.write({ "d.yaml": text(2, 1) });
  await exported.refused("sync");
  assert.match(await exported.refused("sync --base nowhere"), /no revision "nowhere"/);
  await exported.dirobj(0, "sync --base HEAD~1");
  await exported.assertBoth(text(2, 3));
});

test("a broken side, a failed download and a slip of the hand change nothing", async () => {
  const { write, refused } = await paired();
  write({ "d/b.yaml": "3\n" });
  for (const broken of ["message: Unauthorized\n", "", "a: [", "<<<<<<< HEAD\na: 1\n=======\na: 2\n>>>>>>> x\n"]) {
    write({ "d.yaml": broken });
    await refused("sync");
  }
  write({ "d.yaml": text(2, 1), "d/b.yaml": "[" });
  for (const line of ["sync", "sync d d.yaml", "sync missing.yaml elsewhere"]) await refused(line);
  for (const line of ["sync d.yaml", "sync --depth 2"]) await refused(line, 2);
  assert.match((await dirobjIn(writeTree({}))(1, "sync")).stderr, /dirobj sync FILE DIR/);
});

test("an export that undoes a synced edit keeps a copy of that", async () => {
  for (const first of [text(1, 1), text(5, 1)]) {
    const { dirobj, write } = await paired();
    write({ "d.yaml": first, "d/b.yaml": "3 # bee\n" });
    await dirobj(0, "sync");
    write({ "d.yaml": text(2, 1) });
    assert.match((await dirobj(0, "sync")).stderr, /replaced changes.*b\.yaml; a copy is kept/);
  }
});

test("an edit that is made again after a checkout or a reset is a change", needsGit, async () => {
  for (const isCommitted of [true, false]) {
    const { home, dirobj, write, assertBoth } = await paired(true);
    git(home, "checkout", "-qb", "side");
    write({ "d.yaml": text(9, 1) });
    await dirobj(0, "sync");
    if (isCommitted) commitAll(home);
    git(home, ...isCommitted ? ["checkout", "-q", "-"] : ["reset", "-q", "--hard"]);
    write({ "d.yaml": text(9, 7) });
    assert.doesNotMatch((await dirobj(0, "sync")).stderr, /warning/);
    await assertBoth(text(9, 7));
  }
});

test("sync waits for a merge of the parts, and a document from either branch then follows them", needsGit, async () => {
  for (const side of ["--ours", "--theirs"]) {
    const { home, dirobj, write, assertBoth, refused } = await paired(true);
    for (const [branch, changed] of [["x", text(2, 1, 5)], ["y", text(1, 3, 6)]]) {
      git(home, "checkout", "-qb", branch, branch === "y" ? "HEAD~1" : "HEAD");
      write({ "d.yaml": changed });
      await dirobj(0, "sync");
      commitAll(home);
    }
    assert.throws(() => git(home, "merge", "x"));
    git(home, "checkout", side, "d.yaml");
    assert.match(await refused("sync"), /d\/list\/id-1\.yaml: is in an unfinished merge/);
    git(home, "checkout", "--ours", "d/list");
    git(home, "add", "d");
    await dirobj(0, "sync");
    await assertBoth(text(2, 3, 6));
  }
});

test("sync notes a part that was deleted by hand, and takes a file of several documents", async () => {
  const { home, dirobj, write } = at(writeTree({ "d.yaml": "name: a\n---\nname: b\n---\nname: c\n" }));
  await dirobj(0, "sync d.yaml d");
  rmSync(join(home, "d/a.yaml"));
  await dirobj(0, "sync");
  write({ "d.yaml": `${readText(home, "d.yaml")}k: 1\n` });
  assert.doesNotMatch((await dirobj(0, "sync")).stderr, /warning/);
  assert.equal((await dirobj(0, "join d")).stdout, "name: b\n---\nname: c\nk: 1\n");
});

test("a renamed document is not made again, and a note that is not staged stops a commit", needsGit, async () => {
  const { home, dirobj, refused } = await paired(true);
  git(home, "mv", "d.yaml", "e.yaml");
  assert.match(await refused("sync"), /d\.yaml: is missing/);
  await dirobj(0, "set d /z 1");
  assert.match(await refused("sync --staged"), /\.@z\.dirobj: is not staged/);
});

test("a recorded path stays inside the repository", { skip: !hasGit || isWindows }, async () => {
  const [{ write, refused }, outside] = [await paired(true), writeTree({})];
  write({ "out": link(outside), "dangling.yaml": link(join(outside, "none.yaml")) });
  for (
    const file of [
      "../../x.yaml",
      join(outside, "x.yaml"),
      "../.git/config",
      "../.git/hooks/x",
      "../out/x.yaml",
      "../dangling.yaml",
    ]
  ) {
    write({ "d/.dirobj.json": JSON.stringify({ document: { format: "yaml", file } }) });
    assert.match(await refused("sync"), /d\/\.dirobj\.json/);
  }
  assert.deepEqual(readTree(outside), {});
});

test("as a pre-commit hook, --staged judges what is to be committed", { skip: !hasGit || isWindows }, async () => {
  const { home, dirobj, write } = await paired(true);
  const command = commandLine(cliScript, ["sync", "--staged"]).flat().map((word) => `'${word}'`).join(" ");
  writeFileSync(join(home, ".git/hooks/pre-commit"), `#!/bin/sh\n${command}\n`, { mode: 0o755 });
  const commit = (...flags) => tryGit(home, "commit", "-m", "x", ...flags);
  write({ "d.yaml": text(2, 1) });
  assert.match(commit("-a").stderr, /d\.yaml is ahead of d/);
  await dirobj(0, "sync");
  git(home, "add", "d");
  assert.match(commit().stderr, /d is ahead of d\.yaml/);
  assert.equal(commit("-a").status, 0);
});

test("line ends that git has converted are no change", needsGit, async () => {
  const { home, dirobj, write } = cloneOf((await paired(true)).home, "-c", "core.autocrlf=true");
  await dirobj(0, "sync --check");
  write({ "d.yaml": text(2, 1).replaceAll("\n", "\r\n"), "d/b.yaml": "3 # bee\r\n" });
  await dirobj(0, "sync");
  assert.equal(readText(home, "d.yaml"), text(2, 3).replaceAll("\n", "\r\n"));
  assert.equal(git(home, "diff", "--name-only"), "d.yaml\nd/a.yaml\nd/b.yaml\n");
});

test("--watch follows both sides, and outlives a broken save", async () => {
  const { home, write } = await paired();
  const child = startScript(cliScript, ["sync", "--watch"], { cwd: home });
  try {
    await child.waitFor(/watching/);
    write({ "d.yaml": "a: [" });
    await child.waitFor(/not valid YAML/);
    write({ "d.yaml": text(2, 1) });
    await until(() => readText(home, "d/a.yaml").includes("2"));
    write({ "d/b.yaml": "3 # bee\n" });
    await until(() => readText(home, "d.yaml") === text(2, 3));
  } finally {
    await child.stop();
  }
});

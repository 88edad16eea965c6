// Values that change on every export, and the presets that declare them.
import { mergeDocuments } from "@dirobj/object-to-directory/document";
import assert from "node:assert/strict";
import { renameSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { mergeBranches } from "../../../tests/support/team.ts";
import { commandIn, commitAll, dirobjIn, git, needsGit, readText, readTree, writeTree } from "./support.ts";

const json = (value) => `${JSON.stringify(value, null, 2)}\n`;
const board = (version, title = "CPU", more = {}) =>
  json({ panels: [{ id: 1, title }], schemaVersion: 1, version, uid: "u", ...more });
const visible = (home) => Object.entries(readTree(home)).filter(([path]) => !/^\.git\/|\.dirobj\.local/.test(path));

async function paired() {
  const home = writeTree({ "d.json": board(7) });
  const dirobj = dirobjIn(home);
  assert.match((await dirobj(0, "sync d.json d")).stderr, /--preset grafana/);
  assert.doesNotMatch((await dirobj(0, "sync d.json d --preset grafana")).stderr, /--preset/);
  return { home, dirobj };
}

test("a change to volatile values alone does not count, and split and join stay exact", async () => {
  const { home, dirobj } = await paired();
  const exported = board(8, "CPU", { iteration: 1712 });
  const before = visible(writeTree({ "d.json": exported }, home));
  for (const line of ["sync", "sync --check", "join d --check d.json", "diff d d.json", "diff d.json d"]) {
    await dirobj(0, line);
  }
  assert.deepEqual(visible(home), before);
  assert.equal((await dirobj(0, "join d")).stdout, board(7));
  await dirobj(0, "split d.json d");
  assert.equal((await dirobj(0, "join d")).stdout, exported);
});

test("any other change counts, be it only of spelling", async () => {
  const { home, dirobj } = await paired();
  writeTree({ "d.json": board(8).replace('"id": 1', '"id": 1.0') }, home);
  for (const line of ["sync --check", "join d --check d.json"]) await dirobj(1, line);
  writeTree({ "d.json": board(8, "Load") }, home);
  assert.equal((await dirobj(1, "diff d d.json")).stdout, '~ /panels/0/title: "CPU" -> "Load"\n');
  await dirobj(0, "sync");
  assert.equal(readText(home, "d/version.json"), "8\n");
});

test("a side that has changed only volatile values is not ahead, and keeps them", async () => {
  const { home, dirobj } = await paired();
  writeTree({ "d.json": board(8), "d/panels/cpu.json": json({ id: 1, title: "Load" }) }, home);
  assert.match((await dirobj(1, "sync --check")).stderr, /d is ahead of d\.json/);
  await dirobj(0, "sync");
  assert.deepEqual([readText(home, "d.json"), readText(home, "d/version.json")], [board(8, "Load"), "8\n"]);
  writeTree({ "d.json": board(9, "Heat"), "d/version.json": "10\n" }, home);
  await dirobj(0, "sync");
  assert.equal((await dirobj(0, "join d")).stdout, board(9, "Heat"));
});

test("a volatile value that was changed in a part goes along with the document's next change", async () => {
  const { home, dirobj } = await paired();
  await dirobj(0, "set d /version 5");
  await dirobj(0, "sync");
  writeTree({ "d.json": board(7, "Load") }, home);
  await dirobj(0, "sync");
  assert.deepEqual([readText(home, "d.json"), (await dirobj(0, "join d")).stdout], [
    board(5, "Load"),
    board(5, "Load"),
  ]);
});

test("a wrong preset takes no rule away, and a flag that does says so", async () => {
  const { home, dirobj } = await paired();
  assert.match((await dirobj(0, "sync d.json d --preset n8n")).stderr, /does not look like a n8n/);
  assert(JSON.parse(readText(home, "d/.dirobj.json")).volatile.includes("/version"));
  assert.match((await dirobj(0, "sync d.json d --volatile /uid")).stderr, /replace \/id, \/version/);
});

test("sync stops at a file of code that was renamed, and at a directory that lacks its .dirobj", async () => {
  const flows = json([{ id: "a", func: "x()" }]);
  const home = writeTree({ "f.json": flows });
  const dirobj = dirobjIn(home);
  await dirobj(0, "sync f.json f --extract /*/func=.js");
  renameSync(join(home, "f/a/func.js"), join(home, "f/a/main.js"));
  assert.match((await dirobj(1, "sync")).stderr, /main\.js is no part/);
  renameSync(join(home, "f/a/main.js"), join(home, "f/a/func.js"));
  writeTree({ "f/b/_.json": '{"id": "b"}\n', "f/b/func.js": "y()" }, home);
  assert.equal((await dirobj(1, "sync")).stderr.match(/copy a sibling/g).length, 1);
  assert.equal(readText(home, "f.json"), flows);
  writeTree({ "f/b/.dirobj": readText(home, "f/a/.dirobj") }, home);
  await dirobj(0, "sync");
  assert.deepEqual(JSON.parse(readText(home, "f.json"))[1], { id: "b", func: "y()" });
});

test("a side that loses a conflict of the whole document is kept, and each error has its line", async () => {
  const text = "a: &x\n  k: 1\nb:\n  <<: *x\nc:\n  <<: *x\nm: 1\nn: 1\nz: 1\n";
  const home = writeTree({ "t.yaml": text });
  const dirobj = dirobjIn(home);
  await dirobj(0, "sync t.yaml t");
  writeTree({ "t/a.yaml": "k: 1\n" }, home);
  assert.equal((await dirobj(1, "sync")).stderr.match(/^error: t: [bc]\.yaml:1:5: /gm).length, 2);
  writeTree(
    { "t/b.yaml": "k: 2\n", "t/c.yaml": "k: 3\n", "t/n.yaml": "99\n", "t.yaml": `${text}d:\n  <<: *x\n` },
    home,
  );
  await dirobj(1, "sync");
  await dirobj(0, "sync --prefer document");
  assert(Object.values(readTree(home)).some((content) => /^(?:n: )?99$/m.test(content)));
});

test("a clone finds the last agreement although the committed versions differ", needsGit, async () => {
  const { home, dirobj } = await paired();
  commitAll(writeTree({ "d.json": board(8) }, home));
  const clone = writeTree({});
  git(clone, "clone", "-q", home, ".");
  writeTree({ "d.json": board(9, "Load") }, clone);
  await dirobjIn(clone)(0, "sync");
  assert.equal((await dirobj(0, `join ${clone}/d`)).stdout, board(9, "Load"));
});

for (const hasDriver of [false, true]) {
  test(
    `two branches' versions do not conflict under ${hasDriver ? "the driver" : "dirobj merge"}`,
    needsGit,
    async () => {
      const { home, dirobj } = await paired();
      const step = (text) => () => (writeTree({ "d.json": text }, home), dirobj(0, "sync"));
      assert(!await mergeBranches(home, () => {}, step(board(8, "Load")), step(board(9, "CPU", { tags: [] }))));
      if (hasDriver) {
        git(home, "merge", "--abort");
        writeTree({ ".git/info/attributes": "" }, home);
        commandIn(home)(0, "merge --install");
        git(home, "merge", "--no-edit", "theirs");
      } else await dirobj(0, "merge");
      const expected = board(8, "Load", { tags: [] });
      assert.deepEqual([readText(home, "d.json"), (await dirobj(0, "join d")).stdout], [expected, expected]);
    },
  );
}

/** Base, ours, theirs, and the result. */
const MERGES = [
  [[{ id: "a", x: [1, 1] }], [{ id: "a", x: [2, 1, 0] }], [{ id: "a", x: [3] }], [{ id: "a", x: [2, 1, 0] }]],
  [[{ id: "a", x: 1 }, { id: "b" }], [{ id: "a", x: 2 }, { id: "b" }], [{ id: "b" }], [{ id: "b" }]],
  [[{ id: "a", x: 1 }], [{ id: "a" }], [{ id: "a", x: 2 }], [{ id: "a" }]],
  [[], [{ id: "a", x: 1 }], [{ id: "a", x: 2 }], [{ id: "a", x: 1 }]],
];

for (const versions of MERGES) {
  test(`a volatile x settles the merge of ${JSON.stringify(versions.slice(0, 3))}`, () => {
    const [base, ours, theirs, expected] = versions.map(json);
    assert.equal(mergeDocuments(base, ours, theirs, { format: "json" }).conflicts.length, 1);
    assert.equal(mergeDocuments(base, ours, theirs, { format: "json", volatile: "/*/x" }).text, expected);
  });
}

test("split and init know a lock file by its name", async () => {
  const home = writeTree({ "t/Cargo.lock": '[[package]]\nname = "a"\n', "t/m.ldtk": "{}" });
  const dirobj = dirobjIn(home);
  await dirobj(0, "split t/Cargo.lock lock");
  await dirobj(0, "init t");
  assert.deepEqual(JSON.parse(readText(home, "t/.dirobj.json")).formats, { "Cargo.lock": "toml", "*.ldtk": "json" });
});

// Two branches change one split, and git merges them with no attributes.
import { checkDocument, joinDocument, splitDocument, syncDocument } from "@dirobj/object-to-directory/document";
import { editDirectory } from "@dirobj/object-to-directory/edit";
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { commandIn } from "../../packages/cli/tests/support.ts";
import { failure } from "../support/checks.ts";
import { readTree, writeTree } from "../support/files.ts";
import { git, needsGit } from "../support/runtime.ts";
import { mergeBranches } from "../support/team.ts";

const json = (value) => `${JSON.stringify(value, null, 2)}\n`;
const keys = (...names) => names.map((name) => `${name}:\n  of: ${name === "site" ? "web" : name}\n`).join("");
const items = (...ids) => json(ids.map((id) => ({ id })));
const panels = (...ids) => json(ids.map((id) => ({ id, title: id > 1 ? "Wind" : "Tide" })));
const cell = (id, source, more) => ({ id, cell_type: "code", source, ...more });
const cells = (...all) => json(all.map(([source, more], id) => cell(id, source, more)));
const lines = (count, first = "x") =>
  json({ a: 1, list: { first, rows: Array.from({ length: count }, (_, n) => ({ text: `row ${n}` })) } });

async function merged(format, versions) {
  const home = writeTree({});
  const root = join(home, "parts");
  const split = (text) => () => splitDocument(new TextEncoder().encode(text), root, { format, onWarning() {} });
  return { home, root, isClean: await mergeBranches(home, ...versions.map(split)) };
}

const joined = async (root) =>
  new TextDecoder().decode(await joinDocument(root, { onWarning: ({ message }) => assert.fail(message) }));

/** What it shows, the format, the three versions and the join after the merge. */
const CLEAN = [
  [
    "one removes an alias",
    "yaml",
    "a: &x\n  k: 1\nb: 1\nc: *x\n",
    "a: &x\n  k: 1\nb: 1\n",
    "a: &x\n  j: 0\n  k: 1\nb: 1\nc: *x\n",
    "a: &x\n  j: 0\n  k: 1\nb: 1\n",
  ],
  ["each appends an item", "json", items(1), items(1, 2), items(1, 3), items(1, 3, 2)],
  ["each appends several", "json", items(1), items(1, "a", "b"), items(1, "c", "d"), /"a"\s+},\s+{\s+"id": "b"/],
  ["each adds a key", "yaml", keys("a"), keys("a", "b"), keys("a", "c"), keys("a", "c", "b")],
  [
    "each adds the same key",
    "yaml",
    keys("a", "z"),
    keys("a", "b", "z"),
    keys("a", "b", "z", "c"),
    keys("a", "b", "z", "c"),
  ],
  ["each removes a neighbour", "yaml", keys("a", "b", "c"), keys("b", "c"), keys("a", "c"), keys("c")],
  ["one renames, one appends", "yaml", keys("a", "web"), keys("a", "site"), keys("a", "web", "db"), /^a:[^]*site:/],
  ["one moves, one appends", "json", items(1, 2, 3), items(3, 1, 2), items(1, 2, 3, 4), items(3, 1, 2, 4)],
  ["each adds a panel with one title", "json", panels(1), panels(1, 2), panels(1, 3), panels(1, 3, 2)],
  [
    "each adds a like key",
    "yaml",
    "a: 1\n",
    "a: 1\nDelete it?: 2\n",
    "a: 1\nDelete it!: 3\n",
    /(?=[^]*it\?: 2)(?=[^]*it!: 3)/,
  ],
  [
    "each adds a blank line",
    "yaml",
    "a: 1\nb: 1\nc: 1\n",
    "a: 1\n\nb: 1\nc: 1\n",
    "a: 1\nb: 1\n\nc: 1\n",
    "a: 1\n\nb: 1\n\nc: 1\n",
  ],
  ["one makes a list grow", "json", lines(3), lines(8000), lines(3, "z"), lines(8000, "z")],
  [
    "one adds an anchor and its alias",
    "yaml",
    "a: 1\nb: 1\nc: 1\n",
    "a: &x 1\nb: 1\nc: *x\n",
    "a: 1\nb: 2\nc: 1\n",
    "a: &x 1\nb: 2\nc: *x\n",
  ],
  [
    "one renumbers the cells",
    "json",
    cells(["a"], ["b"]),
    cells(["new"], ["a"], ["b"]),
    cells(["a"], ["b", { tag: 1 }]),
    cells(["new"], ["a"], ["b", { tag: 1 }]),
  ],
];

for (const [what, format, base, ours, theirs, expected] of CLEAN) {
  test(`a split merges where ${what}`, needsGit, async () => {
    const { root, isClean } = await merged(format, [base, ours, theirs]);
    assert(isClean);
    const text = await joined(root);
    assert[typeof expected === "string" ? "equal" : "match"](text, expected);
    assert.deepEqual(await checkDocument(root), []);
    const { created, updated, removed } = await splitDocument(new TextEncoder().encode(text), root, { format });
    assert.deepEqual([...created, ...updated, ...removed], []);
  });
}

test("a step between two that the other branch has swapped stops the join", needsGit, async () => {
  const { root } = await merged("json", [items("p", "q"), items("q", "p"), items("p", "x", "q")]);
  await failure(joinDocument(root), "ORDER", /^\.@x\.dirobj:1:1: .*between p and q, which have changed places/);
});

test("sync tells once of a change that git may have carried into another part", needsGit, async () => {
  const home = writeTree({ ".gitignore": "/d.yaml\n" });
  const [sync, split] = [syncDocument, splitDocument].map((call) => (text) => () =>
    call(join(writeTree({ "d.yaml": text }, home), "d.yaml"), join(home, "d"), { onWarning() {} })
  );
  assert(
    await mergeBranches(home, sync("a: 1\ndebug: true\n"), split("a: 1\ntls: true\n"), split("a: 1\ndebug: false\n")),
  );
  assert.match(commandIn(home)(0, "sync").stderr, /had removed \/debug and the other had changed it/);
  assert.doesNotMatch(commandIn(home)(0, "sync").stderr, /warning/);
});

test("a noted item keeps its neighbour when lines of .dirobj come and go", async () => {
  const root = join(writeTree({}), "parts");
  for (const text of [items("a", "b", "c"), items("a", "b", "x", "c", "z")]) {
    await splitDocument(new TextEncoder().encode(text), root, { format: "json" });
  }
  writeTree({ ".dirobj": 'dirobj 1 array\n"b"\n"c"\n"a"\ndirobj 3\n' }, root);
  assert.equal(await joined(root), items("b", "x", "c", "z", "a"));
});

test("a hundred items can be put at one spot, one after another", async () => {
  const [root, ids] = [join(writeTree({}), "parts"), ["a", "z"]];
  for (let count = 0; count <= 100; ids.splice(1, 0, `n${count++}`)) {
    await splitDocument(new TextEncoder().encode(items(...ids)), root, { format: "json" });
    assert.equal(await joined(root), items(...ids));
  }
});

test("an item can be put between two that came to one place", needsGit, async () => {
  const { root } = await merged("json", [items(1), items(1, 2), items(1, 3)]);
  await editDirectory(root, (list) => void list.splice(2, 0, { id: 9 }));
  assert.equal(await joined(root), items(1, 3, 9, 2));
});

test("cells with fresh ids keep their files, and --tidy renames them and folds the notes in", () => {
  const book = (...ids) => json(ids.map((id) => cell(id, `print(${id.at(-1)})`)));
  const home = writeTree({ "b.json": book("k1", "k2") });
  const [dirobj, names] = [
    commandIn(home),
    () => Object.keys(readTree(join(home, "b"))).filter((name) => !/^\.(?:dirobj|git)/.test(name)),
  ];
  dirobj(0, "split b.json b");
  writeTree({ "b.json": book("z3", "z1", "z2") }, home);
  dirobj(0, "split b.json b");
  assert.deepEqual(names(), [".@code-z3.dirobj", "code-k1.json", "code-k2.json", "code-z3.json"]);
  dirobj(0, "split b.json b --tidy");
  assert.deepEqual(names(), ["code-z1.json", "code-z2.json", "code-z3.json"]);
  assert.equal(readTree(home)["b/.dirobj"], 'dirobj 1 array\n"code-z3"\n"code-z1"\n"code-z2"\n');
  dirobj(0, "join b --check b.json");
});

test("dirobj merge resolves a split by joining its three versions", needsGit, async () => {
  const order = (...ids) => json({ list: ids.map((id) => ({ id, v: 1 })), pair: { a: ids[0] === 1 ? 1 : 2 } });
  const versions = [order(1, 2, 3), order(1, 2, 3, 4).replace('"a": 1', '"a": 1,\n    "b": 1'), order(2, 1, 3)];
  const { home, root, isClean } = await merged("json", versions);
  assert(!isClean);
  assert.equal(commandIn(home)(0, "merge").stdout, "resolved parts\n");
  assert.equal(await joined(root), order(2, 1, 3, 4).replace('"a": 2', '"a": 2,\n    "b": 1'));
  assert.doesNotMatch(git(home, "status", "--porcelain"), /^.[^ ]/m);

  const rival = await merged("yaml", ["a: 1\nb: 1\n", "a: 2\nb: 1\n", "a: 3\nb: 1\n"]);
  assert.match(commandIn(rival.home)(1, "merge").stdout, /^left parts\n {2}\/a: ours has 2, theirs 3/);
});

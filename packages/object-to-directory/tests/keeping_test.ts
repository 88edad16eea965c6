// A write removes and replaces only what it was asked to, and keeps who may read it.
import { Handlers, storeObjectToDirectory, storeObjectToDirectorySync } from "@dirobj/object-to-directory";
import { editDirectory } from "@dirobj/object-to-directory/edit";
import fc from "fast-check";
import assert from "node:assert/strict";
import fs from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { applyStep, steps } from "../../../tests/support/edits.ts";
import {
  failure,
  isWindows,
  listTree,
  load,
  modeOf,
  newPath,
  newWarnings,
  readText,
  readTree,
  seeded,
  visibleFiles,
  writeTree,
} from "./support.ts";

const quiet = { onWarning() {} };
const USERS = { "name.txt": "app", "users.json": '[{"name": "a"}, {"name": "b"}, {"name": "c"}]' };

test("what is or was inside the argument never becomes the root", async () => {
  const root = writeTree(USERS);
  await editDirectory(root, (c) => c.users.pop());
  await editDirectory(root, (c) => Object.assign(c.users[0], { name: "z" }));
  const files = readTree(root);
  assert.deepEqual(load(root), { name: "app", users: [{ name: "z" }, { name: "b" }] });
  const slips = [
    (c) => c.users.filter(Boolean),
    (c) => c.users.splice(5),
    (c) => c.users.splice(1),
    (c) => c.users[0],
    (c) => ({ ...c.users.pop() }),
  ];
  for (const slip of slips) await failure(editDirectory(root, slip), "INVALID_ARGUMENT");
  assert.deepEqual(readTree(root), files);
});

test("a copy of the changed argument is the new root, and its kind changes only with prune", async () => {
  const root = writeTree(USERS);
  await editDirectory(root, (c) => (c.users.pop(), { users: c.users, n: 1 }));
  await editDirectory(root, (c) => (c.n++, structuredClone(c)));
  assert.deepEqual(load(root), { users: [{ name: "a" }, { name: "b" }], n: 2 });
  await editDirectory(root, () => [1, 2, 1], { prune: true });
  await failure(editDirectory(root, (items) => items.splice(2)), "INVALID_ARGUMENT");
  await failure(editDirectory(root, (_) => ({})), "INVALID_ARGUMENT", /prune: true/);
  await editDirectory(root, (items) => (items.push(3), items.filter((item) => item > 1)));
  assert.deepEqual(load(root), [2, 3]);
});

test("a key with two entries is not changed or removed, at any depth, and its neighbours are", async () => {
  const files = { "n.json": "1", "top/examples.yml": "curl: {a: 1}\n", "top/examples/curl.json": '{"b": 1}' };
  const root = writeTree(files);
  for (const edit of [(c) => delete c.top.examples, (c) => c.top.examples.curl.b = 3, (c) => delete c.top]) {
    await failure(editDirectory(root, edit, quiet), "CLASH", /^top\/examples: .* top\/examples\.yml/);
  }
  await editDirectory(root, (c) => c.n = 2, quiet);
  assert.deepEqual(readTree(root), { ...files, "n.json": "2" });
});

test("a store leaves the entry that a load hid, unless it prunes", async () => {
  const root = writeTree({ "a/k.json": "1", "a.json": "{}" });
  const { codes, onWarning } = newWarnings();
  const { stale } = await storeObjectToDirectory(root, { a: 2 }, { onWarning });
  assert.deepEqual([stale, codes, readTree(root)], [["a"], ["CLASH"], { "a.json": "2\n", "a/k.json": "1" }]);
  await failure(storeObjectToDirectory(root, { a: { k: 2 } }), "CLASH", /^a: .* a\.json/);
  await storeObjectToDirectory(root, { a: { k: 2 } }, { prune: true });
  assert.deepEqual(readTree(root), { "a/k.json": "2\n" });
});

test("a store does not succeed where a file that it cannot write would change the value", async () => {
  for (const lines of ["", '"a"\n"b"\n"c"\n']) {
    const files = { ".dirobj": `dirobj 1 array\n${lines}`, "a.json": "1", "b.yaml": "2", "c.json": "3", "x.md": "" };
    const root = writeTree(files);
    await failure(storeObjectToDirectory(root, load(root)), "STALE", /^b\.yaml: .*an item/);
    assert.deepEqual(readTree(root), files);
  }
  const nested = writeTree({ ".dirobj": "dirobj 1 array\n", "0.json": "1", "1/k.yaml": "1" });
  await failure(storeObjectToDirectory(nested, [1]), "STALE", /^1\/k\.yaml: /);
  const root = writeTree({ "db.yaml": "1", "logo.png": "" });
  await failure(storeObjectToDirectory(root, { db: 2 }, { strict: true }), "STALE", /^db\.yaml: /);
  assert.deepEqual((await storeObjectToDirectory(root, { logo: 2 }, { strict: true, ...quiet })).created, [
    "logo.json",
  ]);
});

test("an array takes over a root only if that holds its items, whatever they are named by", async () => {
  const byId = Handlers.arrayToDirectory({ keyProperty: "id", handlers: [Handlers.jsonFile()] });
  await failure(byId.storeValue("", writeTree({ "package.json": "{}" }), [{ id: "a" }]), "STALE");
  await failure(storeObjectToDirectory(writeTree({ "2023.json": "1", "2024.json": "1" }), [1]), "STALE");
  const root = writeTree({ "0.json": "1", "1.json": "1" });
  await storeObjectToDirectory(root, [2]);
  assert.deepEqual(load(root), [2]);
});

test("an array that ends in holes is refused, and not shortened", async () => {
  const holed = Object.assign([1], { length: 3 });
  await failure(storeObjectToDirectory(newPath(), holed), "VALUE", /^\/2: .*hole/);
  await failure(editDirectory(writeTree({ "a.json": "[1]" }), (c) => c.a.length = 3), "VALUE", /^\/a\/2: /);
});

test("a prune never reaches into a submodule or node_modules, and a deletion by name does", async () => {
  const theirs = {
    "lib/sub/.git": "gitdir: x",
    "lib/sub/a.json": "1",
    "lib/sub/b.json": "1",
    "node_modules/p/a.json": "1",
  };
  const root = writeTree({ ...theirs, "lib/own.json": "1" });
  const { messages, onWarning } = newWarnings();
  await storeObjectToDirectory(root, { k: 1, lib: { sub: { a: 1 } } }, { prune: true, onWarning });
  await editDirectory(root, () => ({ k: 2 }), { onWarning });
  assert.deepEqual(visibleFiles(root), ["k.json", ...Object.keys(theirs).slice(1)]);
  assert.deepEqual(messages.map((message) => /^(\S+): .*left alone/.exec(message)[1]).sort(), [
    "lib/sub",
    "lib/sub/b.json",
    "node_modules",
    "node_modules",
  ]);
  await editDirectory(root, (c) => delete c.lib.sub.b);
  assert(!fs.existsSync(join(root, "lib/sub/b.json")));
});

test(
  "a private value stays private under another key, parent or form",
  { skip: isWindows && "Windows has no modes" },
  async () => {
    const newTree = () => {
      const root = writeTree({ "token.txt": "s3cret", "sub/n.json": "1" });
      return fs.chmodSync(join(root, "token.txt"), 0o600), root;
    };
    const [renamed, moved, stored, grown] = [newTree(), newTree(), newTree(), newTree()];
    await editDirectory(renamed, ({ token, sub }) => ({ secret: token, sub }));
    await editDirectory(moved, ({ token, sub }) => ({ sub: { ...sub, token } }));
    await storeObjectToDirectory(stored, { secret: "s3cret" }, { prune: true });
    await storeObjectToDirectory(grown, { token: { value: "s3cret" } }, [Handlers.auto({ depth: 2 })], { prune: true });
    assert.deepEqual(
      [
        modeOf(renamed, "secret.txt"),
        modeOf(moved, "sub/token.txt"),
        modeOf(stored, "secret.txt"),
        modeOf(grown, "token"),
      ],
      [0o600, 0o600, 0o600, 0o700],
    );
    await storeObjectToDirectory(grown, { token: 1 });
    assert.equal(modeOf(grown, "token.json"), 0o600);
  },
);

test("a hard link stays one, unless that would change another key", async () => {
  const [root, outside] = [writeTree({ "a.json": "1", "b.json": "1" }), newPath("a.json")];
  fs.linkSync(join(root, "a.json"), outside);
  fs.linkSync(join(root, "b.json"), join(root, "c.json"));
  const { codes, onWarning } = newWarnings();
  await editDirectory(root, (c) => c.a = c.b = 2, { onWarning });
  assert.deepEqual([load(root), readText(outside), codes], [{ a: 2, b: 2, c: 1 }, "2", ["ACCESS"]]);
});

test("a read-only file is updated and stays read-only, durably and in place too", async () => {
  const root = newPath();
  for (const [a, options] of [{ mode: 0o444, durable: true }, {}, { inPlace: true, durable: true }].entries()) {
    await storeObjectToDirectory(root, { a }, options);
    assert.deepEqual([readTree(root), modeOf(root, "a.json")], [{ "a.json": `${a}\n` }, 0o444]);
  }
});

const CONTENTS = {
  ".json": ['{"a": 1, "b": [1, 2]}', "[3]"],
  ".yaml": ["# note\na: 1\n", "# nothing yet\n"],
  ".toml": ["a = 1 # note\n"],
  ".txt": ["words\n"],
  ".csv": ["a,b\n1,2\n"],
  ".md": ["# skipped"],
  ".png": ["skipped"],
  ".json~": ["litter"],
};
const stems = fc.constantFrom("a", "b", "0", "1", "node_modules");
const kinds = fc.constantFrom(...Object.entries(CONTENTS).flatMap(([end, texts]) => texts.map((text) => [end, text])));
const handWritten = fc.tuple(
  fc.array(fc.tuple(fc.array(stems, { minLength: 1, maxLength: 3 }), kinds), { minLength: 1, maxLength: 10 }),
  fc.subarray(["", "a/", "b/a/"], { maxLength: 1 }),
).map(([files, arrays]) =>
  Object.fromEntries([
    ...files.map(([names, [end, text]]) => [names.join("/") + end, text]),
    ...arrays.map((directory) => [`${directory}.dirobj`, "dirobj 1 array\n"]),
  ])
);

test("on any hand-written tree, a write fails and changes nothing, or changes only what it reports", async () => {
  const outcomes = new Set();
  const ways = fc.constantFrom("edit", "whole", "store", "prune");
  await fc.assert(
    fc.asyncProperty(handWritten, fc.array(steps, { maxLength: 3 }), ways, async (files, edits, way) => {
      const root = writeTree(files);
      const change = (value) => (edits.forEach((step) => applyStep(value, step)), value);
      const intended = change(load(root, quiet));
      let report;
      try {
        report = way === "store" || way === "prune"
          ? storeObjectToDirectorySync(root, intended, { prune: way === "prune", ...quiet })
          : await editDirectory(root, way === "edit" ? change : () => intended, quiet);
      } catch (error) {
        assert.equal(error.name, "DirobjError", error.stack);
        outcomes.add(error.code);
        return assert.deepEqual(readTree(root), Object.fromEntries(Object.entries(files).sort()));
      }
      outcomes.add(way);
      const touched = new Set([...report.created, ...report.updated, ...report.removed]);
      const others = (tree) =>
        Object.entries(tree).filter(([path]) => !touched.has(path) && !path.endsWith("/")).sort();
      assert.deepEqual(others(readTree(root)), others(files));
      assert.deepEqual([...touched].filter((path) => /\.(?:md|png|json~)$/.test(path) && path in files), []);
      assert.deepEqual(listTree(root).filter((path) => path.includes(".dirobj-")), []);
      if (way === "edit" && report.stale.length === 0) assert.deepEqual(load(root, quiet), intended);
    }),
    seeded(400),
  );
  assert.deepEqual(["edit", "whole", "store", "prune", "CLASH", "STALE"].filter((each) => !outcomes.has(each)), []);
});

test("under an array, what splice takes out or a list further down gives is not the new root", async () => {
  const root = newPath();
  await storeObjectToDirectory(root, [{ tags: ["x", "y"] }, "a", "a"]);
  for (const slip of [(c) => c.splice(5), (c) => c.splice(1, 1, "z"), (c) => c[0].tags.filter(Boolean)]) {
    await failure(editDirectory(root, slip), "INVALID_ARGUMENT");
  }
  await editDirectory(root, (c) => c[0].tags = c[0].tags.slice(1));
  await editDirectory(root, (c) => c.slice(0, 2));
  assert.deepEqual(load(root), [{ tags: ["y"] }, "a"]);
});

test("a copy of the changed argument may drop keys and add others", async () => {
  const root = writeTree({ "a.json": "1", "b.json": "2" });
  await editDirectory(root, (c) => (c.a = 5, { a: c.a, z: 1 }));
  assert.deepEqual(load(root), { a: 5, z: 1 });
});

test("a whole value that would empty a directory of a submodule is refused", async () => {
  const root = writeTree({ "sub/.git": "gitdir: x", "sub/dir/a.json": "1" });
  for (const sub of [[1], { dir: 5 }]) {
    await failure(editDirectory(root, () => ({ sub })), "STALE", /^sub\/dir: belongs/);
  }
});

test(
  "a public file that comes as a private one goes is a warning",
  { skip: isWindows && "Windows has no modes" },
  async () => {
    const root = writeTree({ "creds.json": '{"k": 1}' });
    fs.chmodSync(join(root, "creds.json"), 0o600);
    const { messages, onWarning } = newWarnings();
    await storeObjectToDirectory(root, { auth: { k: 2 } }, { prune: true, onWarning, mode: 0o644 });
    assert.match(messages.join(), /^creds\.json: was private.*auth\.json/);
  },
);

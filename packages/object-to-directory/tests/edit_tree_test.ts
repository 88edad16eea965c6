// What an edit does to files and directories.
import { Loaders } from "@dirobj/directory-to-object";
import { Handlers, storeObjectToDirectory } from "@dirobj/object-to-directory";
import { editDirectory } from "@dirobj/object-to-directory/edit";
import fc from "fast-check";
import assert from "node:assert/strict";
import { chmodSync, rmSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { z } from "zod";
import { containers } from "../../../tests/support/values.ts";
import {
  assertSameJson,
  brief,
  failure,
  isWindows,
  link,
  listTree,
  load,
  modeOf,
  newPath,
  readText,
  readTree,
  seeded,
  stamps,
  writeTree,
} from "./support.ts";

test("an edit that changes nothing, or is a dry run, touches no file", async () => {
  const root = writeTree({ "a.yaml": "k:   1 # c", "sub/b.csv": "k\r\n1" });
  const before = stamps(root);
  assert.deepEqual(brief(await editDirectory(root, (value) => structuredClone(value))), {
    unchanged: ["a.yaml", "sub/b.csv"],
  });
  const changes = [];
  const onChange = ({ path, before, after }) =>
    changes.push([path, ...[before, after].map((bytes) => bytes && new TextDecoder().decode(bytes))]);
  const report = await editDirectory(root, () => Promise.resolve({ a: { k: 2 } }), { dryRun: true, onChange });
  assert.deepEqual(brief(report), { updated: ["a.yaml"], removed: ["sub/b.csv"] });
  assert.deepEqual(changes, [["a.yaml", "k:   1 # c", "k:   2 # c"], ["sub/b.csv", "k\r\n1", undefined]]);
  assert.deepEqual(stamps(root), before);
});

test("a new key becomes a file in the format of its siblings, if that can hold it", async () => {
  const root = writeTree({ "a.yml": "1", "t/a.toml": "", "t/b.txt": "", "u/": "" });
  await editDirectory(root, (value) => {
    Object.assign(value, { v: "text", w: { k: 1 }, x: new Uint8Array(1) });
    Object.assign(value.t, { c: { k: 1 }, d: "text", e: [null] });
    value.u.k = 1;
  });
  assert.deepEqual(listTree(root), [
    ".dirobj",
    "a.yml",
    "t/a.toml",
    "t/b.txt",
    "t/c.toml",
    "t/d.txt",
    "t/e.json",
    "u/k.yml",
    "v.yml",
    "w.yml",
    "x.bin",
  ]);
});

test("a new key keeps its place in the order, unless keepOrder is off", async () => {
  for (const [keepOrder, keys] of [[undefined, ["m", "a"]], [false, ["a", "m"]]]) {
    const root = writeTree({ "m.json": "1" });
    await editDirectory(root, (value) => void (value.a = 1), { keepOrder });
    assert.deepEqual(Object.keys(load(root)), keys);
  }
});

test("a deleted key takes its files with it, and only those", async () => {
  const root = writeTree({ "a.yaml": "1", "b/c.toml": "", "d/e.json": "1", "d/NOTES.md": "mine", "f.txt": "x" });
  await editDirectory(root, () => ({ f: { now: "an object" } }));
  assert.deepEqual([listTree(root), load(root)], [[".dirobj", "d/NOTES.md", "f.yaml"], { f: { now: "an object" } }]);
});

test("a renamed key takes its files along, as they are", async () => {
  const root = writeTree({ "a.yaml": "x: 1 # c\n", "b/c.toml": "# d\n" });
  await editDirectory(root, ({ a, b }) => ({ e: a, f: b }));
  assert.deepEqual(readTree(root), { "e.yaml": "x: 1 # c\n", "f/c.toml": "# d\n" });
});

test("what is private stays so under a new name", { skip: isWindows && "Windows has no modes" }, async () => {
  const root = writeTree({ "a/k.json": "1", ".real.json": "[1]", "b.json": link(".real.json") });
  chmodSync(join(root, "a"), 0o700);
  chmodSync(join(root, ".real.json"), 0o600);
  await editDirectory(root, ({ a, b }) => ({ c: a, d: b }));
  assert.deepEqual([modeOf(root, "c"), modeOf(root, "d.json")], [0o700, 0o600]);
});

test("inserting into an array directory renames no other item", async () => {
  const root = newPath();
  await storeObjectToDirectory(root, [{ n: 1 }, { n: 2 }, { n: 3 }]);
  const report = await editDirectory(root, (items) => void items.splice(1, 0, { n: 9 }));
  assert.deepEqual(brief(report), {
    created: ["1~2.json"],
    updated: [".dirobj"],
    unchanged: ["0.json", "1.json", "2.json"],
  });
  assert.deepEqual(brief(await editDirectory(root, (items) => void items.shift())).removed, ["0.json"]);
  assert.deepEqual(load(root), [{ n: 9 }, { n: 2 }, { n: 3 }]);
});

test("a root that is kept in one file is patched there", async () => {
  const root = newPath();
  await storeObjectToDirectory(
    root,
    Object.fromEntries(Array.from({ length: 2000 }, (_, index) => [`k${index}`, index])),
  );
  assert.deepEqual(brief(await editDirectory(root, (value) => void (value.k5 = value.extra = -1))), {
    updated: ["values.json"],
    unchanged: [".dirobj"],
  });
});

test("any stored value can be edited into any other", async () => {
  await fc.assert(
    fc.asyncProperty(containers, containers, fc.constantFrom(1, Infinity), async (first, second, depth) => {
      const root = newPath();
      await storeObjectToDirectory(root, first, [Handlers.auto({ depth })]);
      await editDirectory(root, () => second, { bigIntegers: "number", prune: true });
      assertSameJson(load(root), second);
    }),
    seeded(150),
  );
});

test("a change by somebody else fails the edit, by name, and nothing is written", async () => {
  const meddlers = [
    [(root) => writeTree({ "b.json": "7" }, root), "b"],
    [(root) => rmSync(join(root, "b.json")), "b"],
    [(root) => writeTree({ "c.json": "7" }, root), "c"],
  ];
  for (const [meddle, name] of meddlers) {
    const root = writeTree({ "a.json": "1", "b.json": "1" });
    let theirs;
    const edit = (value) => void (meddle(root), theirs = readTree(root), value.a = value.c = 2);
    await failure(editDirectory(root, edit), "CONFLICT", new RegExp(`^${name}\\.json: `));
    assert.deepEqual(readTree(root), theirs);
  }
});

test("a schema, or a format, refuses the new value before anything is written", async () => {
  const files = { "db.toml": "# c\nport = 1\n", "a.json": "1" };
  const root = writeTree(files);
  const schema = z.object({ db: z.object({ port: z.number() }) });
  await failure(
    editDirectory(root, (value) => void (value.db.port = "x"), { schema }),
    "SCHEMA",
    /^db\.toml:2:8: \/db\/port/,
  );
  await failure(
    editDirectory(root, (value) => void (value.a = value.db.port = null)),
    "VALUE",
    /^\/db\/port: TOML cannot hold null/,
  );
  assert.deepEqual(readTree(root), files);
});

test("a link inside the tree is edited at its target, but never one outside or one that two keys share", async () => {
  const mount = writeTree({ "..g1/a.json": "1", "a.json": link("..g1/a.json") });
  await editDirectory(mount, () => ({ a: 2 }));
  assert.deepEqual(readTree(mount), { "..g1/a.json": "2", "a.json": link("..g1/a.json") });
  await failure(
    editDirectory(writeTree({ "a.json": "1", "b.json": link("a.json") }), () => ({ a: 2, b: 1 })),
    "PATCH",
    /^\/b: /,
  );
  const outward = writeTree({ "a.json": link(join(mount, "a.json")) });
  await failure(editDirectory(outward, () => ({ a: 3 }), { includeSymlinks: true }), "LINK");
  assert.equal(readText(mount, "a.json"), "2");
});

test("a custom loader's file is written by the layout's handler, or is a clear error", async () => {
  const root = writeTree({ "a.n": "1" });
  const loaders = [Loaders.customFile({ extension: ".n", parser: Number })];
  await failure(editDirectory(root, () => ({ a: 2 }), { loaders }), "UNSUPPORTED", /layout\.file/);
  await failure(editDirectory(root, () => ({ a: 1, b: 2 }), { loaders }), "PATCH", /^\/b: /);
  await editDirectory(root, () => ({ a: 2, b: 3 }), {
    loaders,
    layout: { file: Handlers.customFile({ extension: ".n", serializer: String }) },
  });
  assert.deepEqual(readTree(root), { "a.n": "2", "b.n": "3" });
});

test("what an arrow function returns by accident never replaces the tree", async () => {
  const root = writeTree({ "a.json": '[{"x": 1}, {"y": 1}]', "b.json": "1" });
  await editDirectory(root, (value) => value.b = 2);
  await editDirectory(root, (value) => value.b = { c: 3 });
  await editDirectory(root, (value) => value.a.pop());
  assert.deepEqual(load(root), { a: [{ x: 1 }], b: { c: 3 } });
});

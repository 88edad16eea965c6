import { Handlers, storeObjectToDirectory } from "@dirobj/object-to-directory";
import assert from "node:assert/strict";
import { chmodSync, existsSync } from "node:fs";
import { dirname, join } from "node:path";
import process from "node:process";
import { test } from "node:test";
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
  newWarnings,
  readText,
  readTree,
  stamps,
  testEachWay,
  visibleFiles,
  writeTree,
} from "./support.ts";

const everyLevel = [Handlers.auto({ depth: Infinity })];

testEachWay("a second store touches only what changed", async (store) => {
  const root = newPath();
  assert.deepEqual(brief(await store(root, { a: 1, b: "x" })), { created: ["a.json", "b.txt"] });
  const before = stamps(root);
  assert.deepEqual(brief(await store(root, { a: 1, b: "x" })), { unchanged: ["a.json", "b.txt"] });
  assert.deepEqual(stamps(root), before);
  assert.deepEqual(brief(await store(root, { a: 2, b: "x" })), { updated: ["a.json"], unchanged: ["b.txt"] });
  assert.equal(stamps(root)[2], before[2]);
});

testEachWay("a file that a person saved in another layout is left alone", async (store) => {
  const root = writeTree({ "a.json": '\ufeff{ "k":[1,\r\n2] }', "b.txt": "x\r\n" });
  assert.deepEqual(brief(await store(root, { a: { k: [1, 2] }, b: "x" })), { unchanged: ["a.json", "b.txt"] });
});

testEachWay("old keys are stale until pruned, and what is not the store's stays", async (store) => {
  const root = writeTree({ ".git/config.json": "{}", "NOTES.md": "mine", "keep/a.json": "1" });
  const options = { ignore: "/keep" };
  await store(root, { fig: 1, yam: "s" }, options);
  const { codes, onWarning } = newWarnings();
  const stale = await store(root, { yam: { n: 2 } }, { ...options, onWarning });
  assert.deepEqual([brief(stale), codes], [{ created: ["yam.json"], removed: ["yam.txt"], stale: ["fig.json"] }, [
    "STALE",
  ]]);
  await store(root, { yam: { n: 2 } }, { ...options, prune: true });
  assert.deepEqual(listTree(root), [".git/config.json", "NOTES.md", "keep/a.json", "yam.json"]);
  assert.deepEqual(load(root, options), { yam: { n: 2 } });
});

testEachWay("a pruned directory that holds somebody's file stays, but its key goes", async (store) => {
  const root = writeTree({ "old/a.json": "1", "old/NOTES.md": "mine" });
  await store(root, { b: 1 }, { prune: true });
  assert.deepEqual([visibleFiles(root), load(root)], [["b.json", "old/NOTES.md"], { b: 1 }]);
  await store(root, { old: {} }, { prune: true });
  assert.deepEqual(load(root), { old: {} });
});

testEachWay("an array directory ends up with exactly its items", async (store) => {
  const root = newPath();
  await store(root, [1, "two", [3]], everyLevel);
  await store(root, ["one"], everyLevel);
  assert.deepEqual([visibleFiles(root), load(root)], [["0.json"], ["one"]]);
});

testEachWay("an array replaces a directory of other files only with prune", async (store) => {
  const root = writeTree({ "package.json": "{}" });
  await failure(store(root, [1]), "STALE", /^package\.json: .*"prune"/);
  await store(root, [1], { prune: true });
  assert.deepEqual(load(root), [1]);
});

testEachWay("storing what was loaded from a hand-made tree changes none of its files", async (store) => {
  const files = { "id.json": "9007199254740993", "page.txt": "a\fb\n" };
  const root = writeTree(files);
  await store(root, load(root, { onWarning() {} }));
  assert.deepEqual(readTree(root), files);
  assert.deepEqual((await store(root, { id: 9007199254740992n, page: "a\fb" })).updated, ["id.json"]);
});

testEachWay("a dry run gives the report and changes nothing", async (store) => {
  const root = writeTree({ "a.json": "1", "b.json": "1" });
  const before = stamps(root);
  const report = await store(root, { a: 2, c: 3 }, { dryRun: true, prune: true });
  assert.deepEqual(stamps(root), before);
  assert.deepEqual(await store(root, { a: 2, c: 3 }, { prune: true }), report);
  const missing = newPath();
  await store(missing, { a: 1 }, { dryRun: true });
  assert(!existsSync(missing));
});

testEachWay("an update keeps a file's mode, in a new form too, unless one is given", async (store) => {
  const root = newPath();
  await store(root, { a: 1, b: "x" }, { mode: 0o666 });
  assert.equal(modeOf(root, "a.json"), 0o666);
  for (const name of ["a.json", "b.txt"]) chmodSync(join(root, name), 0o600);
  await store(root, { a: 2, b: 2 });
  assert.deepEqual([modeOf(root, "a.json"), modeOf(root, "b.json")], [0o600, 0o600]);
}, { skip: isWindows && "Windows has no modes" });

testEachWay("toJSON is honoured, undefined is left out, and bigints and bytes return", async (store) => {
  const root = newPath();
  await store(root, {
    at: new Date(0),
    gone: undefined,
    id: { n: 2n ** 64n + 1n, u: undefined, z: -0 },
    deep: [{ logo: new Uint8Array([1, 2]) }],
  });
  assert.deepEqual(load(root, { bigIntegers: "bigint" }), {
    at: "1970-01-01T00:00:00.000Z",
    id: { n: 2n ** 64n + 1n, z: -0 },
    deep: [{ logo: new Uint8Array([1, 2]) }],
  });
});

testEachWay("what would be lost is an error with the value's path, before anything is written", async (store) => {
  const cycle = { k: {} };
  cycle.k.back = cycle;
  const cases = [
    [{ "x/y": [NaN] }, "/a/x%2Fy/0"],
    [{ m: new Map() }, "/a/m"],
    [cycle, "/a/k/back"],
    [[() => {}], "/a/0"],
    [[undefined], "/a/0"],
    [new Date(NaN), "/a"],
  ];
  for (const [a, path] of cases) {
    const root = newPath();
    assert.equal((await failure(store(root, { first: 1, a }), "VALUE")).path, path);
    assert(!existsSync(root));
  }
  await failure(store(newPath(), cycle, everyLevel), "VALUE", /cycle/);
  await failure(store(newPath(), "text"), "VALUE", /only an object or an array/);
});

testEachWay("a value that no handler takes is a warning, or an error under strict", async (store) => {
  const { codes, onWarning } = newWarnings();
  const report = await store(newPath(), { sub: { n: 1, s: "x" } }, [Handlers.textFile()], { onWarning });
  assert.deepEqual([brief(report), codes], [{ created: ["sub/s.txt"], skipped: ["sub/n"] }, ["NO_HANDLER"]]);
  await failure(store(newPath(), { n: 1 }, [], { strict: true }), "NO_HANDLER", /^\/n: /);
});

test("progress is reported, and an abort leaves the old tree", async () => {
  const root = writeTree({ "a.json": "1" });
  const controller = new AbortController();
  const onProgress = ({ phase }) => phase === "write" && controller.abort(new Error("enough"));
  await assert.rejects(
    storeObjectToDirectory(root, { a: 2, b: 3 }, { signal: controller.signal, onProgress }),
    /enough/,
  );
  assert.deepEqual(readTree(root), { "a.json": "1" });
  const seen = [];
  await storeObjectToDirectory(root, { a: 2, b: 3 }, {
    durable: true,
    onProgress: ({ phase, done, total }) => seen.push(`${phase} ${done}/${total}`),
  });
  assert.deepEqual([...new Set(seen)], ["compare 1/1", "write 1/2", "write 2/2"]);
});

test("adding a key renames no file and rewrites no other key's line", async () => {
  const root = newPath();
  await storeObjectToDirectory(root, { tea: 1, zone: 2, area: 3 });
  const lines = readText(root, ".dirobj").split("\n");
  const report = await storeObjectToDirectory(root, { TEA: 0, tea: 1, zone: 2, area: 3 });
  assert.deepEqual(brief(report), {
    created: ["TE%41.json"],
    updated: [".dirobj"],
    unchanged: ["area.json", "tea.json", "zone.json"],
  });
  assert.deepEqual(readText(root, ".dirobj").split("\n").filter((line) => line !== '"TE%41"'), lines);
});

test("ordinary keys stay readable, and Windows's characters are escaped on request", async () => {
  const value = { "09:30": 1, "café au lait": 2, nul: 3, "{id}": 4, 水: 5 };
  const names = async (portableNames) =>
    (await storeObjectToDirectory(newPath(), value, { portableNames, dryRun: true })).created.slice(0, 5);
  assert.deepEqual(await names(true), ["09%3A30.json", "café au lait.json", "%6Eul.json", "{id}.json", "水.json"]);
  assert.equal((await names(false))[0], isWindows ? "09%3A30.json" : "09:30.json");
});

test("no path is too long: auto keeps the rest in a file, and other handlers fail before writing", async () => {
  const deep = Array.from({ length: 200 }).reduce((inner) => ({ ["k".repeat(200)]: inner }), 1);
  const root = newPath();
  await failure(
    storeObjectToDirectory(root, deep, [Handlers.jsonFile().whenIsTypeOf("number")]),
    "NAME",
    /longer path/,
  );
  assert(!existsSync(root));
  await storeObjectToDirectory(root, deep, everyLevel);
  assertSameJson(load(root), deep);
});

testEachWay("a tree as deep as the limit allows round-trips, and a deeper one is refused", async (store) => {
  const nested = (levels) => Array.from({ length: levels }).reduce((inner) => ({ d: inner }), "x");
  const root = newPath();
  await store(root, nested(1000), [Handlers.textFile()]);
  assert.equal((await store(root, nested(1000), [Handlers.textFile()])).unchanged.length, 1);
  assertSameJson(load(root), nested(1000));
  await failure(store(newPath(), nested(1001), [Handlers.textFile()]), "LIMIT");
  await failure(store(newPath(), nested(20_000)), "LIMIT");
}, { skip: process.platform !== "linux" && "needs Linux's long paths" });

testEachWay("an encoder's result cannot collide or leave the directory", async (store) => {
  const root = newPath();
  for (
    const name of [
      "..",
      ".",
      "",
      "../x",
      "/tmp/x",
      "a/b",
      "a\\b",
      "a\0",
      ".git",
      ".dirobj-store",
      "k".repeat(300),
      undefined,
    ]
  ) {
    await failure(store(root, { a: { b: 1 } }, everyLevel, { propertyNameEncoder: () => name }), "NAME");
  }
  await failure(store(root, { a: 1, A: 2 }, { propertyNameEncoder: (key) => key }), "NAME", /is taken/);
  assert.deepEqual(listTree(dirname(root)), []);
});

testEachWay("links in the destination are never written or deleted through", async (store) => {
  const outside = writeTree({ "a.json": "0", "dir/b.json": "0", manifest: "dirobj 1 object\n" });
  const before = [readTree(outside), stamps(outside)];
  const to = (name) => link(join(outside, name));
  const root = writeTree({
    "a.json": to("a.json"),
    sub: to("dir"),
    old: to("dir"),
    "new.json": to("new.json"),
    ".dirobj": to("manifest"),
    "gone/in": to("dir"),
  });
  const value = { sub: { b: 2 }, a: 1, new: 3 };
  await store(root, value, everyLevel, { prune: true, onWarning() {} });
  assertSameJson(load(root), value);
  await failure(store(writeTree({ ".dirobj-store": to("dir") }), value), "LINK");
  assert.deepEqual([readTree(outside), stamps(outside)], before);
});

test("a journal that came with a clone cannot reach outside", async () => {
  const parent = writeTree({ "victim.json": "0" });
  for (const [index, remove] of ["../victim.json", "up/victim.json"].entries()) {
    const journal = JSON.stringify({ version: 1, remove: [remove], put: [] });
    const root = writeTree(
      { ".dirobj-store/abandoned-x/journal": journal, up: link("..") },
      join(parent, `tree${index}`),
    );
    await failure(storeObjectToDirectory(root, { a: 1 }, { onWarning() {} }), "MANIFEST");
  }
  assert.equal(readText(parent, "victim.json"), "0");
});

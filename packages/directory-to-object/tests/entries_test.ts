import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import {
  assertSameJson,
  failure,
  isWindows,
  link,
  load,
  newPath,
  newWarnings,
  testEachWay,
  tool,
  writeTree,
} from "./support.ts";

testEachWay("keys are names less their extensions, decoded, in natural order", async (load) => {
  const value = await load({
    "v2.5.json": "1",
    "a%2Fb.txt": "x",
    "k10.json": "2",
    "k2.JSON": "3",
    "x.json/y.txt": "z",
    "B.json": "4",
  });
  assertSameJson(value, { B: 4, "a/b": "x", k2: 3, k10: 2, "v2.5": 1, "x.json": { y: "z" } });
});

testEachWay("URL characters are ordinary in a root and in names", async (load) => {
  const root = writeTree({ "c#.txt": "1", "why?.txt": "2", "100%.txt": "3" }, newPath("run #2"));
  for (const location of [root, `${root}/`, pathToFileURL(root), pathToFileURL(root).href]) {
    assert.deepEqual(await load(location), { "c#": "1", "why?": "2", "100%": "3" });
  }
}, { skip: isWindows && "Windows refuses such names" });

testEachWay("__proto__ is an own key", async (load) => {
  const value = await load({
    "__proto__/polluted.json": "1",
    "a.yaml": "__proto__: {x: 1}",
    "b.toml": "[__proto__]\nx = 1",
  });
  assert.equal(
    JSON.stringify(value),
    '{"__proto__":{"polluted":1},"a":{"__proto__":{"x":1}},"b":{"__proto__":{"x":1}}}',
  );
  assert.equal({}.polluted ?? {}.x, undefined);
});

testEachWay("litter and hidden entries are never opened, and pass strict", async (load) => {
  const litter = {
    "lamp.json~": "{",
    ".DS_Store": "\0",
    ".#lamp.json": link("nobody@host"),
    "#lamp.json#": "{",
    "Thumbs.db": "",
  };
  const files = { "lamp.json": "1", ...litter, "desktop.ini": "", ".hidden.json": "2" };
  assert.deepEqual(await load(files, { strict: true }), { lamp: 1 });
  assert.deepEqual(await load(files, { strict: true, includeHidden: true }), { lamp: 1, ".hidden": 2 });
});

testEachWay("ignore takes globs at any depth or from the root", async (load) => {
  const files = { "a.json": "1", "old/a.json": "{", "sub/b.draft.json": "{", "sub/old/c.json": "3" };
  assert.deepEqual(await load(files, { ignore: ["/old", "*.draft.json"], strict: true }), {
    a: 1,
    sub: { old: { c: 3 } },
  });
});

testEachWay("a file that no loader takes is skipped, or an error under strict", async (load) => {
  const skipped = [];
  assert.deepEqual(await load({ "README.md": "#", "a.json": "1" }, { onSkip: (path) => skipped.push(path) }), { a: 1 });
  assert.deepEqual(skipped, ["README.md"]);
  await failure(load({ "sub/README.md": "#" }, { strict: true }), "NO_LOADER", /^sub\/README\.md: /);
});

for (const rival of ["oven/", "oven.json"]) {
  testEachWay(`oven.yaml beside ${rival} is a warning that names both`, async (load) => {
    const files = { "oven.yaml": "heat: 180", [rival]: '{"heat": 1}' };
    const { messages, onWarning } = newWarnings();
    assert.deepEqual(await load(files, { onWarning }), { oven: { heat: 180 } });
    assert.deepEqual(messages, [`${rival.replace("/", "")}: has the same key as oven.yaml, which replaces it`]);
    await failure(load(files, { strict: true }), "CLASH", /oven\.yaml/);
  });
}

test("an empty directory does not win even when its name is the later", async () => {
  const { codes, onWarning } = newWarnings();
  assert.deepEqual(await load({ "%6Fven.json": "1", "oven/": "" }, { onWarning }), { oven: 1 });
  assert.deepEqual(codes, ["CLASH"]);
});

testEachWay("one load reports all of its broken files", async (load) => {
  const error = await failure(
    load({ "a.json": "{", "deep/bad.json": '{\n"a": x}', "ok.json": "1", "z.yaml": "a: [" }),
    "PARSE",
  );
  assert.deepEqual(error.errors.map(({ path }) => path), ["a.json", "deep/bad.json", "z.yaml"]);
  assert.deepEqual([error.path, error.errors[1].line, error.errors[1].column], ["a.json", 2, 6]);
  assert.match(error.message, /\ndeep\/bad\.json:2:6: /);
});

testEachWay("a missing root, and a file as the root, are clear errors", async (load) => {
  await failure(load(newPath()), "NOT_FOUND", /cannot read: no such file or directory$/);
  await failure(load(join(writeTree({ "a.json": "1" }), "a.json")), "IO", /not a directory/);
});

testEachWay("a FIFO is never opened", async (load) => {
  const root = writeTree({ "a.json": "1", "via.json": link("pipe.json") });
  tool(root, "mkfifo", "pipe.json");
  assert.deepEqual(await load(root), { a: 1 });
}, { skip: isWindows && "Windows has no FIFOs" });

testEachWay("progress is reported, and an abort ends the load with its reason", async (load) => {
  const files = { "a.json": "1", "b.json": "2", "c/d.json": "3" };
  const seen = [];
  await load(files, { onProgress: ({ phase, done }) => seen.push(`${phase} ${done}`) });
  assert.deepEqual(seen, ["read 1", "read 2", "read 3"]);
  const controller = new AbortController();
  const options = {
    signal: controller.signal,
    concurrency: 1,
    onProgress: () => controller.abort(new Error("enough")),
  };
  await assert.rejects(load(files, options), /enough/);
});

test("bad options are named", async () => {
  for (
    const options of [{ bigIntegers: "big" }, { encoding: "klingon" }, { limits: { files: 1 } }, { concurrency: 0 }, {
      loaders: [1],
    }]
  ) {
    await failure(load({}, options), "INVALID_ARGUMENT", new RegExp(`^${Object.keys(options)[0]}`));
  }
});

test("a .dirobj gives the order; files added by hand follow, and deleted ones are gone", async () => {
  const files = {
    ".dirobj": 'dirobj 1 object\r\n"z"\r\n"gone"\r\n"a"\r\n',
    "a.json": "1",
    "z.json": "2",
    "b.json": "3",
  };
  assertSameJson(await load(files), { z: 2, a: 1, b: 3 });
  assert.deepEqual(await load({ ...files, ".dirobj": files[".dirobj"].replace("object", "array") }), [2, 1, 3]);
});

test("a .dirobj that is newer, conflicted or damaged is a clear error", async () => {
  await failure(load({ ".dirobj": "dirobj 4 object\n" }), "MANIFEST", /version 4.*upgrade/);
  await failure(
    load({ "a/.dirobj": 'dirobj 1 object\n<<<<<<< HEAD\n"a"\n' }),
    "MANIFEST",
    /^a\/\.dirobj:2:1: .*conflict/,
  );
  await failure(load({ ".dirobj": 'dirobj 1 object\n"a" {"colour":1}\n' }), "MANIFEST", /^\.dirobj:2:1/);
});

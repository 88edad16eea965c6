// What a program for @scroogieboy/directory-to-object relies on: through ./compat, and what the main entry point can give too.
import * as main from "@dirobj/directory-to-object";
import * as compat from "@dirobj/directory-to-object/compat";
import { makeFluent } from "@dirobj/directory-to-object/utility";
import assert from "node:assert/strict";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { assertSameJson, failure, latin1, link, newPath, writeTree } from "./support.ts";

const { Loaders } = compat;
const load = (files, loaders, options) =>
  Loaders.directoryAsObject({ loaders }).loadDirectory(pathToFileURL(writeTree(files)), options);

function spy(loadValue = () => "value") {
  const calls = [];
  const loader = {
    name: "spy",
    canLoadValue: ({ name }) => name !== "no",
    computeKey: ({ name }) => name,
    loadValue: (...args) => (calls.push(args), Promise.resolve(loadValue(...args))),
  };
  return { calls, loader };
}

test("compat has all that the four entry points had", () =>
  assert.deepEqual(Object.keys(compat).sort(), [
    "Loaders",
    "defaultLoaders",
    "loadObjectFromDirectory",
    "makeFluent",
    "newFileSystemReader",
    "newLoaderBuilder",
  ]));

test("a bare loader takes every file by its whole name, and only an extension strips", async () => {
  const files = { "notes.md": "1", "b.TXT": "2", "c.txt": "3" };
  assertSameJson(await load(files, [Loaders.jsonFile()]), { "b.TXT": 2, "c.txt": 3, "notes.md": 1 });
  assert.deepEqual(await load({ a: "1" }, [Loaders.binaryFile()]), { a: new Uint8Array([49]) });
  for (
    const loader of [
      Loaders.textFile().when(({ name }) => name[0] === "n"),
      Loaders.textFile().whenPathMatches("/*.md"),
    ]
  ) {
    assert.deepEqual(await load(files, [loader]), { "notes.md": "1" });
  }
  for (const loader of [Loaders.textFile({ extension: ".txt" }), Loaders.textFile().whenExtensionIs(".txt")]) {
    assert.deepEqual(await load(files, [loader]), { c: "3" });
  }
});

test("customFile's predicate replaces the test of the extension", async () => {
  const loader = Loaders.customFile({ extension: ".n", parser: Number, canLoadValue: ({ name }) => name !== "c.n" });
  assert.deepEqual(await load({ "a.n": "1", "b.x": "2", "c.n": "3" }, [loader]), { a: 1, "b.x": 2 });
});

test("loaders have their old names", () => {
  const kinds = ["textFile", "binaryFile", "jsonFile", "customFile", "directoryAsObject", "directoryAsArray"];
  assert.deepEqual(
    kinds.map((kind) => Loaders[kind]({ parser: String, loaders: [] }).name),
    ["Text file", "Binary file", "JSON file", "Custom file", "Directory object", "Directory array"].map((name) =>
      `${name} value loader`
    ),
  );
});

for (const [where, wrap] of [["compat", compat.makeFluent], ["the main entry point", makeFluent]]) {
  test(`in ${where}, a fluent loader of your own is called for any URL, there or not`, async () => {
    const { calls, loader } = spy();
    const fluent = wrap(loader);
    assert.equal(wrap(fluent), fluent);
    for (const url of [new URL("db://host/a"), new URL(`${pathToFileURL(newPath())}/a`)]) {
      const entry = (type) => ({ name: "a", type, url, relativePath: "" });
      const values = [
        await fluent.loadFile(url),
        await fluent.loadDirectory(url),
        await fluent.loadValue(entry("other"), { mine: 1 }),
      ];
      assert.deepEqual([values, calls.at(-1)[1].mine], [["value", "value", "value"], 1]);
      assert.deepEqual(calls.splice(0).map(([entry]) => entry), ["file", "directory", "other"].map(entry));
    }
  });
}

test("loadFile and loadDirectory reject what the loader declines", async () => {
  const fluent = compat.makeFluent(spy().loader);
  await failure(fluent.loadFile(new URL("db:/no")), "NO_LOADER");
  await failure(fluent.loadDirectory(new URL("db:/no")), "NO_LOADER");
});

test("loaders and readers get the caller's options, with nothing added in compat", async () => {
  const seen = [];
  const answer = (result) => (url, options) => (seen.push(options), Promise.resolve(result(url)));
  const reader = {
    name: "spy",
    readTextFromFile: answer(() => "1"),
    readBinaryFromFile: answer(() => new Uint8Array(1)),
    readDirectoryContents: answer(() => ({
      entries: ["a.txt", "b.bin", "c"].map((name) => ({ name, type: "file", url: new URL(`db:/${name}`) })),
    })),
  };
  const { calls, loader } = spy();
  const loaders = (
    builder,
  ) => [builder.textFile({ extension: ".txt" }), builder.binaryFile({ extension: ".bin" }), loader];
  const builder = compat.newLoaderBuilder(reader);
  await builder.directoryAsObject({ loaders: loaders(builder), defaultOptions: { usual: 2 } }).loadDirectory(
    new URL("db:/"),
    { mine: 1 },
  );
  assert.deepEqual([...seen.splice(0), calls.pop()[1]], Array(4).fill({ usual: 2, mine: 1 }));
  await builder.textFile().loadFile(new URL("db:/a"));
  assert.deepEqual(seen.splice(0), [undefined]);

  await main.loadObjectFromDirectory(new URL("db:/"), {
    loaders: loaders(main.Loaders),
    fileSystemReader: reader,
    mine: 1,
  });
  assert.deepEqual([...seen, calls.pop()[1]].map(({ mine }) => mine), [1, 1, 1, 1]);
});

test("a reader that a loader, a call or a listing names serves all below it", async () => {
  const readerOf = (text, more) => ({
    name: text,
    readTextFromFile: () => Promise.resolve(text),
    readDirectoryContents: (url) =>
      Promise.resolve({
        entries: [{ name: "a", type: url.pathname === "/" ? "directory" : "file", url: new URL(`${url}a`) }],
        ...more,
      }),
  });
  const builder = compat.newLoaderBuilder(readerOf("built"));
  const loader = builder.directoryAsObject({ loaders: [builder.textFile()] });
  const textOf = async (loader, fileSystemReader) =>
    (await loader.loadDirectory(new URL("db:/"), { fileSystemReader })).a.a;
  assert.deepEqual([
    await textOf(loader),
    await textOf(loader, readerOf("call")),
    await textOf(loader.withFileSystemReader(readerOf("own")), readerOf("call")),
    await textOf(loader, readerOf("outer", { innerFileSystemReader: readerOf("inner") })),
  ], ["built", "call", "own", "inner"]);
});

test("strict lets two entries share a key, undefined stays, and errors are the parser's or the system's", async () => {
  assert.deepEqual(await load({ "a.json": "1", "a.txt": "2" }, compat.defaultLoaders, { strict: true }), { a: "2" });
  await failure(load({ "a.md": "" }, compat.defaultLoaders, { strict: true }), "NO_LOADER");
  assert.deepEqual(await load({ a: "" }, [Loaders.customFile({ parser() {} })]), { a: undefined });
  await assert.rejects(load({ "sub/a.json": "{" }, compat.defaultLoaders), SyntaxError);
  await assert.rejects(
    compat.loadObjectFromDirectory(newPath()),
    globalThis.Deno?.errors.NotFound ?? { code: "ENOENT" },
  );
});

test("text is exact, no name is decoded or hidden, .dirobj is a file, and indexes are as written", async () => {
  const files = {
    ".dirobj": "dirobj 1 array\n",
    ".hidden": latin1("\xe9"),
    "%41": "\ufeffa\r\n",
    "b10": "",
    "b2": "",
    "x~": "",
  };
  assertSameJson(await load(files, [Loaders.textFile()]), { ...files, ".hidden": "\ufffd" });
  const array = await Loaders.directoryAsArray({ loaders: [Loaders.jsonFile()] }).loadDirectory(
    writeTree({ "01": "1", "20240101": "2", z: "3" }),
  );
  assert.deepEqual(Object.entries(array), [["1", 1], ["20240101", 2], ["20240102", 3]]);
});

test("links are followed unless that is turned off", async () => {
  const files = { "a.txt": "1", "b.txt": link("a.txt"), "c.txt": link("gone") };
  assert.deepEqual(await load(files, compat.defaultLoaders), { a: "1", b: "1" });
  assert.deepEqual(await load(files, compat.defaultLoaders, { includeSymlinks: false }), { a: "1" });
  assert.deepEqual(await load(files, compat.defaultLoaders, { includeSymlinks: true }), { a: "1", b: "1" });
});

test("a link to a directory is followed, but not in a circle", async () => {
  const files = { "a/n.json": "1", "a/b": link("../b"), "b/a": link("../a"), up: link("."), "x.json": link("x.json") };
  assert.deepEqual(await compat.loadObjectFromDirectory(writeTree(files)), { a: { b: {}, n: 1 }, b: { a: { n: 1 } } });
});

test("keys come in the order of localeCompare", async () => {
  const value = await load({ "Bar.txt": "", "apple.txt": "", "cherry.txt": "" }, compat.defaultLoaders);
  assert.deepEqual(Object.keys(value), ["apple", "Bar", "cherry"]);
});

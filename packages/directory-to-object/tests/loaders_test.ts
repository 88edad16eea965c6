import {
  defaultLoaders,
  Loaders,
  loadObjectFromDirectory,
  loadObjectFromDirectorySync,
} from "@dirobj/directory-to-object";
import { newFileSystemReader, newLoaderBuilder } from "@dirobj/directory-to-object/factories";
import { newMemoryReader } from "@dirobj/directory-to-object/readers";
import { makeFluent } from "@dirobj/directory-to-object/utility";
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { failure, link, load, pause, testEachWay, writeTree } from "./support.ts";

const entry = (name, type = "file") => ({ name, type, url: new URL(`file:///${name}`), relativePath: `/${name}` });
const { textFile, jsonFile, binaryFile, customFile, directoryAsArray, directoryAsObject } = Loaders;

test("the default loaders are text and JSON, and are read at each call", async () => {
  const root = writeTree({ "a.txt": "x", "b.json": "1", "c.bin": "\x01", "d.yaml": "1" });
  assert.deepEqual(await loadObjectFromDirectory(root), { a: "x", b: 1 });
  defaultLoaders.push(binaryFile());
  try {
    assert.deepEqual(loadObjectFromDirectorySync(root), { a: "x", b: 1, c: new Uint8Array([1]) });
  } finally {
    defaultLoaders.pop();
  }
});

testEachWay("a condition replaces the default extension, and conditions add up", async (load) => {
  const files = { "a.md": "A", "b.txt": "B", "sub/c.md": "C", "d.tar.gz": "D", "e.md/": "" };
  const keep = (loader) => load(files, { loaders: [loader], ignore: "e.md" });
  assert.deepEqual(await keep(textFile().whenExtensionIs(".md")), { a: "A", sub: { c: "C" } });
  assert.deepEqual(await keep(textFile().whenPathMatches("**/*.md")), { a: "A", sub: { c: "C" } });
  assert.deepEqual(await keep(textFile().whenExtensionIsOneOf([".md", ".tar.gz"]).whenPathMatches("/*")), {
    a: "A",
    d: "D",
    sub: {},
  });
  assert.deepEqual(await keep(textFile().whenPathMatchesEvery(["/sub/*", "**/*.md"])), { sub: { c: "C" } });
  assert.deepEqual(await keep(textFile().whenPathMatchesSome([])), { sub: {} });
  assert.deepEqual(await load({ "e.md/": "" }, { loaders: [textFile().whenPathMatchesEvery([])] }), { "e.md": {} });
});

test("modifiers return new frozen loaders, and stay synchronous while their parts are", async () => {
  const base = textFile({ name: "base" });
  const named = base.withName("other").withKeyComputation((key) => key.toUpperCase());
  assert.deepEqual([base.name, named.name, Object.isFrozen(named)], ["base", "other", true]);
  assert.deepEqual([base.computeKey(entry("a.txt")), named.computeKey(entry("a.txt"))], ["a", "A"]);
  assert.equal(base.when(() => true).canLoadValue(entry("a.x")), true);
  assert.equal(await base.when(() => Promise.resolve(true)).when(() => false).canLoadValue(entry("a.x")), false);
  assert.equal(makeFluent(named), named);
});

test("a custom loader sees entries in context, and can leave one out even under strict", async () => {
  const seen = [];
  const custom = {
    name: "custom",
    canLoadValue: ({ type }) => Promise.resolve(type === "file"),
    computeKey: ({ name }) => name === "skip" ? undefined : name,
    loadValue: (entry, options) => (seen.push(entry.relativePath), textFile().loadValue(entry, options)),
  };
  assert.deepEqual(await load({ "sub/a b": "x\n", skip: "" }, { loaders: [custom], strict: true }), {
    sub: { "a b": "x" },
  });
  assert.deepEqual(seen, ["/sub/a b"]);
});

test("a parser gets the text alone, and may be async", async () => {
  const loader = customFile({
    extension: ".n",
    parser: (...args) => Promise.resolve(args),
    canLoadValue: ({ name }) => name !== "b.n",
  });
  assert.deepEqual(await load({ "a.n": "1\n", "b.n": "2" }, { loaders: [loader] }), { a: ["1\n"] });
});

test("a sync load names the part that is async-only", async () => {
  const root = writeTree({ "a.txt": "1" });
  const cases = [
    [{ loaders: [customFile({ name: "slow", parser: () => Promise.resolve(1) })] }, /parser of the loader "slow"/],
    [{ loaders: [textFile().when(() => Promise.resolve(true))] }, /a condition/],
    [{ loaders: [{ ...textFile(), name: "mine" }] }, /the loader "mine"/],
    [{ fileSystemReader: { ...newFileSystemReader(), name: "mine" } }, /the reader "mine"/],
  ];
  for (const [options, pattern] of cases) {
    await failure(() => loadObjectFromDirectorySync(root, options), "ASYNC_ONLY", pattern);
  }
});

test("directoryAsArray reads integers as indexes, and zero-padded names as an order", async () => {
  const asArray = (files, ...more) =>
    directoryAsArray({ loaders: [jsonFile(), ...more] }).loadDirectory(writeTree(files));
  const sparse = await asArray({ "0.json": "1", "42.json": "2", "99.json": "3", "extra.json": "4" });
  assert.deepEqual(Object.entries(sparse), [["0", 1], ["42", 2], ["99", 3], ["100", 4]]);
  assert.deepEqual(await asArray({ "01.json": "1", "03.json": "2", "10.json": "3" }), [1, 2, 3]);
  assert.deepEqual(await asArray({ "0/a.json": "1" }), [[1]]);
  assert.deepEqual(await asArray({ "0/a.json": "1" }, directoryAsObject({ loaders: [jsonFile()] })), [{ a: 1 }]);
  await failure(asArray({ "20240101.json": "1" }), "NAME", /too large for an array index/);
});

test("a call's options override defaultOptions one by one", async () => {
  const root = writeTree({ "a.json": "{}", "b.md": "" });
  const loader = directoryAsObject({
    loaders: new Set([jsonFile()]),
    defaultOptions: { strict: true, propertyNameDecoder: (name) => `${name}!` },
  });
  await failure(loader.loadDirectory(root), "NO_LOADER");
  assert.deepEqual(await loader.loadDirectory(root, { strict: false }), { "a!": {} });
});

testEachWay("URLs are embedded in directories and in objects", async (load) => {
  const root = writeTree({ "sub/a#.json": "{}", "list.json": "[]" });
  const { list, sub } = await load(root, { embedDirectoryUrlAs: "dir", embedFileUrlAs: "file" });
  assert.deepEqual([list, fileURLToPath(sub.dir), fileURLToPath(sub["a#"].file)], [
    [],
    join(root, "sub"),
    join(root, "sub/a#.json"),
  ]);
});

testEachWay("merge functions get exactly two arguments", async (load) => {
  const files = { "a.json": "[1]", "a.yaml": "[2]", "o.json": '{"x": 1}', "o/y.json": "2" };
  const value = await load(files, {
    arrayMergeFunction: (...args) => args,
    objectMergeFunction: (...args) => ({ args }),
  });
  assert.deepEqual(value, { a: [[1], [2]], o: { args: [{ y: 2 }, { x: 1 }] } });
});

test("withFileSystemReader wins over the call's reader, and the call's over the builder's", async () => {
  const [own, call, built] = ["own", "call", "built"].map((text) => newMemoryReader({ "d/a.txt": text }));
  const builder = newLoaderBuilder(built);
  const loader = builder.directoryAsObject({ loaders: builder.defaults() });
  assert.deepEqual(await loader.loadDirectory("/d"), { a: "built" });
  assert.deepEqual(await loader.loadDirectory("/d", { fileSystemReader: call }), { a: "call" });
  assert.deepEqual(await loader.withFileSystemReader(own).loadDirectory("/d", { fileSystemReader: call }), {
    a: "own",
  });
});

test("an inner reader serves everything below, and dispose is called on success and on failure", async () => {
  for (const text of ["1", "{"]) {
    let disposals = 0;
    const inner = newMemoryReader({ "sub/a.json": text });
    const readDirectoryContents = async (url) => ({
      ...await inner.readDirectoryContents(url),
      innerFileSystemReader: inner,
      dispose: () => void disposals++,
    });
    const result = await load(new URL("memory:/"), { fileSystemReader: { name: "outer", readDirectoryContents } })
      .catch((error) => error.code);
    assert.deepEqual([result, disposals], [text === "1" ? { sub: { a: 1 } } : "PARSE", 1]);
  }
});

test("a reader that waits is read concurrently, under one cap for the tree, in the same order", async () => {
  const paths = Array.from({ length: 60 }, (_, index) => `d${index % 6}/e${index % 12}/f${index}.json`);
  const memory = newMemoryReader(Object.fromEntries(paths.map((path, index) => [path, String(index)])));
  let [running, most, calls] = [0, 0, 0];
  const slowly = (method) => async (url) => {
    most = Math.max(most, ++running);
    await pause(calls++ % 4);
    return await memory[method](url).finally(() => running--);
  };
  const fileSystemReader = {
    name: "slow",
    readTextFromFile: slowly("readTextFromFile"),
    readDirectoryContents: slowly("readDirectoryContents"),
  };
  const value = await load(new URL("memory:/"), { fileSystemReader, concurrency: 7 });
  assert.equal(most, 7);
  assert.equal(JSON.stringify(value), JSON.stringify(await load("/", { fileSystemReader: memory })));
});

test("a builder's reader serves its loaders inside a directory on disk", async () => {
  const builder = newLoaderBuilder({ ...newFileSystemReader(), readTextFromFile: () => Promise.resolve("decrypted") });
  const loaders = [builder.textFile({ extension: ".enc" }), textFile()];
  assert.deepEqual(await load({ "sub/a.enc": "x", "b.txt": "y" }, { loaders }), { b: "y", sub: { a: "decrypted" } });
});

test("a reader that wraps ours follows links inside the root, and names a cycle", async () => {
  const options = { fileSystemReader: { ...newFileSystemReader() } };
  assert.deepEqual(await load({ "a/b.txt": "1", "c/b.txt": link("../a/b.txt") }, options), {
    a: { b: "1" },
    c: { b: "1" },
  });
  await failure(
    load({ "p/q/up": link("../../p") }, { ...options, includeSymlinks: true }),
    "LINK",
    /p\/q\/up: .*cycle/,
  );
});

test("a load can be aborted although its reader never really waits", async () => {
  const readDirectoryContents = (url) =>
    Promise.resolve({ entries: ["a", "b"].map((name) => ({ name, type: "directory", url })) });
  const options = {
    fileSystemReader: { name: "endless", readDirectoryContents },
    concurrency: 1,
    signal: AbortSignal.timeout(1),
  };
  await assert.rejects(load(new URL("endless:/"), { ...options, limits: { depth: Infinity } }), {
    name: "TimeoutError",
  });
});

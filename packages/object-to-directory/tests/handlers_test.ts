import { Handlers, storeObjectToDirectory, storeObjectToDirectorySync } from "@dirobj/object-to-directory";
import { DefaultHandlerBuilder } from "@dirobj/object-to-directory/factories";
import { decodePathElement, encodePathElement, makeFluent } from "@dirobj/object-to-directory/utility";
import { newMemoryWriter } from "@dirobj/object-to-directory/writers";
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { assertSameJson, failure, load, newPath, readTree, visibleFiles, writeTree } from "./support.ts";

const url = new URL("file:///x");

async function stored(value, handlers, options) {
  const root = newPath();
  await storeObjectToDirectory(root, value, handlers, options);
  return root;
}

test("file handlers write what they are given, and are asked in order", async () => {
  const handlers = [
    Handlers.textFile({ extension: ".md" }).whenPathMatches("/d"),
    Handlers.textFile(),
    Handlers.binaryFile(),
    Handlers.customFile({
      extension: ".n",
      serializer: (...args) => Promise.resolve(`${args}`),
      canStoreValue: (path) => path === "/e",
    }),
    Handlers.jsonFile({ compact: true }).whenIsArray(),
    Handlers.jsonFile(),
  ];
  const view = new DataView(new TextEncoder().encode("_hi_").buffer, 1, 2);
  const { ".dirobj": _, ...files } = readTree(
    await stored({ a: "x", b: view, c: [1, 2], d: "y", e: 5, f: { k: 1 } }, handlers),
  );
  assert.deepEqual(files, {
    "a.txt": "x",
    "b.bin": "hi",
    "c.json": "[1,2]",
    "d.md": "y",
    "e.n": "5",
    "f.json": '{\n  "k": 1\n}',
  });
});

test("conditions add up, on new frozen handlers", () => {
  const json = Handlers.jsonFile();
  const takes = (handler, ...values) => values.map((value) => handler.canStoreValue("/a/.b", url, value));
  assert.deepEqual(takes(json.whenIsObject(), {}, [], null), [true, false, false]);
  assert.deepEqual(takes(json.whenIsTypeOf("number").when((_, __, value) => value > 1), 1, 2, "3"), [
    false,
    true,
    false,
  ]);
  assert.deepEqual(takes(json.whenIsInstanceOf(Date), new Date(), {}), [true, false]);
  const byPath = [
    json.whenPathMatches("/a/*"),
    json.whenPathMatchesEvery([]),
    json.whenPathMatchesSome([]),
    json.whenPathMatchesEvery(["/{a,b}/*", "/*"]),
  ];
  assert.deepEqual(byPath.flatMap((handler) => takes(handler, 1)), [true, true, false, false]);
  assert.deepEqual([json.withName("n").name, json.name, Object.isFrozen(json), makeFluent(json) === json], [
    "n",
    "JSON file",
    true,
    true,
  ]);
});

test("arrayToDirectory keeps order, holes and items with equal keys", async () => {
  const handlers = [Handlers.jsonFile()];
  const crew = [{ id: "z" }, { id: "a/b" }, { id: "z", n: 2 }, { id: "Z" }];
  const root = await stored({ crew }, [Handlers.arrayToDirectory({ keyProperty: "id", handlers })]);
  assertSameJson(load(root), { crew });
  assert.deepEqual(visibleFiles(root), ["crew/Z~3.json", "crew/a%2Fb.json", "crew/z.json", "crew/z~2.json"]);
  const sparse = Object.assign([], { 0: 1, 3: 2 });
  assert.deepEqual(load(await stored({ sparse }, [Handlers.arrayToDirectory({ handlers })])), { sparse });
  await assert.rejects(stored({ crew: [{}] }, [Handlers.arrayToDirectory({ keyProperty: "id", handlers })]), TypeError);
});

test("nested handler lists do not inherit, and defaultOptions yield to the call's", async () => {
  const inner = Handlers.objectToDirectory({ handlers: [Handlers.textFile()], defaultOptions: { strict: true } });
  await failure(stored({ sub: { n: 1 } }, [inner, Handlers.jsonFile()]), "NO_HANDLER");
  assert.deepEqual(visibleFiles(await stored({ sub: { n: 1, s: "" } }, [inner], { strict: false, onWarning() {} })), [
    "sub/s.txt",
  ]);
});

test("a handler of one's own gets the path, and a URL whose directory exists", async () => {
  const own = {
    name: "own",
    canStoreValue: (path) => path === "/paths/%2Fpets",
    storeValue: (path, destination, value) =>
      Promise.resolve(writeFileSync(`${fileURLToPath(destination)}.own`, `${path} ${value}`)),
  };
  assert.deepEqual(readTree(await stored({ paths: { "/pets": 1 } }, [own])), {
    "paths/%2Fpets.own": "/paths/%2Fpets 1",
  });
  await failure(
    () => storeObjectToDirectorySync(newPath(), { paths: { "/pets": 1 } }, [own]),
    "ASYNC_ONLY",
    /the handler "own"/,
  );
});

test("any handler's storeValue can be called directly", async () => {
  const root = writeTree({});
  await Handlers.textFile().storeValue("/a", pathToFileURL(join(root, "a#")), "x");
  await Handlers.objectToDirectory({ handlers: [Handlers.jsonFile().whenPathMatches("/b/c")] }).storeValue(
    "/b",
    join(root, "b"),
    { c: 1 },
  );
  assert.deepEqual(readTree(root), { "a#.txt": "x", "b/c.json": "1" });
});

test("a builder's own writers get every directory and file", async () => {
  const calls = [];
  const note = (url, ...rest) =>
    Promise.resolve(void calls.push([url.href, ...rest.filter((part) => typeof part === "string")]));
  const builder = new DefaultHandlerBuilder({ name: "w", writeTextToFile: note, writeBinaryToFile: note }, {
    name: "c",
    createDirectory: note,
  });
  await storeObjectToDirectory(new URL("bucket://site/root"), { sub: { a: "x" } }, [builder.textFile()]);
  assert.deepEqual(calls, [["bucket://site/root"], ["bucket://site/root/sub"], ["bucket://site/root/sub/a.txt", "x"]]);
});

test("path elements escape % and / and nothing else", () => {
  assert.equal(encodePathElement("a/b%2F: ?"), "a%2Fb%252F: ?");
  assert.equal(decodePathElement("a%2Fb%252F%41"), "a/b%2F%41");
});

test("a builder's writers serve a list that holds a handler of one's own too", async () => {
  const writer = newMemoryWriter();
  const own = { name: "own", canStoreValue: () => false, storeValue() {} };
  const handlers = [
    own,
    new DefaultHandlerBuilder(writer).textFile(),
    new DefaultHandlerBuilder(writer).jsonFile().whenIsArray(),
  ];
  await storeObjectToDirectory(new URL("memory:/"), { a: [], s: { b: "y" } }, handlers);
  assert.deepEqual([...writer.files], [["a.json", "[]"], ["s/b.txt", "y"]]);
});

test("a handler of one's own gets the same URL each time", async () => {
  const own = { name: "own", canStoreValue: () => true, storeValue: (_, url, value) => writeFileSync(url, value) };
  const root = newPath();
  for (const text of ["1", "2"]) {
    await storeObjectToDirectory(root, { "README.md": text, "a.txt": text }, [own], { prune: true });
  }
  assert.deepEqual(readTree(root), { "README.md": "2", "a.txt": "2" });
});

test("a wrapped directory handler spares what the store ignores", async () => {
  const root = writeTree({ "s/keep.json": "1" });
  const wrapped = { ...Handlers.objectToDirectory({ handlers: [Handlers.jsonFile()] }) };
  await storeObjectToDirectory(root, { s: { a: 1 } }, [wrapped], { prune: true, ignore: "s/keep.json" });
  assert.deepEqual(visibleFiles(root), ["s/a.json", "s/keep.json"]);
});

test("items whose labels collide are not written again, and undefined is no item", async () => {
  const handlers = [Handlers.arrayToDirectory({ keyProperty: "k", handlers: [Handlers.jsonFile()] })];
  const r = ["a", "A", "a~2", "a", "k".repeat(253)].map((k) => ({ k }));
  const { created, updated, removed } = await storeObjectToDirectory(await stored({ r }, handlers), { r }, handlers);
  assert.deepEqual([...created, ...updated, ...removed], []);
  await assert.rejects(stored({ r: [undefined] }, handlers), TypeError);
  await failure(stored([1, undefined]), "VALUE", /^\/1: /);
});

// What programs for object-to-directory, jsondir and directory-jsonizer rely on.
import * as main from "@dirobj/object-to-directory";
import * as compat from "@dirobj/object-to-directory/compat";
import jsondir, { dir2json, File, json2dir } from "@dirobj/object-to-directory/jsondir";
import { createDirectoryFromObject, directoryToObject } from "@dirobj/object-to-directory/jsonizer";
import assert from "node:assert/strict";
import { chmodSync, existsSync } from "node:fs";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { failure } from "../../../tests/support/checks.ts";
import { link, listTree, modeOf, newPath, readText, readTree, writeTree } from "../../../tests/support/files.ts";
import { isWindows, runScript, runtime, script } from "../../../tests/support/runtime.ts";

const { Handlers, storeObjectToDirectory: store } = compat;
const unix = { skip: isWindows && "Windows has no modes" };

class Pet {
  name = "Rex";
}

test("compat has all that the four entry points had", () =>
  assert.deepEqual(
    Object.keys(compat).sort().join(),
    "DefaultHandlerBuilder,Handlers,decodePathElement,encodePathElement,makeFluent,newDirectoryCreator,newFileWriter,storeObjectToDirectory",
  ));

test("an instance of a class is a directory in compat, and elsewhere a message names its class", async () => {
  const root = newPath();
  await store(pathToFileURL(root), { pet: new Pet() }, [Handlers.textFile()]);
  assert.deepEqual(readTree(root), { "pet/name.txt": "Rex" });
  const storing = main.storeObjectToDirectory(newPath(), { pet: new Pet() }, [main.Handlers.textFile()], {
    strict: true,
  });
  await failure(storing, "NO_HANDLER", /^\/pet: no handler takes an instance of the class Pet; give it a toJSON/);
});

test("a store resolves to undefined, and a root that is no object is a TypeError", async () => {
  assert.equal(await store(newPath(), new Pet(), [Handlers.textFile()]), undefined);
  for (const root of ["text", null, 1, []]) await assert.rejects(store(newPath(), root, []), TypeError);
  await assert.rejects(
    store(newPath(), { a: [1] }, [Handlers.arrayToDirectory({ handlers: [], keyProperty: "k" })]),
    TypeError,
  );
});

test("only what the handlers write is written, nothing is removed, and nothing is said", async () => {
  const root = writeTree({ "z.json": "old form", "list/gone.json": "old item", "bytes.bin": "old bytes" });
  const list = Object.assign([{ k: "a/b", n: 1 }, { k: "a/b", n: NaN }], { length: 5 });
  const json = Handlers.jsonFile({ compact: true }).whenIsObject();
  const handlers = [
    Handlers.textFile(),
    Handlers.binaryFile(),
    Handlers.arrayToDirectory({ keyProperty: "k", handlers: [json] }),
  ];
  const value = {
    z: "new\r\n",
    ".hidden": "",
    list,
    empty: {},
    skipped: 1,
    bytes: new Uint8Array([65, 66]).subarray(1),
  };
  await store(root, value, handlers, { onWarning: assert.fail });
  assert.deepEqual(readTree(root), {
    ".hidden.txt": "",
    "bytes.bin": "B",
    "empty/": "",
    "list/a%2Fb.json": '{"k":"a/b","n":null}',
    "list/gone.json": "old item",
    "z.json": "old form",
    "z.txt": "new\r\n",
  });
  await failure(store(root, value, handlers, { strict: true }), "NO_HANDLER");
});

test("nothing is written outside the directory", async () => {
  const [outside, text] = [writeTree({ "a.txt": "theirs" }), [Handlers.textFile()]];
  await failure(store(`${outside}/sub`, { "..": { a: "mine" } }, text), "NAME");
  await failure(store(`${outside}/sub`, { a: "mine" }, text, { propertyNameEncoder: (name) => `../${name}` }), "NAME");
  const root = writeTree({ d: link(outside), "f.txt": link(`${outside}/a.txt`) });
  for (const value of [{ d: { a: "mine" } }, { f: "mine" }]) await failure(store(root, value, text), "LINK");
  assert.deepEqual(readTree(outside), { "a.txt": "theirs" });
});

test("on Deno, compat needs leave to write and no more", { skip: runtime !== "deno" && "only for Deno" }, () => {
  const root = newPath();
  const { stderr } = runScript(script("tests/programs/compat_store"), [root], { flags: [`--allow-write=${root}`] });
  assert.deepEqual([stderr, readTree(root)], ["", { "sub/a.txt": "second" }]);
});

test("a mode is that of new and old files", unix, async () => {
  const root = writeTree({ "a.txt": "" });
  await store(root, { a: "", sub: { b: "" } }, [Handlers.textFile()], { mode: 0o600 });
  assert.deepEqual([modeOf(root, "a.txt"), modeOf(root, "sub/b.txt"), modeOf(root, "sub") & 0o700], [
    0o600,
    0o600,
    0o700,
  ]);
});

test("stand-in writers keep the disk untouched, and they and handlers get the caller's options", async () => {
  const calls = [];
  const record = (...args) => Promise.resolve(void calls.push(args));
  const [creator, writer] = [{ name: "spy", createDirectory: record }, { name: "spy", writeTextToFile: record }];
  const url = pathToFileURL(newPath());
  const mute = new compat.DefaultHandlerBuilder(undefined, creator);
  await mute.objectToDirectory({ handlers: [mute.textFile()] }).storeValue("", url, { sub: {} });
  assert.deepEqual([calls.splice(0).map(([at]) => at.href), existsSync(url)], [[url.href, `${url}/sub`], false]);

  const builder = new compat.DefaultHandlerBuilder(writer, creator);
  const own = { name: "own", canStoreValue: () => true, storeValue: record };
  await builder.objectToDirectory({ handlers: [builder.textFile(), own] }).storeValue("", url, { a: "", b: 1 }, {
    mine: 1,
  });
  await compat.makeFluent(own).storeValue("/b", url, 1);
  assert.deepEqual(calls.splice(0).map((args) => args.at(-1)), [
    { recursive: true },
    { mine: 1 },
    { mine: 1 },
    undefined,
  ]);

  await main.storeObjectToDirectory(url, { a: "", b: 1 }, [main.Handlers.textFile(), own], {
    fileWriter: writer,
    directoryCreator: creator,
    mine: 1,
  });
  assert.deepEqual(calls.slice(1).map((args) => args.at(-1).mine), [1, 1]);
});

test("jsondir: an attribute is inherited from the nearest ancestor that sets it", unix, async () => {
  const root = newPath();
  await json2dir({
    "-path": root,
    "-mode": "755",
    "-inherit": ["mode", "inherit"],
    open: {},
    shut: { "-mode": "700", in: { f: {} } },
  });
  assert.deepEqual(["open", "shut/in", "shut/in/f"].map((path) => modeOf(root, path)), [0o755, 0o700, 0o700]);
});

test("jsondir: with keepModes a directory that is there keeps its mode", unix, async () => {
  const [root, fresh] = [writeTree({}), newPath()];
  const write = (path, options) =>
    json2dir({ "-path": path, "-mode": "755", sub: { "-type": "d", "-mode": "711" } }, options);
  chmodSync(root, 0o700);
  await write(root, { keepModes: true });
  await json2dir({ "-path": fresh, "-type": "d", "-mode": "711" }, { keepModes: true });
  assert.deepEqual([modeOf(root), modeOf(root, "sub"), modeOf(fresh)], [0o700, 0o711, 0o711]);
  await write(root);
  assert.equal(modeOf(root), 0o755);
});

test("jsondir: a link's type has a third spelling, and a function sees the other attributes", async () => {
  const root = newPath();
  await json2dir({ "-path": root, f: { "-mode": "644", "-content": ({ name, mode }) => `${name} ${mode}` } });
  assert.equal(readText(root, "f"), "f 644");
  await json2dir({ "-path": root, l: { "-type": "symbolic link", "-dest": "f" } });
  assert.equal((await dir2json(root)).l["-type"], "l");
});

test("jsondir: content is read when it is asked for", async () => {
  const root = writeTree({ f: "text" });
  assert.deepEqual([(await dir2json(root)).f["-content"], (await dir2json(root, { content: true })).f["-content"]], [
    undefined,
    "text",
  ]);
});

test("jsondir: File holds the classes of its errors", async () => {
  const root = writeTree({ file: "" });
  const write = (node) => () => json2dir({ "-path": root, ...node });
  const calls = {
    UnknownFileTypeException: write({ a: { "-type": "pipe" } }),
    FileExistsException: write({ file: { a: {} } }),
    FileMissingException: () => dir2json(newPath()),
    MissingRequiredParameterException: write({ a: { "-type": "l" } }),
    IncorrectFileTypeException: write({ a: { "-type": "d", "-content": "" } }),
  };
  for (const [name, call] of Object.entries(calls)) {
    const error = await call().catch((error) => error);
    assert.deepEqual(Object.keys(calls).filter((each) => error instanceof File[each]), [name]);
    assert(error instanceof main.DirobjError);
  }
  assert.equal(jsondir.File, File);
});

test("jsonizer: a root with no name goes straight into the destination, and the system's code is the cause's", async () => {
  for (const name of ["", "."]) {
    const [root, node] = [newPath(), { name, type: "directory", content: [{ name: "a", type: "text", content: "" }] }];
    for (const saveRootAs of ["", "named"]) await createDirectoryFromObject(node, root, saveRootAs);
    assert.deepEqual(listTree(root), ["a", "named/a"]);
    await failure(createDirectoryFromObject({ ...node, name: ".." }, root, ""), "NAME");
    assert.equal((await directoryToObject(`${root}/${name}`)).name, "tree");
  }
  assert.equal((await failure(directoryToObject(newPath()), "NOT_FOUND")).cause.code, "ENOENT");
});

import jsonizer, * as named from "@dirobj/object-to-directory/jsonizer";
import assert from "node:assert/strict";
import { dirname, join } from "node:path";
import process from "node:process";
import { test } from "node:test";
import { assertSameTree, callsBack, newOddTree } from "./snapshot_support.ts";
import { failure, isWindows, listTree, newPath, readTree, tool, utf16, writeTree } from "./support.ts";

const {
  createDirectoryFromJson,
  createDirectoryFromObject,
  directoryToJson,
  directoryToObject,
  directoryToObjectSync,
} = named;
const directory = (name, ...content) => ({ name, type: "directory", content });
const text = (name, content = "x") => ({ name, type: "text", content });
const symlink = (name, content) => ({ name, type: "symlink", content });

for (const form of ["Object", "Json", "ObjectSync", "JsonSync"]) {
  test(
    `a tree goes through directoryTo${form} and back, twice into one place`,
    { skip: isWindows && "needs links" },
    async () => {
      const [source, parent] = [newOddTree(), newPath()];
      const snapshot = await jsonizer[`directoryTo${form}`](source);
      for (const name of ["", "", "renamed"]) await named[`createDirectoryFrom${form}`](snapshot, parent, name);
      for (const name of ["tree", "renamed"]) assertSameTree(join(parent, name), source);
    },
  );
}

test("JSON is compact, with children in UTF-8 order and text told from binary", async () => {
  const root = writeTree({ "😀": "", "\uff5e": "\ufeff\t\r\n", b: "\x7f", C: utf16("\ufeffa"), a10: "é", a2: "\0" });
  const binary = (name, content) => ({ name, type: "binary", content });
  const expected = directory(
    "tree",
    binary("C", "//5hAA=="),
    text("a10", "é"),
    binary("a2", "AA=="),
    binary("b", "fw=="),
    text("\uff5e", "\ufeff\t\r\n"),
    text("😀", ""),
  );
  assert.deepEqual([await directoryToJson(root), directoryToObjectSync(`${root}/.`)], [
    JSON.stringify(expected),
    expected,
  ]);
  assert.deepEqual(await directoryToObject(join(root, "a10")), text("a10", "é"));
});

test("directories merge and files are replaced", async () => {
  const root = writeTree({ a: "old", b: "old" });
  await createDirectoryFromObject(directory("tree", text("a")), dirname(root), "");
  assert.deepEqual(readTree(root), { a: "x", b: "old" });
});

test("a bad snapshot is refused whole", async () => {
  const faults = [
    [text("../out"), "NAME"],
    [text(newPath()), "NAME"],
    [text(""), "NAME"],
    [text("first"), "CLASH"],
    ...["!!!!", "QQ", "QQ==QQ==", "Q Q=="].map((content) => [{ name: "b", type: "binary", content }, "VALUE"]),
    [{ name: "p", type: "pipe", content: "" }, "VALUE"],
    [text("half", "\ud83d"), "VALUE"],
    [symlink("l", ""), "VALUE"],
    [null, "VALUE"],
  ];
  const parent = writeTree({});
  for (const [fault, code] of faults) {
    await failure(createDirectoryFromObject(directory("d", text("first"), fault), parent, ""), code);
  }
  await failure(createDirectoryFromObject(text("a"), parent, "../a"), "NAME");
  await failure(createDirectoryFromJson("{", parent, ""), "PARSE", /^snapshot:1:2/);
  assert.deepEqual(listTree(dirname(parent)), ["tree/"]);
});

test("a and then a file through that link, cannot write outside", { skip: isWindows && "needs links" }, async () => {
  const [outside, parent] = [writeTree({ f: "safe" }), newPath()];
  const write = (...nodes) => createDirectoryFromObject(directory("d", ...nodes), parent, "");
  await failure(write(symlink("l", outside), directory("l", text("f"))), "CLASH");
  await failure(write(symlink("l", outside), text("l/f")), "NAME");
  await write(symlink("l", outside), symlink("f", join(outside, "f")));
  await write(directory("l", text("f")), text("f"));
  await createDirectoryFromObject(symlink("root", outside), parent, "");
  await createDirectoryFromObject(directory("root", text("f")), parent, "");
  assert.deepEqual([readTree(outside), readTree(parent)], [{ f: "safe" }, { "d/f": "x", "d/l/f": "x", "root/f": "x" }]);
});

test("a name that is not UTF-8 is an error, not a loss", {
  skip: process.platform !== "linux" && "only Linux has such names",
}, async () => {
  const root = writeTree({});
  tool(root, "sh", "-c", 'touch "$(printf "caf\\351")"');
  await failure(directoryToObject(root), "ENCODING").finally(() => tool(root, "sh", "-c", "rm caf*"));
});

test("a callback is called once, with errors too", async () => {
  const parent = newPath();
  assert.deepEqual(await callsBack(createDirectoryFromObject, text("a"), parent, ""), [[null, undefined]]);
  assert.deepEqual(await callsBack(directoryToObject, join(parent, "a")), [[null, text("a")]]);
  const failing = [[directoryToJson, newPath()], [createDirectoryFromJson, "nonsense", parent, ""], [
    createDirectoryFromObject,
    text("b"),
    join(parent, "a"),
    "",
  ]];
  for (const call of failing) {
    assert.deepEqual((await callsBack(...call)).map(([error]) => error.name), ["DirobjError"]);
  }
});

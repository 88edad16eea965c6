// Calls as somebody would write them who has not read the manual.
import { formatHandler, Handlers, storeObjectToDirectory, writeDocument } from "@dirobj/object-to-directory";
import * as compat from "@dirobj/object-to-directory/compat";
import { joinDocument, splitDocument } from "@dirobj/object-to-directory/document";
import { editDirectory, editFile } from "@dirobj/object-to-directory/edit";
import { builtInFormats } from "@dirobj/object-to-directory/formats";
import { yamlHandler } from "@dirobj/object-to-directory/yaml";
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { join } from "node:path";
import { test } from "node:test";
import { failure, load, newPath, newWarnings, readText, readTree, visibleFiles, writeTree } from "./support.ts";

async function warningsOf(handlers, value = { data: { a: { k: 1 } }, n: 1 }) {
  const { messages, onWarning } = newWarnings();
  await storeObjectToDirectory(newPath(), value, handlers, { onWarning });
  return messages.join("\n");
}

test("a handler that auto keeps from being asked, or whose glob lacks its slash, is a warning", async () => {
  const inData = yamlHandler().whenPathMatches("/data/*");
  assert.match(
    await warningsOf([inData, Handlers.auto({ split: "/data" })]),
    /^\/data: the handler "YAML file" was never asked[^\n]*$/,
  );
  assert.match(
    await warningsOf([yamlHandler().whenPathMatches("data"), Handlers.auto()]),
    /^\/: the glob "data".*write "\/data"[^\n]*$/,
  );
  assert.equal(await warningsOf([inData, Handlers.jsonFile().whenIsTypeOf("number")]), "");
  assert.equal(await warningsOf([yamlHandler().whenPathMatches("/data"), Handlers.auto()]), "");
  assert.equal(await warningsOf([inData, Handlers.auto()], { other: { a: 1 } }), "");
  const old = [compat.Handlers.textFile().whenPathMatches("data"), compat.Handlers.jsonFile()];
  await compat.storeObjectToDirectory(newPath(), { data: "x" }, old, { onWarning: assert.fail });
});

test("a directory handler that is given no handlers has the default ones", async () => {
  const [root, value] = [newPath(), { users: [{ login: "b" }, { login: "a" }], db: { port: 1 } }];
  await storeObjectToDirectory(root, value, [
    Handlers.arrayToDirectory({ keyProperty: "login" }),
    Handlers.objectToDirectory(),
  ]);
  assert.deepEqual([visibleFiles(root), load(root)], [["db/port.json", "users/a.json", "users/b.json"], value]);
});

test("a list at the root is laid out by an array handler that has no handlers", async () => {
  const [root, users] = [newPath(), [{ login: "b" }, { login: "a" }]];
  await storeObjectToDirectory(root, users, [Handlers.arrayToDirectory({ keyProperty: "login" })], {
    onWarning: assert.fail,
  });
  assert.deepEqual([visibleFiles(root), load(root)], [["a.json", "b.json"], users]);
});

test("editFile reads a file by its extension", async () => {
  const root = writeTree({ "a.properties": "k=1\n", "a.ini": "k=1\n", "a.md": "---\nk: x\n---\n" });
  for (const name of Object.keys(readTree(root))) await editFile(join(root, name), (value) => void (value.k = "v"));
  assert.deepEqual(readTree(root), { "a.properties": "k=v\n", "a.ini": "k=v\n", "a.md": "---\nk: v\n---\n" });
});

test("editFile takes no selection for the whole, and leaves a file with no value alone", async () => {
  const files = { "u.json": '{"users": [1, 2]}', "e.yaml": "", "c.yaml": "# c\n", "n.json": "null", "c.jsonc": "// c" };
  const root = writeTree(files);
  for (const slip of [(c) => c.users.filter((n) => n > 1), (c) => Object.keys(c), (...args) => [args[0].users]]) {
    await failure(editFile(join(root, "u.json"), slip), "INVALID_ARGUMENT", /prune: true/);
  }
  for (const name of Object.keys(files)) await editFile(join(root, name), () => {});
  assert.deepEqual(readTree(root), files);
  await editFile(join(root, "c.yaml"), (value) => void (value.k = 1));
  assert.equal(readText(root, "c.yaml"), "# c\nk: 1\n");
});

test("a function with no parameter may change the root's kind", async () => {
  const root = writeTree({ "a.json": '{"k": 1}' });
  await editFile(join(root, "a.json"), () => [2]);
  assert.deepEqual(load(root), { a: [2] });
  await editDirectory(root, () => [1]);
  assert.deepEqual(load(root), [1]);
});

test("an edit goes by the settings of the subtree that it changes", async () => {
  const root = writeTree({
    "in/.dirobj.json": '{"identity": {"/list": "code"}, "encoding": "windows-1252"}',
    "in/list/.dirobj": "dirobj 1 array\n",
    "in/t.txt": "e",
  });
  await splitDocument(Buffer.from("paths:\n  /a: {k: 1}\n"), join(root, "api"), { format: "yaml" });
  await editDirectory(
    root,
    (tree) => void (tree.in.list.push({ code: "x" }), tree.in.t = "é", tree.api.paths["/b"] = { k: 2 }),
  );
  assert.deepEqual(visibleFiles(root), ["api/paths/a.yaml", "api/paths/b-6dd213.yaml", "in/list/x.yaml", "in/t.txt"]);
  assert.equal(readText(root, "in/t.txt"), "\ufffd");
});

test("a format's name stands for the format", async () => {
  for (const format of builtInFormats.slice(0, 5)) {
    const [name, root] = [format.extensions[0].slice(1), newPath()];
    const text = writeDocument({ a: { k: 1 } }, name);
    assert.equal(text, writeDocument({ a: { k: 1 } }, format));
    assert.equal(formatHandler(name).name, formatHandler(format).name);
    await splitDocument(Buffer.from(text), root, { format: name });
    assert.equal(String(Buffer.from(await joinDocument(root))), text);
  }
  await failure(splitDocument(Buffer.from("{}"), newPath(), { format: "jason" }), "UNSUPPORTED");
});

import { Handlers, storeObjectToDirectorySync } from "@dirobj/object-to-directory";
import { yamlHandler } from "@dirobj/object-to-directory/yaml";
import assert from "node:assert/strict";
import { test } from "node:test";
import { assertSameJson, load, newPath, visibleFiles, writeTree } from "./support.ts";

const many = (count, make) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`k${index}`, make(index)]));

function layOut(value, options, root = newPath()) {
  storeObjectToDirectorySync(root, value, [Handlers.auto(options)], { prune: true });
  assertSameJson(load(root), value);
  return visibleFiles(root);
}

test("large containers become directories, and small records stay files", () => {
  const files = layOut({
    title: "t",
    small: { a: 1 },
    large: { ...many(99, (n) => ({ id: n, name: "some name" })), note: "a\nb", tag: "c" },
  });
  assert.equal(files.length, 103);
  assert.deepEqual(files.slice(-5), ["large/k98.json", "large/note.txt", "large/tag.json", "small.json", "title.txt"]);
});

test("10,000 short strings do not become 10,000 files, at the root either", () => {
  const words = many(10_000, (index) => `word ${index}`);
  assert.deepEqual(layOut({ words, list: Object.values(words) }), ["list.json", "words.json"]);
  assert.deepEqual([layOut(words), layOut(Object.values(words))], [["values.json"], ["values.json"]]);
});

test("depth, split and file choose the layout", () => {
  const value = { a: { b: { c: 1 }, d: [1] }, e: { f: 1 } };
  assert.deepEqual(layOut(value, { depth: 1 }), ["a.json", "e.json"]);
  assert.deepEqual(layOut(value, { depth: 2 }), ["a/b.json", "a/d.json", "e/f.json"]);
  assert.deepEqual(layOut(value, { depth: Infinity }), ["a/b/c.json", "a/d/0.json", "e/f.json"]);
  assert.deepEqual(layOut(value, { split: "/a/d", file: yamlHandler() }), ["a/b.yaml", "a/d/0.yaml", "e.yaml"]);
});

test("the layout that is there wins, so a value that grows or shrinks does not move", () => {
  const root = writeTree({ "file.json": "{}", "folder/a.json": "1", "name.json": '"n"' });
  const value = { file: many(300, () => ({ some: "record" })), folder: { a: 2 }, name: "m" };
  assert.deepEqual(layOut(value, {}, root), ["file.json", "folder/a.json", "name.json"]);
});

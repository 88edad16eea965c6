import { loadObjectFromDirectory, parseDocument } from "@dirobj/directory-to-object";
import { writeDocument } from "@dirobj/object-to-directory";
import { editDirectory } from "@dirobj/object-to-directory/edit";
import { jsonFormat } from "@dirobj/object-to-directory/json";
import {
  applyPatch,
  createPatch,
  moveValues,
  removeValues,
  selectMatches,
  selectValues,
  setValues,
} from "@dirobj/object-to-directory/query";
import fc from "fast-check";
import assert from "node:assert/strict";
import { test } from "node:test";
import { readTree, writeTree } from "../../../tests/support/files.ts";

async function edited(files, change) {
  const root = writeTree(files);
  await editDirectory(root, change, { keepOrder: false, onWarning: ({ message }) => assert.fail(message) });
  return readTree(root);
}

const overlay = (...actions) => ({ overlay: "1.1.0", info: { title: "t", version: "1" }, actions });

test("a filter compares big integers, fractions and kinds exactly", () => {
  const ids = [9007199254740992n, 9007199254740993n, 5];
  assert.deepEqual(selectValues(ids, "$[?@ == 9007199254740993]"), [9007199254740993n]);
  assert.deepEqual(selectValues(ids, "$[?@ > 5 && @ <= 9007199254740992]"), [9007199254740992n]);
  assert.deepEqual(selectValues([0.5, 0, "0.5", 10.5], "$[?@ == 0.5 || @ == 0.0 || @ == '0.5']"), [0.5, 0, "0.5"]);
  assert.deepEqual(selectValues([{ a: {}, b: [] }], "$[?@.a == @.b]"), []);
  assert.deepEqual(selectValues([1, "1"], "$[?match(@, '1')]"), ["1"]);
  assert.deepEqual(selectValues(["😀", "ab"], "$[?length(@) == 1]"), ["😀"]);
});

test("a query goes deep, and not into bytes, holes or prototypes", () => {
  const deep = Array.from({ length: 200 }).reduce((inner) => ({ a: inner }), { leaf: 1 });
  assert.deepEqual(selectValues(deep, "$..leaf"), [1]);
  const value = { file: new Uint8Array(3), list: Object.assign([], { 1: "x" }) };
  assert.deepEqual(selectMatches(value, "$..*").map(({ pointer }) => pointer), ["/file", "/list", "/list/1"]);
  for (const path of ["$.constructor", "$.__proto__", "$.list.length", "$.file['0']", "/constructor"]) {
    assert.deepEqual(selectValues(value, path), []);
  }
});

test("a query cannot run code", () => {
  for (const code of ["(globalThis.ran = 1)", "@.constructor.constructor('globalThis.ran = 1')()", "eval('1')"]) {
    assert.throws(() => selectValues([{}], `$[?${code}]`), { code: "INVALID_ARGUMENT" });
  }
  assert.equal(globalThis.ran, undefined);
});

test("matches keep their digits and their written order", () => {
  const value = parseDocument('{"404": 1.10, "200": 2.0}', jsonFormat, { keepSpelling: true });
  assert.equal(writeDocument(selectValues(value, "$.*"), jsonFormat, { indent: 0 }), "[1.10,2.0]\n");
});

test("matches that overlap, repeat or shift are each changed once", () => {
  const list = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11];
  assert.equal(removeValues(list, "$[2,10,0,2,-2]"), 3);
  assert.deepEqual(list, [1, 3, 4, 5, 6, 7, 8, 9, 11]);
  const nested = () => ({ a: { a: 1 }, b: { a: 2 } });
  const [set, renamed] = [nested(), nested()];
  assert.equal(setValues(set, "$..a", []), 2);
  assert.deepEqual(set, { a: [], b: { a: [] } });
  assert.notEqual(set.a, set.b.a);
  assert.equal(moveValues(renamed, "$..a", "z"), 3);
  assert.equal(JSON.stringify(renamed), '{"z":{"z":1},"b":{"z":2}}');
});

test("no match is an error unless it is allowed", () => {
  assert.throws(() => setValues({}, "$.a", 1), { code: "NOT_FOUND" });
  assert.throws(() => setValues({ port: 1 }, "/prot", 1, { existing: true }), /did you mean \/port/);
  assert.throws(() => removeValues({}, "$"), { code: "INVALID_ARGUMENT" });
  assert.equal(removeValues({}, "$.a", { allowEmpty: true }), 0);
});

test("a move takes comments along, even those of a boolean", async () => {
  const files = { "a.yaml": "x: true\n# on\nflag: true # really\ny: true\n", "b.yaml": "k: 1\n" };
  assert.deepEqual(await edited(files, (value) => moveValues(value, "/a/flag", "/b/new/other")), {
    "a.yaml": "x: true\ny: true\n",
    "b.yaml": "k: 1\nnew:\n  # on\n  other: true # really\n",
  });
  const renamed = await edited(files, (value) => moveValues(value, "/a/flag", "other"));
  assert.equal(renamed["a.yaml"], files["a.yaml"].replace("flag", "other"));
});

test("a move loses nothing, and reads indexes as they are before it", () => {
  const value = { list: [{ n: 0 }, { n: 1 }, { n: 2 }], a: 1, b: 2 };
  assert.throws(() => moveValues(value, "/a", "b"), { code: "CLASH" });
  assert.throws(() => moveValues(value, "$..n", "/c"), { code: "CLASH" });
  assert.throws(() => moveValues(value, "/list", "/list/0/x"), /into itself/);
  assert.throws(() => moveValues(value, "/list/0", "name"), { code: "VALUE" });
  moveValues(value, "/list/0", "/list/1/child");
  moveValues(value, "/a", "b", { force: true });
  assert.deepEqual(value, { list: [{ n: 1, child: { n: 0 } }, { n: 2 }], b: 1 });
});

test("a comment is written in each format's way, once", async () => {
  const files = { "a.yaml": "k: 1\nn: 1\n", "b.toml": "[t]\n# old\nn = 1\n", "c.jsonc": '{\r\n  "n": 1\r\n}\r\n' };
  const change = (value) => setValues(value, "$..n", (old) => old, { comment: "one\ntwo" });
  const once = await edited(files, change);
  assert.deepEqual(once, {
    "a.yaml": "k: 1\n# one\n# two\nn: 1\n",
    "b.toml": "[t]\n# old\n# one\n# two\nn = 1\n",
    "c.jsonc": '{\r\n  // one\r\n  // two\r\n  "n": 1\r\n}\r\n',
  });
  assert.deepEqual(await edited(once, change), once);
  for (const other of [{ "d.json": '{"n": 1}' }, { "d.csv": "n\n1\n" }]) {
    await assert.rejects(edited({ ...files, ...other }, change), { code: "COMMENTS" });
  }
  const onDirectory = (value) => setValues(value, "/d", { a: 2 }, { comment: "no" });
  await assert.rejects(edited({ "d/a.yaml": "1\n" }, onDirectory), { code: "COMMENTS" });
});

test("a JSON Patch keeps comments, places and digits, and a failed one writes nothing", async () => {
  const files = { "a.yaml": "old: 1 # one\nrate: 0.50\nlist:\n  - x # ex\n" };
  const patch = [
    { op: "test", path: "/a/old", value: 1 },
    { op: "move", from: "/a/old", path: "/a/new" },
    { op: "copy", from: "/a/rate", path: "/a/copy" },
    { op: "add", path: "/a/list/0", value: "w" },
  ];
  assert.deepEqual(await edited(files, (value) => applyPatch(value, patch)), {
    "a.yaml": "new: 1 # one\nrate: 0.50\nlist:\n  - w\n  - x # ex\ncopy: 0.50\n",
  });
  const root = writeTree(files);
  await assert.rejects(
    editDirectory(root, (value) => applyPatch(value, [...patch, patch[0]])),
    /operation 5: \/a\/old/,
  );
  assert.deepEqual(readTree(root), files);
});

test("a patch that replaces the root by a part of it is written", async () => {
  const root = writeTree({ "a.json": '{"b": {"c": 1}}' });
  await editDirectory(root, (value) => applyPatch(value, [{ op: "move", from: "/a", path: "" }]));
  assert.deepEqual(await loadObjectFromDirectory(root), { b: { c: 1 } });
});

test("a merge patch merges and removes, and a likely slip needs its type", () => {
  const warnings = [];
  const patch = { a: { b: null, c: { d: null, e: 1 } }, list: [2] };
  const merged = applyPatch({ a: { b: 1, k: 1 }, list: [1] }, patch, { onWarning: (each) => warnings.push(each) });
  assert.deepEqual(merged, { a: { k: 1, c: { e: 1 } }, list: [2] });
  assert.deepEqual(warnings.map(({ message }) => message), ["patch: /a/c/d is not there to be removed"]);
  for (const [root, slip] of [[{}, null], [{}, { op: "add", path: "/a" }], [[1], { a: 1 }]]) {
    assert.throws(() => applyPatch(root, slip), { code: "INVALID_ARGUMENT" });
    assert.deepEqual(applyPatch(root, slip, { type: "merge-patch" }), slip);
  }
});

test("an Overlay updates, copies and removes, and a misspelled one is refused", () => {
  const value = { a: { tags: ["x"], n: 1 }, b: { tags: [], old: 1 } };
  const warnings = [];
  const actions = [
    { target: "$.*", update: { tags: ["y"] } },
    { target: "$.a.n", update: 2 },
    { target: "$..old", remove: true },
    { target: "$.*.tags", copy: "$.a.tags" },
    { target: "$.none", update: {} },
  ];
  applyPatch(value, overlay(...actions), { onWarning: ({ message }) => warnings.push(message) });
  assert.deepEqual(value, { a: { tags: ["x", "y", "x", "y"], n: 2 }, b: { tags: ["y", "x", "y"] } });
  assert.deepEqual(warnings, ["patch: action 5: $.none matches nothing"]);
  assert.throws(() => applyPatch(value, overlay({ target: "$", updates: {} })), /action 1: "updates"/);
  assert.throws(() => applyPatch(value, overlay({ target: "$", update: { a: 1 } })), /\/a: is an object/);
  assert.throws(() => applyPatch(value, { actions }), /"overlay"/);
});

test("__proto__ is a key like any other", () => {
  const patch = JSON.parse('{"__proto__": {"polluted": 1}}');
  const changes = [
    (value) => applyPatch(value, patch),
    (value) => applyPatch(value, overlay({ target: "$", update: patch })),
    (value) => setValues(value, "/__proto__/polluted", 1),
    (value) => moveValues(Object.assign(value, { a: 1 }), "/a", "/__proto__/polluted"),
  ];
  for (const change of changes) {
    const value = {};
    change(value);
    assert.equal(JSON.stringify(value), JSON.stringify(patch));
  }
  assert.throws(() => applyPatch({}, [{ op: "add", path: "/__proto__/polluted", value: 1 }]), { code: "NOT_FOUND" });
  assert.equal({}.polluted, undefined);
});

test("a created patch turns the first value into the second", () => {
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(1, 2, 3, "a", null),
      fc.array(tie("value"), { maxLength: 6 }),
      fc.dictionary(fc.constantFrom("id", "a/b", "~", "-"), tie("value"), { noNullPrototype: true }),
    ),
  }));
  fc.assert(
    fc.property(value, value, (a, b) => assert.deepEqual(applyPatch(structuredClone(a), createPatch(a, b)), b)),
    { numRuns: 1000 },
  );
});

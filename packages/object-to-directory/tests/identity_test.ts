// Which old item of an array a new one continues.
import { Handlers, storeObjectToDirectory } from "@dirobj/object-to-directory";
import { editDirectory } from "@dirobj/object-to-directory/edit";
import { yamlHandler } from "@dirobj/object-to-directory/yaml";
import assert from "node:assert/strict";
import { test } from "node:test";
import { brief, failure, load, newPath, readText, readTree, visibleFiles, writeTree } from "./support.ts";

const range = (length) => Array.from({ length }, (_, index) => index);
const touched = ({ unchanged: _, ...report }) => brief(report);
const WAYS = {
  store: (root, value, options, handlers) =>
    storeObjectToDirectory(root, value, handlers ?? [Handlers.auto()], options),
  "whole edit": (root, value, options) => editDirectory(root, () => value, options),
};

async function stored(value, handlers) {
  const root = newPath();
  await storeObjectToDirectory(root, value, handlers);
  return root;
}

for (const [way, write] of Object.entries(WAYS)) {
  test(`a ${way} that deletes one of 20 records touches two files, in JSON and in YAML`, async () => {
    for (const [extension, file] of [["json"], ["yaml", yamlHandler()]]) {
      const records = range(20).map((n) => ({ id: `r${n}`, on: true }));
      const handlers = [Handlers.auto({ file })];
      const report = await write(await stored(records, handlers), records.toSpliced(1, 1), {}, handlers);
      assert.deepEqual(touched(report), { updated: [".dirobj"], removed: [`1.${extension}`] });
    }
  });

  test(`in a ${way}, a record keeps its file from a copy that is more like it, and from a newcomer`, async () => {
    const k8s = (name, x) => ({ kind: "Pod", metadata: { name }, x });
    for (const [make, name] of [[(id, x) => ({ id, x }), "c"], [(title, x) => ({ title, x }), "c"], [k8s, "Pod_c"]]) {
      const root = await stored([make("k", 1), make("gone", 1)]);
      const report = await write(root, [make("c", 1), make("k", 2)]);
      assert.deepEqual(touched(report), {
        created: [`${name}.json`],
        updated: [".dirobj", "0.json"],
        removed: ["1.json"],
      });
    }
    assert.deepEqual((await write(await stored([{ id: 7 }]), [{ id: 7 }, { id: 1 }])).created, ["id-1.json"]);
  });

  test(`in a ${way}, items that are directories stay with their photos`, async () => {
    const people = ["a", "b", "c"].map((name) => ({ name }));
    const root = await stored(people, [Handlers.auto({ depth: 2 })]);
    writeTree({ "0/photo.png": "a", "1/photo.png": "b", "2/photo.png": "c" }, root);
    for (const value of [people.slice(1), [{ name: "d" }, ...people.slice(1)]]) {
      await write(root, value);
      assert.deepEqual(load(root), value);
    }
    assert.deepEqual([1, 2].map((n) => readText(root, `${n}/name.json`) + readText(root, `${n}/photo.png`)), [
      '"b"\nb',
      '"c"\nc',
    ]);
    assert.deepEqual(visibleFiles(root).filter((path) => path.startsWith("0/")), ["0/photo.png"]);
  });

  test(`a ${way} takes the field that it is given, for all arrays or by glob, and names new items by it`, async () => {
    const value = (mail, n) => ({ users: [{ name: "x", mail, n }], tags: [{ name: "t", mail: "m" }] });
    const handlers = [Handlers.auto({ depth: 2 })];
    const root = await stored(value("a@x", 1), handlers);
    const identity = { "/users": "mail" };
    assert.deepEqual(touched(await write(root, value("a@x", 2), { identity })), { updated: ["users/0.json"] });
    assert.deepEqual(touched(await write(root, value("b/c@x", 2), { identity: "mail" })), {
      created: ["users/b%2Fc@x.json"],
      updated: ["users/.dirobj"],
      removed: ["users/0.json"],
    });
    await failure(write(root, value("z", 1), { identity: 5 }), "INVALID_ARGUMENT");
  });

  test(`a ${way} finds records that have no identity by their likeness, even among common values`, async () => {
    const rows = range(256).map((n) => ({
      ...Object.fromEntries(range(8).map((bit) => [`b${bit}`, n >> bit & 1])),
      round: 1,
    }));
    const root = await stored(rows);
    const before = readTree(root);
    await write(root, rows.slice(1).reverse().map((row) => ({ ...row, round: 2 })));
    for (const n of range(256).slice(1)) {
      assert.equal(readText(root, `${n}.json`), before[`${n}.json`].replace('d": 1', 'd": 2'));
    }
  });
}

test("a new directory has index names unless a field is asked for, and arrayToDirectory keeps them", async () => {
  const records = [{ id: "b" }, { id: "a" }];
  const root = newPath();
  await storeObjectToDirectory(root, records, { identity: "id" });
  assert.deepEqual([visibleFiles(root), visibleFiles(await stored(records))], [["a.json", "b.json"], [
    "0.json",
    "1.json",
  ]]);
  const handlers = [Handlers.arrayToDirectory({ handlers: [Handlers.jsonFile()] })];
  const indexed = await stored({ records }, handlers);
  await storeObjectToDirectory(indexed, { records: records.slice(1) }, handlers);
  assert.deepEqual(visibleFiles(indexed), ["records/0.json"]);
});

test("in an edit an object is itself, whatever is changed in it", async () => {
  const root = writeTree({ "l.yaml": "x: 0\nl:\n# one\n- id: a\n# two\n- id: b\n" });
  await editDirectory(root, ({ l: { l } }) => void (l.shift(), l[0].id = "z"));
  assert.equal(readText(root, "l.yaml"), "x: 0\nl:\n# two\n- id: z\n");
});

test("comments stay with their items at any size of array", async () => {
  for (const size of [100, 101, 3000]) {
    const text = (items, weight) =>
      `hosts:\n${items.map((n) => `  # about ${n}\n  - host: h${n}\n    weight: ${weight}\n`).join("")}`;
    const root = writeTree({ "f.yaml": text(range(size), 1) });
    await editDirectory(root, ({ f }) => ({ f: { hosts: f.hosts.slice(1).map((item) => ({ ...item, weight: 2 })) } }));
    assert.equal(readText(root, "f.yaml"), text(range(size).slice(1), 2));
  }
});

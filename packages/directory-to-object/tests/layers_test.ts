import { loadWithSources } from "@dirobj/directory-to-object";
import { allLoaders } from "@dirobj/directory-to-object/formats";
import { newMemoryReader } from "@dirobj/directory-to-object/readers";
import { union } from "es-toolkit";
import assert from "node:assert/strict";
import { test } from "node:test";
import * as v from "valibot";
import { z } from "zod";
import { failure, load, newPath, testEachWay, writeTree } from "./support.ts";

const layers = (...trees) => trees.map((files) => writeTree(files));

testEachWay("objects merge deeply, and arrays and scalars are replaced", async (load) => {
  const both = layers(
    { "tags.json": '["red"]', "db.json": '{"port": 1, "tls": {"on": true}, "user": "a"}' },
    { "tags.json": '["blue"]', "db/tls.yaml": "cert: x", "db/port.json": "2", "db/user.json": "null" },
  );
  assert.deepEqual(await load(both), { tags: ["blue"], db: { port: 2, tls: { on: true, cert: "x" }, user: null } });
  assert.deepEqual((await load(both, { arrayMergeFunction: union })).tags, ["red", "blue"]);
  assert.deepEqual((await load(both, { objectMergeFunction: Object.assign })).db.tls, { cert: "x" });
});

testEachWay("a file of comments says nothing over a layer", async (load) => {
  assert.deepEqual(await load(layers({ "m.yaml": "x: 1" }, { "m.yaml": "# nothing yet" })), { m: { x: 1 } });
});

testEachWay("only an optional layer may be missing, and every layer's problems are reported", async (load) => {
  const [base, bad, worse] = layers({ "a.json": "1" }, { "a.json": "{" }, { "b.json": "}" });
  assert.deepEqual(await load([base, { directory: newPath(), optional: true }]), { a: 1 });
  await failure(load([base, newPath()]), "NOT_FOUND");
  const error = await failure(load([{ directory: bad, optional: true }, worse]), "PARSE");
  assert.deepEqual(error.errors.map(({ path }) => path), [`${bad}/a.json`, `${worse}/b.json`]);
});

test("a layer can have its own reader, and __proto__ merges as a key", async () => {
  const top = { directory: "/", fileSystemReader: newMemoryReader({ "a.json": '{"__proto__": {"y": 2}}' }) };
  assert.equal(
    JSON.stringify(await load([writeTree({ "a.json": '{"__proto__": {"x": 1}}' }), top])),
    '{"a":{"__proto__":{"x":1,"y":2}}}',
  );
});

test("sourceOf gives the position in each format, or the path alone", async () => {
  const root = writeTree({
    "a.json": '\ufeff{\r\n  "k": [1, {"a/b": 2}]\r\n}',
    "b.jsonc": '// note\n{"k": 1}',
    "c.yaml": "base: &b\n  k: 1\nown:\n  <<: *b\nlist: [\n  x\n]\nlast: y",
    "d.toml": "[[t]]\n[[t]]\nx.y =  1",
    "sub/e.csv": "k\n1",
    "sub/f.txt": "x",
  });
  const { value, sourceOf } = await loadWithSources(root, { loaders: allLoaders });
  const at = (pointer) => Object.values(sourceOf(pointer)).slice(0, -1).join(":");
  assert.deepEqual(
    ["/a/k/1/a~1b", "/b/k", "/c/base/k", "/c/list/0", "/c/last", "/d/t/1/x/y", "/sub/e/0/k", "/sub/f", "/sub"].map(at),
    [
      "a.json:2:20",
      "b.jsonc:2:7",
      "c.yaml:2:6",
      "c.yaml:6:3",
      "c.yaml:8:7",
      "d.toml:3:8",
      "sub/e.csv",
      "sub/f.txt",
      "sub",
    ],
  );
  assert.equal(sourceOf("/c/own/k").path, "c.yaml");
  assert.deepEqual([sourceOf("/a/missing"), sourceOf("/a/k/length"), value.sub.f], [undefined, undefined, "x"]);
  await failure(() => sourceOf("a"), "INVALID_ARGUMENT");
});

test("sourceOf lists what a value replaced", async () => {
  const [base, middle, top] = layers({ "db.yaml": "host: h\nport: 1" }, { "db/port.json": "2" }, {
    "db.toml": "port = 3",
  });
  const { sourceOf } = await loadWithSources([base, middle, top], { loaders: allLoaders });
  assert.deepEqual(sourceOf("/db/port"), {
    path: `${top}/db.toml`,
    line: 1,
    column: 8,
    overridden: [{ path: `${base}/db.yaml`, line: 2, column: 7 }, {
      path: `${middle}/db/port.json`,
      line: 1,
      column: 1,
    }],
  });
  assert.deepEqual(sourceOf("/db/host"), { path: `${base}/db.yaml`, line: 1, column: 7, overridden: [] });
});

const SCHEMAS = {
  zod: z.object({
    db: z.strictObject({ port: z.number(), tls: z.object({ cert: z.string() }) }),
    mode: z.string().default("safe"),
  }),
  valibot: v.object({
    db: v.strictObject({ port: v.number(), tls: v.object({ cert: v.string() }) }),
    mode: v.optional(v.string(), "safe"),
  }),
};

for (const [name, schema] of Object.entries(SCHEMAS)) {
  testEachWay(`a ${name} schema gives its output, or every problem where it should be fixed`, async (load) => {
    assert.deepEqual(await load({ "db.yaml": "port: 1\ntls: {cert: c}" }, { schema }), {
      db: { port: 1, tls: { cert: "c" } },
      mode: "safe",
    });
    const error = await failure(load({ "db.yaml": "port: CANARY77\ntls:\n  other: 1\nprot: 2" }, { schema }), "SCHEMA");
    assert.deepEqual(error.errors.map(({ message }) => /^\S+ \S+/.exec(message)[0]), [
      "db.yaml:1:7: /db/port:",
      "db.yaml:3:3: /db/tls/cert:",
      "db.yaml:4:7: /db/prot:",
    ]);
    assert.doesNotMatch(error.message, /CANARY/);
  });
}

test("an async schema works in an async load", async () => {
  const schema = z.object({ a: z.number().refine((number) => Promise.resolve(number > 1)) });
  await failure(load({ "a.json": "1" }, { schema }), "SCHEMA", /^a\.json:1:1: \/a: /);
});

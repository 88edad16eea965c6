// check, diff, get and explain.
import assert from "node:assert/strict";
import { test } from "node:test";
import { commitAll, dirobjIn, isWindows, readText, writeTree } from "./support.ts";

const places = ({ stdout }) => stdout.trimEnd().split("\n").map((line) => /^\S+(?: \/\S*)?/.exec(line)[0]);

test("check lists every problem as file:line:column", async () => {
  const dirobj = dirobjIn(
    writeTree({
      "c/a.json": '{\n"k" 1}',
      "c/b.txt": new Uint8Array([255]),
      "c/d.yml": "1",
      "c/d.json": "1",
      "ok/a.json": "1",
    }),
  );
  assert.deepEqual(places(await dirobj(1, "check c")), ["c/d.json:1:1:", "c/a.json:2:5:", "c/b.txt:1:1:"]);
  assert.deepEqual(await dirobj(0, "check ok"), { status: 0, stdout: "", stderr: "no problems\n" });
});

test("check --schema puts each problem, once, where it should be fixed", async () => {
  const db = {
    required: ["host", "constructor"],
    additionalProperties: false,
    properties: {
      port: { type: "integer" },
      id: { type: "integer" },
      tls: { anyOf: [{ type: "null" }, { $ref: "#/$defs/tls" }] },
    },
  };
  const schema = { properties: { db }, $defs: { tls: { type: "object", properties: { "a b/c": { minimum: 3 } } } } };
  const dirobj = dirobjIn(writeTree({
    "base/db.yaml": "port: 1\nid: 9007199254740993\ntls:\n  a b/c: 1\n",
    "top/db.toml": 'port = "CANARY77"\nprot = 1',
    "schema.json": JSON.stringify(schema),
    "bad.json": '{"$ref": "other.json"}',
  }));
  const result = await dirobj(1, "check base top --schema schema.json");
  assert.deepEqual(places(result), [
    "top/db.toml:1:1: /db:",
    "top/db.toml:1:1: /db:",
    "top/db.toml:1:8: /db/port:",
    "base/db.yaml:4:10: /db/tls/a",
    "top/db.toml:2:8: /db/prot:",
  ]);
  assert.doesNotMatch(result.stdout, /CANARY/);
  await dirobj(2, "check base --schema bad.json");
  for (const slip of ['{"properties": {"db": {"type": "strng"}}}', '{"allOf": [{"required": "db"}]}']) {
    await dirobj(2, "check base --schema -", slip);
  }
});

test("diff compares directories, files and revisions by value", async () => {
  const home = writeTree({
    "c/a.json": '{"x": 1, "y": [1]}',
    "same.yaml": "a: {x: 1, y: [1]}",
    "order.json": '{"a": {"y": [1], "x": 1}}',
  });
  const dirobj = dirobjIn(home);
  assert.equal((await dirobj(0, "diff c same.yaml")).stdout, "");
  assert.equal((await dirobj(1, "diff c order.json")).stdout, "~ /a: its keys are in another order\n");
  await dirobj(0, "diff c order.json --ignore-order");
  commitAll(home);
  writeTree({ "c/a.json": '{"x": "2", "z": {"k": [null]}}' }, home);
  assert.equal((await dirobj(1, "diff --rev HEAD c")).stdout, '~ /a/x: 1 -> "2"\n- /a/y: [1]\n+ /a/z: {"k": [null]}\n');
  await dirobj(2, "diff c");
});

test("get prints one value, and explain says where it is from", async () => {
  const dirobj = dirobjIn(writeTree({ "base/db.yaml": "a/b: x\nport: 1", "top/db/port.json": "9007199254740993" }));
  assert.deepEqual(
    [(await dirobj(0, "get base /db/a~1b")).stdout, (await dirobj(0, "get base /db/a~1b --raw")).stdout],
    [
      '"x"\n',
      "x\n",
    ],
  );
  assert.match((await dirobj(1, "get base /db/toString")).stderr, /no such value/);
  await dirobj(2, "get base db");
  assert.equal(
    (await dirobj(0, "explain base top /db/port")).stdout,
    "/db/port = 9007199254740993\n  from top/db/port.json:1:1\n  over base/db.yaml:2:7\n",
  );
});

test("control characters in names are escaped", { skip: isWindows && "Windows refuses such names" }, async () => {
  const dirobj = dirobjIn(writeTree({ "c/\x1b[2J.md": "", "c/\x1b]0.json": "1", "d/\x07.json": "{", "e/": "" }));
  assert.match((await dirobj(0, "pack c")).stderr, /c\/\\u001b\[2J\.md/);
  assert.equal((await dirobj(1, "diff c e")).stdout, "- /\\u001b]0: 1\n");
  assert.match((await dirobj(1, "check d")).stdout, /^d\/\\u0007\.json:1:2/);
});

test("get, ls, explain, set and unset read only what they need, and get takes layers", async () => {
  const home = writeTree({
    "base/db.yaml": "port: 1.10\n404: a\n200: b\n",
    "base/broken.json": "{",
    "base/paths/%2Fpets.json": "{",
    "base/notes.md": "",
    "local/db.json": '{"404": "c"}',
  });
  const dirobj = dirobjIn(home);
  assert.equal((await dirobj(0, "get base local /db")).stdout, '{\n  "port": 1.10,\n  "404": "c",\n  "200": "b"\n}\n');
  assert.equal((await dirobj(0, "get base --optional none /db/port")).stdout, "1.10\n");
  assert.equal(
    (await dirobj(0, "ls base")).stdout + (await dirobj(0, "ls base /paths")).stdout,
    "broken\ndb\npaths\n/pets\n",
  );
  assert.equal((await dirobj(0, "ls base /db")).stdout, "port\n404\n200\n");
  assert.match((await dirobj(1, "ls base /notes")).stderr, /leads into base\/notes\.md.*dirobj init/);
  assert.match((await dirobj(0, "explain base /db/404")).stdout, /db\.yaml:2:6/);
  await dirobj(0, "set base /db/port 2");
  await dirobj(0, "unset base /db/404");
  assert.equal(readText(home, "base/db.yaml"), "port: 2\n200: b\n");
});

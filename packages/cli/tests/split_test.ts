import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { cliScript, commandLine, dirobjIn, readText, readTree, writeTree } from "./support.ts";

const HARBOUR = readText("examples/split/harbour.yaml");

test("split, set, join and join --check", async () => {
  const home = writeTree({ "h.yaml": HARBOUR, "other/a.json": "1" });
  const dirobj = dirobjIn(home);
  await dirobj(0, "split h.yaml h");
  await dirobj(0, "join h --check h.yaml");
  await dirobj(0, "set h /berths/0/depth 13.0");
  assert.match((await dirobj(1, "join h --check h.yaml")).stdout, /^- {4}depth: 12\.0.*\n\+ {4}depth: 13\.0/m);
  await dirobj(0, "join h -o h.yaml");
  assert.equal(readTree(home)["h.yaml"], HARBOUR.replace("12.0", "13.0"));
  await dirobj(0, "diff h h.yaml");
  assert.match((await dirobj(1, "join h -o h/version.yaml")).stderr, /is a part of h/);
  assert.match((await dirobj(1, "split h.yaml other")).stderr, /--force/);
  await dirobj(0, "split - n --extract /f=.js", '{"f":"a()\\n"}');
  await dirobj(0, "split - n", '{"f":"b()\\nc()\\n"}');
  assert.equal(readTree(home)["n/f.js"], "b()\nc()\n");
});

test("a document may lie in its own directory", async () => {
  const home = writeTree({ "h.yaml": HARBOUR });
  const dirobj = dirobjIn(home);
  for (const line of ["split h.yaml .", "set . /version 2", "join . -o h.yaml", "split h.yaml ."]) {
    await dirobj(0, line);
  }
  assert.equal(readTree(home)["h.yaml"], HARBOUR.replace("1.10", "2"));
});

test("join --watch follows a change to a comment", async () => {
  const home = writeTree({ "h.yaml": HARBOUR });
  await dirobjIn(home)(0, "split h.yaml h");
  const child = spawn(...commandLine(cliScript, ["join", "h", "-o", "out.yaml", "--watch"]), { cwd: home });
  try {
    await once(child.stderr, "data");
    writeFileSync(join(home, "h/version.yaml"), "# Ours.\n1.10\n");
    await once(child.stderr, "data");
    assert.equal(readFileSync(join(home, "out.yaml"), "utf8"), HARBOUR.replace(/.*/, "# Ours."));
  } finally {
    child.kill();
    await once(child, "close");
  }
});

test("unpack, pack and get keep digits and the order of keys, and diff sees them", async () => {
  const text = '{"v":1.10,"r":{"404":2.0,"200":[0.1234567890123456789,1e3]},"7":1}';
  const home = writeTree({
    "a.json": text,
    "b.json": '{"v":1.1,"r":{"200":[0.1234567890123456788,1e3],"404":2.0},"7":1}',
  });
  const dirobj = dirobjIn(home);
  for (const [directory, flags] of [["j", ""], ["y", "--format yaml --depth 3"]]) {
    await dirobj(0, `unpack a.json ${directory} ${flags}`);
    assert.equal((await dirobj(0, `pack ${directory} --indent 0`)).stdout, `${text}\n`);
  }
  assert.equal((await dirobj(0, "get j /v")).stdout, "1.10\n");
  assert.equal(
    (await dirobj(0, "get a.json /r --format toml")).stdout,
    "404 = 2.0\n200 = [0.1234567890123456789, 1e3]\n",
  );
  assert.deepEqual((await dirobj(1, "diff j b.json")).stdout.split("\n"), [
    "~ /v: 1.10 -> 1.1",
    "~ /r/200/0: 0.1234567890123456789 -> 0.1234567890123456788",
    "~ /r: its keys are in another order",
    "",
  ]);
  await dirobj(0, "unpack - j", text.replace("2.0", "3.0"));
  assert.equal((await dirobj(0, "get j /r/404")).stdout, "3.0\n");
});

test("a date or a tag stays one, or there is a warning", async () => {
  const dirobj = dirobjIn(writeTree({ "t/a.toml": "d = 2024-03-09\nh = 0x1F\n", "y/a.yaml": "r: !Ref x\n" }));
  const toml = await dirobj(0, "pack t --format toml");
  assert.deepEqual([toml.stdout, toml.stderr], ["[a]\nd = 2024-03-09\nh = 0x1F\n", ""]);
  assert.equal((await dirobj(0, "pack t --format yaml --indent 4")).stdout, "a:\n    d: 2024-03-09\n    h: 31\n");
  assert.match((await dirobj(0, "pack t")).stderr, /\/a\/d: was a date/);
  assert.match((await dirobj(0, "unpack y/a.yaml j")).stderr, /r\.json: .*was a YAML tag/);
});

test("get, set, unset, explain and check take one file", async () => {
  const home = writeTree({
    "h.yaml": HARBOUR,
    "p.md": "---\nt: A\n---\n",
    "x.har": "{",
    "x.odd": "{}",
    "s.json": '{"required": ["z"]}',
  });
  const dirobj = dirobjIn(home);
  assert.equal((await dirobj(0, "get h.yaml /version")).stdout, "1.10\n");
  assert.match((await dirobj(0, "explain h.yaml /version")).stdout, /from h\.yaml:2:10/);
  assert.match((await dirobj(0, "set h.yaml /version 2 --dry-run")).stdout, /^\+version: 2$/m);
  for (const line of ["set p.md /t B", "unset h.yaml /paths", "check h.yaml", "check x.odd --as *.odd=json"]) {
    await dirobj(0, line);
  }
  const { "h.yaml": harbour, "p.md": post } = readTree(home);
  assert.deepEqual([harbour, post], [HARBOUR.replace(/\npaths[^]*/, ""), "---\nt: B\n---\n"]);
  assert.match((await dirobj(1, "check x.har")).stdout, /^x\.har:1:2: /);
  assert.match((await dirobj(1, "check h.yaml --schema s.json")).stdout, /^h\.yaml:2:1: /);
  assert.match((await dirobj(1, "get x.odd /a")).stderr, /--as/);
});

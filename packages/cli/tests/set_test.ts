import assert from "node:assert/strict";
import { test } from "node:test";
import { dirobjIn, readTree, writeTree } from "./support.ts";

const FILES = { "fan.yaml": "# quiet\nspeed: 2\nmodes: [a]\n" };

test("set and unset change values in place", async () => {
  const home = writeTree(FILES);
  const dirobj = dirobjIn(home);
  for (
    const line of [
      "set . /fan/speed -3",
      "set . /fan/modes/- word",
      "unset . /fan/modes/0",
      "set . /db/id 9007199254740993",
      "set . /db/pin 007",
      "set . /db/n 5 --string",
    ]
  ) await dirobj(0, line);
  assert.deepEqual(readTree(home), {
    "db.yaml": 'id: 9007199254740993\npin: "007"\n"n": "5"\n',
    "fan.yaml": "# quiet\nspeed: -3\nmodes: [word]\n",
  });
  await dirobj(0, "unset . /db");
  assert.deepEqual(Object.keys(readTree(home)), ["fan.yaml"]);
});

test("--as-typed gives TOML a date, and refuses what the file would read otherwise", async () => {
  const home = writeTree({ "a.toml": "date = 2031-03-09\n", "b.json": "{}\n" });
  const dirobj = dirobjIn(home);
  await dirobj(0, "set . /a/updated 2031-04-02 --as-typed");
  await dirobj(0, "set . /a/mask 0xFF --as-typed");
  assert.match((await dirobj(1, "set . /b/day 2031-04-02 --as-typed")).stderr, /cannot hold the value as it is typed/);
  assert.deepEqual(readTree(home), {
    "a.toml": "date = 2031-03-09\nupdated = 2031-04-02\nmask = 0xFF\n",
    "b.json": "{}\n",
  });
});

test("a dry run shows the diff, and a mistake changes nothing", async () => {
  const home = writeTree(FILES);
  const dirobj = dirobjIn(home);
  assert.equal(
    (await dirobj(0, "set . /fan/speed 3 --dry-run")).stdout,
    "--- a/fan.yaml\n+++ b/fan.yaml\n@@ -1,3 +1,3 @@\n # quiet\n-speed: 2\n+speed: 3\n modes: [a]\n",
  );
  for (const line of ["set . /fan/speed/x 1", "set . /fan/modes/7 1", "unset . /fan/none"]) await dirobj(1, line);
  await dirobj(2, "set . /fan/speed {broken");
  assert.match(
    (await dirobj(1, "set . /fan 1 --schema -", '{"properties": {"fan": {"type": "object"}}}')).stderr,
    /fan\.yaml:2:1: \/fan: /,
  );
  assert.deepEqual(readTree(home), FILES);
});

test("a string that looks like a number stays a string, unless --json", async () => {
  const home = writeTree({ "p.toml": 'a = "1.9"\nb = "1.9"\nc = "auto"\n', "db.env": "PORT=1\n" });
  const dirobj = dirobjIn(home);
  for (const line of ["set . /p/a 1.10", "set . /p/b 2 --json", "set . /p/c 3", "set . /db/PORT 2"]) {
    await dirobj(0, line);
  }
  assert.match((await dirobj(1, "set . /db/NEW 2")).stderr, /--string/);
  assert.deepEqual(readTree(home), { "p.toml": 'a = "1.10"\nb = 2\nc = 3\n', "db.env": "PORT=2\n" });
});

test("a pointer into a skipped file is an error that names it, and making its key is a warning", async () => {
  const files = { "c/blog/post.md": "# Title", "c/blog/n.json": "1" };
  const home = writeTree(files);
  const dirobj = dirobjIn(home);
  for (const line of ["set c /blog/post/title X", "unset c /blog/post", "get c /blog/post/a", "explain c /blog/post"]) {
    assert.match((await dirobj(1, line)).stderr, /blog\/post\.md, which was skipped/);
  }
  assert.deepEqual(readTree(home), files);
  assert.match((await dirobj(0, "set c /blog/post X")).stderr, /^warning: blog\/post\.md: was not loaded/);
  assert.doesNotMatch((await dirobj(0, "set c /post/title X")).stderr, /warning/);
});

test("a number is written as it was typed, where the format reads it so", async () => {
  const home = writeTree({ "a.yaml": "v: 1 # c\nmode: 0644\n3.10: x\n", "b.json": '{"v": 2, "mode": 644, "l": []}' });
  const dirobj = dirobjIn(home);
  for (const line of ["/a/v 1.0", "/a/mode 0755", "/a/3.10 y", "/b/v 1e3", "/b/mode 0755", "/b/l/- 2.50", "/c 3.0"]) {
    assert.doesNotMatch((await dirobj(0, `set . ${line}`)).stderr, /warning/);
  }
  assert.deepEqual(readTree(home), {
    "a.yaml": 'v: 1.0 # c\nmode: 0755\n3.10: "y"\n',
    "b.json": '{"v": 1e3, "mode": "0755", "l": [2.50]}',
    "c.yaml": "3.0\n",
  });
});

test("--follow-aliases lets a change through, and --identity names the field", async () => {
  const text = "d: &d\n  pool: 5\np:\n  <<: *d\n";
  const home = writeTree({ "c/db.yml": text });
  const dirobj = dirobjIn(home);
  assert.match(
    (await dirobj(0, "set c /db/d/pool 10 --dry-run")).stderr,
    /warning: db\.yml: \/p\/pool .*--follow-aliases/,
  );
  await dirobj(0, "set c /db/d/pool 10 --follow-aliases");
  await dirobj(
    0,
    "unpack - u --depth 2 --identity /l=sku --identity k",
    '{"l": [{"sku": "a", "k": "b"}], "m": [{"k": "b"}]}',
  );
  const { "c/db.yml": edited, ...others } = readTree(home);
  assert.deepEqual([edited, Object.keys(others)], [text.replace("5", "10"), [
    "u/l/.dirobj",
    "u/l/a.json",
    "u/m/.dirobj",
    "u/m/b.json",
  ]]);
});

test("numbers are written as typed, inside a container and in JSON Lines too", async () => {
  const home = writeTree({ "c/a.yaml": "v: 1\n", "c/b.jsonl": '{"n": 2}\n' });
  const dirobj = dirobjIn(home);
  await dirobj(0, ["set", "c", "/a/v", '{"x":1.0}']);
  await dirobj(0, "set c /b/0/n 1.0");
  assert.deepEqual(Object.values(readTree(home)), ["v:\n  x: 1.0\n", '{"n": 1.0}\n']);
});

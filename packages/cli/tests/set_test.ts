import assert from "node:assert/strict";
import { test } from "node:test";
import { commandIn, readTree, writeTree } from "./support.ts";

const FILES = { "fan.yaml": "# quiet\nspeed: 2\nmodes: [a]\n" };

test("set and unset change values in place", () => {
  const home = writeTree(FILES);
  const dirobj = commandIn(home);
  for (
    const line of [
      "set . /fan/speed -3",
      "set . /fan/modes/- word",
      "unset . /fan/modes/0",
      "set . /db/id 9007199254740993",
      "set . /db/pin 007",
      "set . /db/n 5 --string",
    ]
  ) dirobj(0, line);
  assert.deepEqual(readTree(home), {
    "db.yaml": 'id: 9007199254740993\npin: "007"\n"n": "5"\n',
    "fan.yaml": "# quiet\nspeed: -3\nmodes: [word]\n",
  });
  dirobj(0, "unset . /db");
  assert.deepEqual(Object.keys(readTree(home)), ["fan.yaml"]);
});

test("a dry run shows the diff, and a mistake changes nothing", () => {
  const home = writeTree(FILES);
  const dirobj = commandIn(home);
  assert.equal(
    dirobj(0, "set . /fan/speed 3 --dry-run").stdout,
    "--- a/fan.yaml\n+++ b/fan.yaml\n@@ -1,3 +1,3 @@\n # quiet\n-speed: 2\n+speed: 3\n modes: [a]\n",
  );
  for (const line of ["set . /fan/speed/x 1", "set . /fan/modes/7 1", "unset . /fan/none"]) dirobj(1, line);
  dirobj(2, "set . /fan/speed {broken");
  assert.match(
    dirobj(1, "set . /fan 1 --schema -", '{"properties": {"fan": {"type": "object"}}}').stderr,
    /fan\.yaml:2:1: \/fan: /,
  );
  assert.deepEqual(readTree(home), FILES);
});

test("a string that looks like a number stays a string, unless --json", () => {
  const home = writeTree({ "p.toml": 'a = "1.9"\nb = "1.9"\nc = "auto"\n', "db.env": "PORT=1\n" });
  const dirobj = commandIn(home);
  for (const line of ["set . /p/a 1.10", "set . /p/b 2 --json", "set . /p/c 3", "set . /db/PORT 2"]) dirobj(0, line);
  assert.match(dirobj(1, "set . /db/NEW 2").stderr, /--string/);
  assert.deepEqual(readTree(home), { "p.toml": 'a = "1.10"\nb = 2\nc = 3\n', "db.env": "PORT=2\n" });
});

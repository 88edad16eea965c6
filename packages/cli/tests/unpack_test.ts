import assert from "node:assert/strict";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { test } from "node:test";
import {
  cliScript,
  dirobjIn,
  isWindows,
  readText,
  readTree,
  startScript,
  until,
  visibleFiles,
  writeTree,
} from "./support.ts";

const DOCUMENT =
  '{\n  "z": "text",\n  "a:b": {\n    "id": 9007199254740993,\n    "list": [\n      "no"\n    ]\n  }\n}\n';

for (const format of ["json", "yaml", "toml"]) {
  test(`unpack then pack through ${format} files gives the same text, with portable names`, async () => {
    const home = writeTree({ "in.json": DOCUMENT });
    const dirobj = dirobjIn(home);
    const { stdout, stderr } = await dirobj(0, `unpack in.json out --format ${format}`);
    assert.deepEqual([stdout, stderr.split("\n").at(-2)], ["", "out: 3 created"]);
    assert.deepEqual(visibleFiles(join(home, "out")), [`a%3Ab.${format}`, "z.txt"]);
    assert.equal((await dirobj(0, "pack out")).stdout, DOCUMENT);
  });
}

test("unpack reads standard input, splits as told, and says that comments are left behind", async () => {
  const home = writeTree({});
  const dirobj = dirobjIn(home);
  assert.match(
    (await dirobj(0, "unpack - a --split /x/y", "x: {y: [1], z: {k: 1}} # note")).stderr,
    /has comments, which are not carried over/,
  );
  await dirobj(0, "unpack - b --depth 2", '{"x": {"y": [1]}}');
  assert.match((await dirobj(0, "unpack - c --dry-run", "[1]")).stderr, /created 0\.json[^]*dry run/);
  assert.deepEqual(visibleFiles(home), ["a/x/y/0.json", "a/x/z.json", "b/x/y.json"]);
  assert.match((await dirobj(1, "unpack - d", '{"a": }')).stderr, /<stdin>:1:7: /);
  await dirobj(1, "unpack - d", "5");
  await dirobj(2, "unpack - d --depth some", "{}");
});

test("unpack over a tree patches it, and removes files only with --prune", async () => {
  const home = writeTree({ "c/fan.yaml": "# quiet\nspeed: 2\n", "c/old.toml": "k = 1\n" });
  const dirobj = dirobjIn(home);
  const changed = '{"fan": {"speed": 3}}';
  assert.match((await dirobj(0, "unpack - c", changed)).stderr, /old\.toml: .*--prune[^]*1 updated, 1 stale/);
  await dirobj(0, "unpack - c --prune", changed);
  assert.deepEqual(readTree(home), { "c/fan.yaml": "# quiet\nspeed: 3\n" });
});

test("a directory that shares nothing with the document needs --force", async () => {
  const home = writeTree({ "notes/README.md": "mine", "data/b.json": "1" });
  const dirobj = dirobjIn(home);
  for (const name of ["notes", "data"]) {
    assert.match((await dirobj(1, `unpack - ${name}`, '{"a": 1}')).stderr, /--force/);
  }
  assert.match((await dirobj(1, "unpack - data --force", "[1]")).stderr, /--prune/);
  await dirobj(0, "unpack - notes --force", '{"a": 1}');
  assert.deepEqual(visibleFiles(home), ["data/b.json", "notes/README.md", "notes/a.json"]);
});

test("Ctrl-C leaves the old tree whole", { skip: isWindows && "Windows cannot send SIGINT to a child" }, async () => {
  const value = { old: 2, items: Array.from({ length: 30_000 }, (_, index) => index) };
  const home = writeTree({ "in.json": JSON.stringify(value), "out/old.json": "1" });
  const running = startScript(cliScript, ["unpack", "in.json", "out", "--depth", "2"], { cwd: home });
  await until(() => existsSync(join(home, "out/.dirobj-store")));
  // Not `child.kill`, after which Deno reports the signal in place of the exit code.
  process.kill(running.child.pid, "SIGINT");
  assert.deepEqual([await running.closed, running.output], [130, "error: interrupted; nothing was changed\n"]);
  assert.deepEqual([readdirSync(join(home, "out")), readText(home, "out/old.json")], [["old.json"], "1"]);
});

test("unpack --prune leaves a submodule and node_modules, and says so", async () => {
  const theirs = { "c/node_modules/p/package.json": "{}", "c/sub/.git": "gitdir: x", "c/sub/a.json": "1" };
  const home = writeTree({ ...theirs, "c/k.json": "1", "c/old.json": "1" });
  const { stderr } = await dirobjIn(home)(0, "unpack - c --prune", '{"k": 2}');
  for (const name of ["node_modules", "sub"]) assert.match(stderr, new RegExp(`warning: ${name}: .*left alone`));
  const { "c/.dirobj": _, ...files } = readTree(home);
  assert.deepEqual(files, { ...theirs, "c/k.json": "2" });
});

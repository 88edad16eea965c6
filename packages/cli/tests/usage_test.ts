import assert from "node:assert/strict";
import { join } from "node:path";
import process from "node:process";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import {
  cliScript,
  commandLine,
  dirobjIn,
  exec,
  hasZip,
  isWindows,
  link,
  readText,
  readTree,
  tool,
  writeTree,
} from "./support.ts";

test("help has examples, and wrong use is exit code 2 with a suggestion", async () => {
  const dirobj = dirobjIn(writeTree({}));
  assert.match((await dirobj(0, "--help")).stdout, /Examples:\n {2}dirobj unpack/);
  assert.match((await dirobj(0, "pack --help")).stdout, /--watch[^]*Example:/);
  assert.match((await dirobj(0, "--version")).stdout, /^\d+\.\d+\.\d+\n$/);
  assert.match((await dirobj(2, "pakc dir")).stderr, /Did you mean pack\?/);
  for (const line of ["", "pack", "pack . --stirct", "pack . --format xls", "pack . --encoding klingon"]) {
    assert.equal((await dirobj(2, line)).stdout, "");
  }
  for (const line of ["pack missing", "./missing", "unpack missing.json out", "pack . -o missing/a.json"]) {
    assert.match((await dirobj(1, line)).stderr, /no such file/);
  }
});

test("colour appears on a terminal, unless NO_COLOR is set", {
  skip: process.platform !== "linux" && "needs Linux's script",
}, () => {
  const line = commandLine(cliScript, ["pack", "missing"]).flat().map((word) => `'${word}'`).join(" ");
  const onTerminal = (more) =>
    exec("script", ["-qec", line, "/dev/null"], {
      env: { ...process.env, NO_COLOR: "", TERM: "xterm", ...more },
      input: "",
    }).stdout;
  assert(onTerminal({}).includes("\x1b[31merror:"));
  assert.match(onTerminal({ NO_COLOR: "1" }), /^error: missing/);
});

test("the bare form takes every flag of the original command", async () => {
  const home = writeTree({
    "c/a.txt": "x",
    "c/b.raw": "\x01",
    "c/c.data": "[1]",
    "c/c.yml": "[1, 2]",
    "c/d.conf": '{"k": 1} // note',
    "c/d.xml": '<pet id="7">Rex</pet>',
    "c/e.md": "y",
    "bad/a.xml": "<a>\n<b></a>",
  });
  const dirobj = dirobjIn(home);
  assert.equal((await dirobj(0, "c")).stdout, "{ a: 'x' }\n");
  assert((await dirobj(0, "-c c")).stdout.includes("\x1b[32m'x'"));
  const all = await dirobj(0, "c -n -b .raw -j .data -y .yml -J .conf -x .xml -t .md -m -M -f json -v");
  assert.deepEqual(JSON.parse(all.stdout), {
    b: { 0: 1 },
    c: [1, 2],
    d: { k: 1, pet: { "#text": "Rex", "@id": "7" } },
    e: "y",
  });
  assert.match(all.stderr, /loaded b\.raw[^]*skipped a\.txt/);
  await dirobj(0, "c --nodefaults --jsonc .conf --embed-dir dir --embed-file file --format json --output out");
  const url = (path) => pathToFileURL(join(home, path)).href;
  assert.deepEqual(JSON.parse(readText(home, "out")), { d: { k: 1, file: url("c/d.conf") }, dir: url("c") });
  assert.match((await dirobj(1, "bad -x .xml")).stderr, /a\.xml:2:\d+: /);
  if (!hasZip) return;
  tool(join(home, "c"), "zip", "-q", "../c.pack", "a.txt");
  assert.equal((await dirobj(0, "-Z c.pack")).stdout, "{ a: 'x' }\n");
});

test("snapshot then restore copies a tree", { skip: isWindows && "needs links" }, async () => {
  const files = { ".a": "\0", "d/": "", l: link("gone") };
  const [source, home] = [writeTree(files), writeTree({})];
  const dirobj = dirobjIn(home);
  await dirobj(0, "restore - deep/copy", (await dirobj(0, ["snapshot", source])).stdout);
  assert.deepEqual(readTree(join(home, "deep/copy")), files);
  assert.match((await dirobj(1, "restore - deep/copy/.a", "{}")).stderr, /not a directory/);
  assert.match((await dirobj(1, "restore - other", "{}")).stderr, /not a snapshot/);
  assert.match(
    (await dirobj(1, "restore - other", '{"name": "x", "type": "directory", "content": [{"name": ".."}]}')).stderr,
    /not a legal name/,
  );
});

test("show differs from the replaced command as the manual says", async () => {
  const home = writeTree({
    "y/a.yml": "mode: 0644\nsize: 1_000\nday: 2031-03-09\n",
    "x/a.xml": '<?xml version="1.0"?><r><e/></r>',
    "j/a.json": '{"b": {"c": {"d": {"e": {"f": "deep"}}}}}',
  });
  const dirobj = dirobjIn(home);
  const json = async (line) => JSON.parse((await dirobj(0, `${line} -f json`)).stdout).a;
  assert.deepEqual(await json("y -y .yml"), { mode: 644, size: "1_000", day: "2031-03-09" });
  assert.deepEqual(await json("y -y .yml --yaml-version 1.1"), { mode: 420, size: 1000, day: "2031-03-09" });
  assert.deepEqual(await json("x -x .xml"), { r: { e: "" } });
  assert.equal(typeof await json("j -t .json"), "string");
  await dirobj(0, "j -o out");
  assert.match(readText(home, "out"), /'deep'[^]*}\n$/);
  await dirobj(2, "j -f yaml");
});

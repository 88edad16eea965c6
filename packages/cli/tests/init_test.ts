import assert from "node:assert/strict";
import { symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { commitAll, dirobjIn, exec, hasGit, latin1, readTree, writeTree } from "./support.ts";

const SITE = {
  "a.json": "1",
  "a.yaml": "2",
  "examples.yml": "k: 1\n",
  "examples/x.yml": "pw: !secret db\nport: 1\n",
  "hosts": "[web]\nw1\n",
  "index.html": "---\ntitle: Home\n---\n<p>",
  "map.geojson": "{}",
  "node_modules/x/package.json": "{",
  "posts/(1).md": "---\ntitle: A\nbody: b\n---\nText",
  "run.sh": "",
  "templates/a.yaml": "{{- if x }}\na: 1",
  "templates/b.yaml": "a: {{ x }}",
  "tsconfig.json": "{ // c\n}",
  "x.properties": "a.b=1\n",
};
const VALUE = {
  "a.json": 1,
  "a.yaml": 2,
  examples: { x: { pw: { "!secret": "db" }, port: 1 } },
  "examples.yml": { k: 1 },
  hosts: { web: { w1: "" } },
  index: { title: "Home", content: "<p>" },
  map: {},
  posts: { "(1)": { title: "A", body: "b", content: "Text" } },
  templates: { a: "{{- if x }}\na: 1", b: "a: {{ x }}" },
  tsconfig: {},
  x: { "a.b": "1" },
};

test("after init a tree packs whole, a set is one line, and unpacking the pack changes nothing", async () => {
  const home = writeTree(SITE);
  const dirobj = dirobjIn(home);
  assert.match((await dirobj(1, "pack .")).stderr, /--ignore.*dirobj init/);
  const trial = (await dirobj(0, "init . --dry-run")).stdout;
  assert.deepEqual(readTree(home), SITE);
  assert.equal((await dirobj(0, "init .")).stdout, trial);
  assert.match(trial, /\/templates\/\*\.yaml: text[^]*Left out:\n {2}skipped run\.sh/);
  const before = readTree(home);
  assert.equal(before[".gitattributes"], ".dirobj merge=union\n");
  const packed = (await dirobj(0, "pack .")).stdout;
  assert.deepEqual(JSON.parse(packed), VALUE);
  await dirobj(0, "unpack - .", packed);
  await dirobj(0, "init .");
  assert.deepEqual(readTree(home), before);
  for (const line of ["/examples/x/port 2", "/posts/(1)/title B", "/x/a.b 2", "/a.yaml 3"]) {
    await dirobj(0, `set . ${line}`);
  }
  assert.deepEqual(readTree(home), {
    ...before,
    "a.yaml": "3",
    "examples/x.yml": "pw: !secret db\nport: 2\n",
    "posts/(1).md": SITE["posts/(1).md"].replace("A", "B"),
    "x.properties": "a.b=2\n",
  });
});

test("init keeps a person's entries, guesses no encoding, and writes through no link", async () => {
  const own = { formats: { "README.md": "text" }, ignore: ["old"] };
  const home = writeTree({
    "t/.dirobj.json": JSON.stringify(own),
    "t/.gitattributes": "* text",
    "t/README.md": "r",
    "t/p.md": "p",
    "t/l.yaml": latin1("é"),
    "u/a.json": "1",
    "v/group_vars/all": "port: 80",
    "v/typo.yaml": 'a: "{{ x }}"\nb: Note: oops',
    "outside": "mine",
  });
  const dirobj = dirobjIn(home);
  assert.match((await dirobj(1, "init t")).stdout, /does not load: l\.yaml: .*"encoding"/);
  assert.equal(readTree(home)["t/.gitattributes"], "* text\n.dirobj merge=union\n");
  assert.deepEqual(JSON.parse((await dirobj(0, "pack t --encoding latin1")).stdout), {
    l: "é",
    p: { body: "p" },
    README: "r",
  });
  assert.deepEqual(JSON.parse(readTree(home)["t/.dirobj.json"]).ignore, ["old"]);
  assert.match((await dirobj(1, "init v")).stdout, /group_vars\/all: yaml[^]*does not load: typo\.yaml:2/);
  symlinkSync("../outside", join(home, "u/.gitattributes"));
  assert.match((await dirobj(1, "init u")).stderr, /not a regular file/);
  writeFileSync(join(home, "t/.dirobj.json"), '{"formts": {}}');
  assert.match((await dirobj(1, "init t")).stderr, /\.dirobj\.json:1:2: /);
});

test("a revision and an archive are read by their own settings", { skip: !hasGit && "needs git" }, async () => {
  const home = writeTree({ "t/.dirobj.json": '{"formats": {"*.x": "json"}}', "t/a.x": "1" });
  commitAll(home);
  exec("tar", ["-cf", join(home, "t.tar"), "-C", join(home, "t"), "."]);
  writeFileSync(join(home, "t/.dirobj.json"), '{"formats": {"*.x": "text"}}');
  const dirobj = dirobjIn(home);
  const values = [];
  for (const line of ["t --rev HEAD", "t.tar", "t", "t --as *.x=yaml"]) {
    values.push((await dirobj(0, `get ${line} /a`)).stdout);
  }
  assert.deepEqual(values, ["1\n", "1\n", '"1"\n', "1\n"]);
});

test("skipped files are grouped, and an empty result says why", async () => {
  const home = writeTree({ "s/a.md": "", "s/b.md": "", "s/c.json": "1", "e/.env": "A=1", "e/.env.production": "A=2" });
  const dirobj = dirobjIn(home);
  assert.match((await dirobj(0, "pack s")).stderr, /^2 \.md files skipped\n.*dirobj init/);
  for (const command of ["pack", "check"]) {
    assert.match((await dirobj(0, `${command} e`)).stderr, /nothing was loaded.*\.env.*--as/);
  }
  await dirobj(1, "check e --strict");
  await dirobj(0, "set e /.env.production/A 3 --as .env*=dotenv");
  assert.equal(readTree(home)["e/.env.production"], "A=3");
  assert.match((await dirobj(2, "pack e --as .env=klingon")).stderr, /one of text/);
});

test("what may be misread fails only a strict check, and a flag settles it", async () => {
  const dirobj = dirobjIn(writeTree({ "a.yaml": "mode: 0644" }));
  assert.match((await dirobj(0, "check .")).stderr, /a\.yaml:1:7: .*--yaml-version/);
  assert.match((await dirobj(1, "check . --strict")).stdout, /a\.yaml:1:7: /);
  assert.equal((await dirobj(0, "get . /a/mode --yaml-version 1.1")).stdout, "420\n");
});

test("a document's format comes from a known extension or a flag, and tags stay tags", async () => {
  const home = writeTree({ "nb.ipynb": '{"a": 1}', "x.odd": '{"a": 1}', "c.yaml": "a:\n  b: !Ref x\n" });
  const dirobj = dirobjIn(home);
  await dirobj(0, "unpack nb.ipynb nb");
  assert.match((await dirobj(2, "unpack x.odd x")).stderr, /--from/);
  await dirobj(0, "diff nb x.odd --as *.odd=json");
  await dirobj(0, "unpack c.yaml c --format yaml");
  assert.equal((await dirobj(0, "pack c --format yaml")).stdout, "a:\n  b: !Ref x\n");
});

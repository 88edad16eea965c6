// Comments, bytes and style under an edit. Where a format can be split, the file and its split must agree.
import { formatLoader, parseDocument } from "@dirobj/directory-to-object";
import { iniLoader } from "@dirobj/directory-to-object/ini";
import { formatHandler, storeObjectToDirectory, writeDocument } from "@dirobj/object-to-directory";
import { joinDocument, splitDocument } from "@dirobj/object-to-directory/document";
import { editDirectory, editFile } from "@dirobj/object-to-directory/edit";
import { yamlFormat } from "@dirobj/object-to-directory/yaml";
import assert from "node:assert/strict";
import { chmodSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { test } from "node:test";
import { failure, newPath, readText, readTree, writeTree } from "./support.ts";

const joined = async (root, options) => new TextDecoder().decode(await joinDocument(root, options));

async function split(name, text, options) {
  const [file, root] = [join(writeTree({ [name]: text }), name), newPath()];
  await splitDocument(file, root, options);
  return { file, root };
}

const rename = (from, to) => (v) => Object.fromEntries(Object.entries(v).map(([k, x]) => [k === from ? to : k, x]));
const act = (change) => (v) => void change(v);

/** Extension, text, edit, and the text after it. */
const EDITS = [
  ["yaml", "# Copyright\na: 1\nb: 2\n", act((v) => delete v.a), "# Copyright\nb: 2\n"],
  ["jsonc", '{\n  // Head\n\n  "a": 1,\n  "b": 2\n}\n', act((v) => delete v.a), '{\n  // Head\n\n  "b": 2\n}\n'],
  ["toml", "[a]\nx = 1\n\n[b]\ny = 2\n\n# End\n", act((v) => delete v.b), "[a]\nx = 1\n\n# End\n"],
  ["yaml", "# for a\n- a\n# for b\n- b\n", act((v) => v.shift()), "# for b\n- b\n"],
  ["yaml", "router:\n    # Base URL\n    uri: x\nb: 1\n", act((v) => delete v.router.uri), "router: {}\nb: 1\n"],
  ["yaml", "router:\n    # Base URL\n    uri: x\n    z: 1\n", act((v) => delete v.router.uri), "router:\n    z: 1\n"],
  [
    "yaml",
    "router:\n    # Base URL\n    uri: x\n    z: 1\nto:\n    k: 1\n",
    act((v) => (v.to.uri = v.router.uri, delete v.router.uri)),
    "router:\n    z: 1\nto:\n    k: 1\n    # Base URL\n    uri: x\n",
  ],
  [
    "yaml",
    "a: 1\n\n# Events\n\n# When\non: # main\n  p: 1\n\n  # Rare\n\n  q: 2\n",
    act((v) => v.on = { push: v.on }),
    "a: 1\n\n# Events\n\non:\n  # When\n  push: # main\n    p: 1\n\n    # Rare\n\n    q: 2\n",
  ],
  [
    "yaml",
    "x: 0\n# A\na: # a\n  k: 1\n# B\nb: # b\n  j: 1\n",
    act((v) => [v.a, v.b] = [v.b, v.a]),
    "x: 0\n# B\na: # b\n  j: 1\n# A\nb: # a\n  k: 1\n",
  ],
  [
    "yaml",
    "# Top\n\na: 1\n\n# More\n\nb: 1.0\n",
    (v) => ({ all: v }),
    "# Top\n\nall:\n  a: 1\n\n  # More\n\n  b: 1.0\n",
  ],
  [
    "toml",
    "x = 0\n# Why\nl = [1.0] # side\n",
    act((v) => v.l = { all: v.l }),
    "x = 0\n# Why\nl.all = [1.0] # side\n",
  ],
  [
    "yaml",
    "a: &x\n  k: 1\nb:\n  z: 0\n  # Why\n  c: *x # side\nd:\n  e: 1\n",
    act((v) => (v.d.c = v.b.c, delete v.b.c)),
    "a: &x\n  k: 1\nb:\n  z: 0\nd:\n  e: 1\n  # Why\n  c: *x # side\n",
  ],
  [
    "yaml",
    "a: # one\n    # two\n    k: 1\n",
    act((v) => v.b = { k: 2 }),
    "a: # one\n    # two\n    k: 1\nb:\n    k: 2\n",
  ],
  [
    "jsonc",
    '{\n  "a": 1,\n\n  // Head\n\n  // Own\n  "b": 2,\n  "c": 3\n}\n',
    rename("b", "d"),
    '{\n  "a": 1,\n\n  // Head\n\n  // Own\n  "d": 2,\n  "c": 3\n}\n',
  ],
  [
    "jsonc",
    '{\n  "a": "aaa", // new\n  "b": "bbb" // expired\n}\n',
    act((v) => (v.b = v.a, delete v.a)),
    '{\n  // expired\n  "b": "aaa" // new\n}\n',
  ],
  [
    "toml",
    'a = [\n  "x",\n  "y", # why\n]\nb = ["z"]\n',
    act((v) => v.b.push(v.a.pop())),
    'a = [\n  "x",\n]\nb = ["z",\n  # why\n  "y"]\n',
  ],
  [
    "toml",
    '[deps]\na = "1"\n\n# Logging\n[deps.log]\nversion = "0.4" # oldest\n',
    act((v) => v.deps.log = v.deps.log.version),
    '[deps]\na = "1"\n# Logging\nlog = "0.4" # oldest\n',
  ],
  [
    "yaml",
    "z: 0\nbuild:\n  # Root\n  python: 3.10 # pinned\n",
    act((v) => v.build = v.build.python),
    "z: 0\n# Root\nbuild: 3.10 # pinned\n",
  ],
  [
    "toml",
    "# Top\ntop = 1\n\n# B\n[b]\ns = 2\n",
    act((v) => (v.b.top = v.top, delete v.top)),
    "# B\n[b]\ns = 2\n# Top\ntop = 1\n",
  ],
  ["env", 'export A="1"\nexport B="2"\n', act((v) => v.C = "x"), 'export A="1"\nexport B="2"\nexport C="x"\n'],
  ["ini", 'x = "1"\ny = "2"\n', act((v) => v.z = "w"), 'x = "1"\ny = "2"\nz = w\n'],
  [
    "yaml",
    "%YAML 1.1\n---\n# Top\na: 1\nb: yes\n",
    (v) => ({ version: 1, all: v }),
    "%YAML 1.1\n---\n# Top\nversion: 1\nall:\n  a: 1\n  b: yes\n",
  ],
  ["yaml", "z: 0\n# Why\na: 1.0\n", (v) => ({ a: v }), "a:\n  z: 0\n  # Why\n  a: 1.0\n"],
  [
    "jsonc",
    '// Top\n{\n\t"a": 1,\n\n\t// More\n\n\t"b": 2\n}\n// End\n',
    (v) => ({ all: v }),
    '// Top\n{\n\t"all": {\n\t\t"a": 1,\n\n\t\t// More\n\n\t\t"b": 2\n\t}\n}\n// End\n',
  ],
  ["ini", "; Top\na=1\nb=2\n; Why\nc=3\n", (v) => ({ all: v }), "; Top\n\n[all]\na=1\nb=2\n; Why\nc=3\n"],
  ["yaml", "a: 1 # side\nb: 2\n\n# End\n", (v) => ({ all: v }), "all:\n  a: 1 # side\n  b: 2\n\n  # End\n"],
  [
    "ini",
    "[a]\nx = 1\n;y = 2\n\n[b]\nz = 3\n;w = 4",
    act((v) => [v.a, v.b] = [v.b, v.a]),
    "[a]\nz = 3\n;w = 4\n\n[b]\nx = 1\n;y = 2",
  ],
  [
    "ini",
    "[a]\n; Not in production\ndebug = true\n[b]\nz = 2\n",
    act((v) => (delete v.a.debug, v.b.verify = "true")),
    "[a]\n[b]\nz = 2\nverify = true\n",
  ],
  [
    "yaml",
    "z: 0\nold: 3\n# How many\nworkers: 1\n",
    act((v) => (delete v.old, v.workers = 3, v.retries = 1)),
    "z: 0\n# How many\nworkers: 3\nretries: 1\n",
  ],
  ["json5", "{\n  'a': [1],\n  b: [2]\n}\n", act((v) => [v.a, v.b] = [v.b, v.a]), "{\n  'a': [2],\n  b: [1]\n}\n"],
  ["ini", "x = 1\n; Why\ndb = pg\n", act((v) => v.db = { name: v.db }), "x = 1\n\n; Why\n[db]\nname = pg\n"],
  [
    "ini",
    "[a] ; one\np = 1\n\n[b] ; two\nq = 2\n",
    act((v) => [v.a, v.b] = [v.b, v.a]),
    "[a] ; two\nq = 2\n\n[b] ; one\np = 1\n",
  ],
  ...[["yaml", ": "], ["env", "="], ["ini", "="], ["properties", "="], ["md", ": ", "---\n"]].map((
    [extension, sign, fence = ""],
  ) => [
    extension,
    `${fence}z${sign}x\n# Current\nkey${sign}aaa\n# Previous\nold${sign}bbb\n${fence}`,
    act((v) => (v.older = v.old, v.old = v.key, delete v.key)),
    `${fence}z${sign}x\n# Current\nold${sign}aaa\n# Previous\nolder${sign}bbb\n${fence}`,
  ]),
  ["yaml", "a: [1.0]\nb: x # why\n", act((v) => (v.b = v.a, delete v.a)), "b: [1.0] # why\n"],
  ["yaml", "a: | # why\n  x\n", act((v) => v.b = v.a), "a: | # why\n  x\nb: |\n  x\n"],
  ["yaml", "a: | # why\n  x\n", act((v) => v.a = { b: v.a }), "a: # why\n  b: |\n    x\n"],
  [
    "toml",
    "z = 0\n# Why\nb = 1 # side\n\n[a]\nx = 1.0\n",
    act((v) => (v.b = v.a, delete v.a)),
    "z = 0\n\n# Why\n# side\n[b]\nx = 1.0\n",
  ],
  [
    "toml",
    "z = 0\nday = 2031-03-09 # when\nl = [1.0] # what\n",
    act((v) => [v.day, v.l] = [v.l, v.day]),
    "z = 0\nday = [1.0] # what\nl = 2031-03-09 # when\n",
  ],
  ["yaml", "prod:\n    a: 1\n    # log: debug\n", act((v) => v.dev = 1), "prod:\n    a: 1\n    # log: debug\ndev: 1\n"],
  ["toml", "# Colours\n[colors.primary]\nx = 1\n", rename("colors", "inks"), "# Colours\n[inks.primary]\nx = 1\n"],
  [
    "toml",
    "[a]\nx = 1\n\n# Inner\n\n[a.b]\ny = 1\n\n[c]\nz = 1\n",
    act((v) => (v.c.a = v.a, delete v.a)),
    "[c]\nz = 1\n\n[c.a]\nx = 1\n\n# Inner\n\n[c.a.b]\ny = 1\n",
  ],
  ["yaml", "? dock # shut\n", act((v) => v.dock = 1), "? dock # shut\n: 1\n"],
  [
    "ini",
    "[env]\ndeps =\n    # pinned\n    clay==1.0\n    sand\n",
    act((v) => v.env.deps = v.env.deps.replace("1.0", "1.1")),
    "[env]\ndeps =\n    # pinned\n    clay==1.1\n    sand\n",
  ],

  ["yaml", "port:  # why\n       # more\n  80\n", act((v) => v.port = 81), "port:  # why\n       # more\n  81\n"],
  ["yaml", "size: !!float 3\n", act((v) => v.size = 4), "size: !!float 4\n"],
  ["yaml", 'env: [&m "mode": dev, x]\n', act((v) => v.env[0].mode = "prod"), 'env: [&m "mode": prod, x]\n'],
  ["yaml", "{ a: 1, !!str : x }\n", act((v) => v.a = 2), "{ a: 2, !!str : x }\n"],
  ["yaml", "{ a: 1, ? }\n", act((v) => v.null = 2), "{ a: 1, ? : 2 }\n"],
  ["yaml", "a:\tx\t\nb: 1\n", act((v) => v.a = "z"), "a:\tz\t\nb: 1\n"],
  [
    "yaml",
    "Makefile: |\n  all:\n  \techo 1.0\n",
    act((v) => v.Makefile = v.Makefile.replace("1.0", "1.1")),
    "Makefile: |\n  all:\n  \techo 1.1\n",
  ],
  ["yaml", "a: 1\n...\nb: 2\n", act((v) => v[0].a = 3), "a: 3\n...\nb: 2\n"],
  ["properties", "a=1\n  b=2\n", act((v) => v.a = "3"), "a=3\n  b=2\n"],
  ["properties", "# keep\ra=1\nb=2\n", act((v) => v.a = "3"), "# keep\ra=3\nb=2\n"],
  ["properties", "a=1\nb=C:\\", act((v) => v.a = "3"), "a=3\nb=C:\\"],
  ["env", "B=two words\n", act((v) => v.B = "three short words"), "B=three short words\n"],
  ["yaml", "a: 1\n  \nb: 2\n\nc: 3\n  \nd: 4\n", act((v) => delete v.c), "a: 1\n  \nb: 2\n  \nd: 4\n"],

  [
    "json",
    '[\n  { "id": 1, "t": ["a"] }\n]\n',
    act((v) => v.push({ id: 2, t: ["b", "c"] })),
    '[\n  { "id": 1, "t": ["a"] },\n  { "id": 2, "t": ["b", "c"] }\n]\n',
  ],
  [
    "yaml",
    '- name: "a"\n  cmd: ["x", "1"]\n',
    act((v) => v.push({ name: "b", cmd: ["z", "2"] })),
    '- name: "a"\n  cmd: ["x", "1"]\n- name: "b"\n  cmd: ["z", "2"]\n',
  ],
  [
    "toml",
    "[p]\ncolor      = '#111'\nbackground = '#222'\n",
    act((v) => v.p.border = "#333"),
    "[p]\ncolor      = '#111'\nbackground = '#222'\nborder     = '#333'\n",
  ],
  [
    "toml",
    '[dependencies]\nclay.version = "1"\n',
    act((v) => v.dependencies.log = { version: "2" }),
    '[dependencies]\nclay.version = "1"\nlog.version = "2"\n',
  ],
  ["yaml", "date: 2031-03-09\n", act((v) => v.updated = "2031-04-02"), "date: 2031-03-09\nupdated: 2031-04-02\n"],
  ["yaml", "- a\n\n- b\n", act((v) => v.unshift("z")), "- z\n\n- a\n\n- b\n"],
  ["yaml", "a:\n    b: 1\n", act((v) => v.c = { d: { e: 1 } }), "a:\n    b: 1\nc:\n    d:\n        e: 1\n"],
];

for (const [extension, before, edit, after] of EDITS) {
  test(`${JSON.stringify(before)} in .${extension} becomes ${JSON.stringify(after)}`, async () => {
    const [name, options] = [`f.${extension}`, { onWarning: ({ message }) => assert.fail(message) }];
    const file = join(writeTree({ [name]: before }), name);
    await editFile(file, edit, options);
    assert.equal(readText(file), after);
    for (const depth of /json|yaml|toml/.test(extension) ? [1, 2] : []) {
      const { root } = await split(name, before, { depth });
      await editDirectory(root, edit, options);
      assert.equal(await joined(root), after, `split to depth ${depth}`);
    }
  });
}

test("a value that moves to another file takes that file's indentation", async () => {
  const root = writeTree({
    "a.json": '{\n    "k": {\n        "x": [\n            1.0\n        ]\n    },\n    "z": 1\n}\n',
    "b.json": '{\n\t"z": 1\n}\n',
    "c.yaml": "k:\n    # About x.\n    x:\n        w: 1\nz: 1\n",
    "d.yaml": "z:\n  w: 1\n",
  });
  await editDirectory(root, (v) => void (v.b.k = v.a.k, delete v.a.k, v.d.k = v.c.k, delete v.c.k));
  assert.equal(readText(root, "b.json"), '{\n\t"z": 1,\n\t"k": {\n\t\t"x": [\n\t\t\t1.0\n\t\t]\n\t}\n}\n');
  assert.equal(readText(root, "d.yaml"), "z:\n  w: 1\nk:\n  # About x.\n  x:\n    w: 1\n");
});

test("with aliases that follow, an anchor stays with its key when the old value moves away", async () => {
  const file = join(writeTree({ "f.yaml": "z: 0\n# In use\nnow: &v '1.0'\nnext: '2.0'\nimage: *v\n" }), "f.yaml");
  const rotate = act((v) => (v.last = v.now, v.now = v.next, delete v.next));
  await editFile(file, rotate, { aliases: "follow", onWarning: ({ message }) => assert.fail(message) });
  assert.equal(readText(file), "z: 0\n# In use\nnow: &v '2.0'\nimage: *v\nlast: '1.0'\n");
});

test("a value that moves into git's config file is escaped as git needs", async () => {
  const root = writeTree({ "a.ini": "[s]\nz = 1\nk = C:\\dir\n", "git.ini": "[core]\n\tx = 1\n" });
  await editDirectory(root, act(({ a, git }) => (git.core.k = a.s.k, delete a.s.k)), { loaders: [iniLoader()] });
  assert.equal(readText(root, "git.ini"), "[core]\n\tx = 1\n\tk = C:\\\\dir\n");
});

test("a string that moves into a text file leaves its comments behind, with a warning", async () => {
  const [root, codes] = [writeTree({ "a.toml": "x = 1\n# Why\ny = 'two'\nz = 'three'\n" }), []];
  const move = (key) =>
    editDirectory(root, act((v) => (v[key] = v.a[key], delete v.a[key])), {
      onWarning: ({ code }) => codes.push(code),
    });
  await move("z");
  assert.deepEqual(codes, []);
  await move("y");
  assert.deepEqual([readText(root, "y.txt"), codes], ["two", ["COMMENTS"]]);
});

test("parts that a formatter has indented, or a hand has added, join with the document's indentation", async () => {
  const value = { a: { b: [1, { c: 2 }] }, d: { e: 1 } };
  const { root } = await split("f.json", `${JSON.stringify(value, null, "\t")}\n`, { depth: 1 });
  writeFileSync(join(root, "a.json"), `${JSON.stringify(value.a, null, 2)}\n`);
  writeFileSync(join(root, "z.json"), '{\n  "y": 1\n}\n');
  assert.equal(await joined(root), `${JSON.stringify({ ...value, z: { y: 1 } }, null, "\t")}\n`);

  const yaml = await split("f.yaml", "a:\n    b: 1\n", { depth: 1 });
  writeFileSync(join(yaml.root, "c.yaml"), "d:\n  e: 1\n");
  assert.equal(await joined(yaml.root), "a:\n    b: 1\nc:\n    d:\n        e: 1\n");
});

test("deleting a part's file leaves the gaps of the others, though some are lines of spaces", async () => {
  const { root } = await split("f.yaml", "a: 1\n  \nb: 2\n\nc: 3\n  \nd: 4\n\ne: 5\n");
  rmSync(join(root, "c.yaml"));
  assert.equal(await joined(root, { onWarning() {} }), "a: 1\n  \nb: 2\n  \nd: 4\n\ne: 5\n");
});

test("an edit of one part of a split gives what it gives on the file, and reads the rest only for that", async () => {
  const { root } = await split("f.yaml", "# Copyright\na: 1\nb:\n  c: 2\n", { depth: 1 });
  await editDirectory(root, (_, replace) => replace(undefined), { at: "/a" });
  assert.equal(await joined(root), "# Copyright\nb:\n  c: 2\n");
  writeFileSync(join(root, "broken.yaml"), "[");
  await editDirectory(root, (b) => void (b.d = 3), { at: "/b" });
  assert.equal(readText(root, "b.yaml"), "# Copyright\nc: 2\nd: 3\n");
});

test("what leaves a private part of a split stays private", { skip: process.platform === "win32" }, async () => {
  const { root } = await split("f.yaml", "a:\n  token: x\nb: 1\n", { depth: 1 });
  chmodSync(join(root, "a.yaml"), 0o600);
  await editDirectory(root, rename("a", "c"));
  assert.equal(statSync(join(root, "c.yaml")).mode & 0o777, 0o600);
});

test("a copy of the YAML format under another name does all that YAML does", async () => {
  const format = { ...yamlFormat, name: "Mine", extensions: [".mine"] };
  const options = { format, onWarning: ({ message }) => assert.fail(message) };
  const text = "# Top\na: !Ref x\nb:\n  c: 1.0 # one\n";
  const { root } = await split("f.mine", text, options);
  assert.equal(readText(root, "b.mine"), "c: 1.0 # one\n");
  assert.equal(await joined(root, options), text);
  await editDirectory(root, (v) => void delete v.a, { ...options, loaders: [formatLoader(format)] });
  assert.equal(await joined(root, options), "# Top\nb:\n  c: 1.0 # one\n");
  assert.equal(
    writeDocument(parseDocument(text, format, { keepSpelling: true }), format, options),
    "a: !Ref x\nb:\n  c: 1.0\n",
  );
  await failure(() => joinDocument(root), "UNSUPPORTED", /name one with "format"/);
});

test("a copy of a tagged value is not written as a key in silence", async () => {
  const [value, root, codes] = [parseDocument("a: !Ref x\n", yamlFormat), newPath(), []];
  const options = { onWarning: ({ code }) => codes.push(code) };
  await storeObjectToDirectory(root, { f: value }, [formatHandler(yamlFormat)], options);
  assert.deepEqual([readTree(root), codes], [{ "f.yaml": "a: !Ref x\n" }, []]);
  await storeObjectToDirectory(newPath(), { f: structuredClone(value) }, [formatHandler(yamlFormat)], options);
  writeDocument(structuredClone(value), yamlFormat, options);
  assert.deepEqual(codes, ["SPELLING", "SPELLING"]);
});

test("writeDocument writes any array as a file of documents, when asked", async () => {
  const kept = parseDocument("a: 1\n---\na: 2\n---\na: 3\n", yamlFormat).filter(({ a }) => a > 1);
  assert.equal(writeDocument(kept, yamlFormat, { stream: true }), "a: 2\n---\na: 3\n");
  assert.equal(writeDocument(kept, yamlFormat), "- a: 2\n- a: 3\n");
  await failure(() => writeDocument([1], yamlFormat, { stream: true }), "VALUE", /yaml-stream/);
});

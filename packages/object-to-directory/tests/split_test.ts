import { formatOfFile } from "@dirobj/directory-to-object/formats";
import { formatHandler, storeObjectToDirectory } from "@dirobj/object-to-directory";
import { yamlFormat } from "@dirobj/object-to-directory/yaml";
import { joinDocument, splitDocument } from "@dirobj/object-to-directory/document";
import { editDirectory, editFile } from "@dirobj/object-to-directory/edit";
import fc from "fast-check";
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { trees, WRITERS } from "./odd_documents.ts";
import { isVisible, joined, loadSplit, partsOf, quiet, split } from "./split_support.ts";
import { brief, failure, latin1, readText, readTree, seeded, utf16, writeTree } from "./support.ts";

const HARBOUR = readText("examples/split/harbour.yaml");
const SHORT = Array.from({ length: 101 }, (_, at) => `k${at}: ${at}\n`);

/** Name, text, options, and the visible files. */
const SPLITS = [
  ["h.yaml", HARBOUR, {}, {
    "berths/fish-dock.yaml": "# Closed on Sundays.\nname: Fish dock\ndepth: 4.5\n",
    "berths/north-quay.yaml":
      "# Deepest first.\nname: North quay\ndepth: 12.0 # dredged in spring\ncranes: [blue, red]\n",
    "paths/berths-name.yaml":
      "get:\n  responses:\n    404: { description: No such berth }\n    200: { description: The berth }\n",
    "version.yaml": "# What the harbour office publishes.\n1.10\n",
  }],
  ["a.yml", "a: &x 1\nm: 2\nb: *x\nz:\n  k: 1\n# low\n  j: 2\n", {}, {
    "_.yml": "a: &x 1\nb: *x\n",
    "m.yml": "2\n",
    "z.yml": "k: 1\n# low\nj: 2\n",
  }],
  ["a.yaml", `${SHORT.join("")}o:\n  k: 1\n`, {}, { "_.yaml": SHORT.join(""), "o.yaml": "k: 1\n" }],
  ["k.yaml", "kind: Service\nmetadata: {name: web}\n---\n# c\nkind: Deployment\nmetadata: {name: web}\n", {}, {
    "deployment-web.yaml": "# c\nkind: Deployment\nmetadata: {name: web}\n",
    "service-web.yaml": "kind: Service\nmetadata: {name: web}\n",
  }],
  ["g.json", '{"panels":[{"id":1,"title":"CPU Usage","v":2.0}],"404":1,"200":{}}', {}, {
    "200.json": "{}\n",
    "404.json": "1\n",
    "panels/cpu-usage.json": '{\n  "id": 1,\n  "title": "CPU Usage",\n  "v": 2.0\n}\n',
  }],
  ["t.jsonc", '{\n    // why\n    "a": [\n        1,\n    ], // so\n    "b": 2,\n}', {}, {
    "a.jsonc": "// why\n[\n    1,\n] // so\n",
    "b.jsonc": "2\n",
  }],
  ["n.json", '[\n  {\n    "id": "n1",\n    "func": "a();\\n\\u00e9",\n    "x": 1\n  }\n]\n', {
    extract: { "/*/func": ".js" },
  }, {
    "n1/_.json": '{\n  "id": "n1",\n  "x": 1\n}\n',
    "n1/func.js": "a();\né",
  }],
  [
    "c.toml",
    'v = 1\n\n[p]\nd = 2024-03-09\n\n# first\n[[bin]]\nname = "rg"\n\n[q] # c\n[q.r]\nk = 1\n\n[p.m]\nk = 1\n',
    {},
    {
      "_.toml": "v = 1\n\n[p]\nd = 2024-03-09\n\n[p.m]\nk = 1\n",
      "bin/rg.toml": '# first\nname = "rg"\n',
      "q.toml": "# c\n[r]\nk = 1\n",
    },
  ],
  ["f.yaml", "{a: 1, b: 2}\n", {}, { "_.yaml": "{a: 1, b: 2}\n" }],
  ["e.json", "[]", {}, { "_.json": "[]\n" }],
  ["d.yaml", "a:\n  b:\n    c: 1\nd:\n  e: 1\n", { split: "/a/b" }, { "a/b/c.yaml": "1\n", "d.yaml": "e: 1\n" }],
];

for (const [name, text, options, parts] of SPLITS) {
  test(`${name} is split into ${Object.keys(parts).join(", ")}`, async () => {
    const { root } = await split(name, text, options);
    assert.deepEqual(partsOf(root), parts);
    assert.deepEqual(Object.keys(brief((await split(name, text, {}, root)).report)), ["unchanged"]);
  });
}

test("line ends, a BOM and the encoding come back, and the parts have none of them", async () => {
  const text = "a: é\nb:\n  - 1\n";
  const saved = [
    `\ufeff${text.replaceAll("\n", "\r\n")}`,
    text.replaceAll("\n", "\r").trim(),
    text.replace("\n", "\r\n"),
    utf16(`\ufeff${text}`),
  ];
  for (const content of saved) {
    assert.deepEqual(partsOf((await split("a.yaml", content)).root), { "a.yaml": "é\n", "b.yaml": "- 1\n" });
  }
  const { root } = await split("a.yaml", latin1(text), { encoding: "windows-1252" });
  writeFileSync(join(root, "a.yaml"), "日");
  await failure(joinDocument(root), "ENCODING", /windows-1252/);
});

test("after a part is edited, added or deleted by hand, the join differs in just those lines", async () => {
  const { root } = await split("h.yaml", HARBOUR);
  writeFileSync(join(root, "berths/fish-dock.yaml"), "# Closed on Sundays.\r\nname: Fish dock\r\n# new\r\ndepth: 5.0");
  writeFileSync(join(root, "berths/south.yaml"), "# Planned.\nname: South\n");
  writeFileSync(join(root, "version.yaml"), "major: 1\nminor: 10\n");
  writeFileSync(join(root, "zone.json"), '{"a": [1]}');
  rmSync(join(root, "paths"), { recursive: true });
  assert.equal(
    await joined(root),
    HARBOUR.replace(/^[^]*?1\.10/, "version:\n  major: 1\n  minor: 10")
      .replace(/depth: 4\.5[^]*/, "# new\n    depth: 5.0\n\n  # Planned.\n  - name: South\n\nzone:\n  a:\n    - 1\n"),
  );
});

test("edits and stores work on a split, and keep its layout and its order", async () => {
  const text = '{\n\t"404": {"a": 1},\n\t"z": 1.0,\n\t"200": 2\n}';
  const { root } = await split("r.json", text);
  await editDirectory(root, (value) => void (value[404].a = 3, value[500] = "x", delete value.z));
  assert.equal(await joined(root), '{\n\t"404": {"a": 3},\n\t"200": 2,\n\t"500": "x"\n}');
  await storeObjectToDirectory(root, { 200: 4, 404: { a: 3 } }, { prune: true });
  assert.equal(await joined(root), '{\n\t"404": {"a": 3},\n\t"200": 4\n}');
});

test("a later split keeps an item's file when its title changes, and removes what is gone", async () => {
  const { root } = await split("h.yaml", HARBOUR);
  writeFileSync(join(root, "README.md"), "mine");
  const renamed = HARBOUR.replace("Fish dock", "Old dock").replace(/\npaths[^]*/, "");
  const { report } = await split("h.yaml", renamed, {}, root);
  assert.deepEqual([report.created, report.updated.sort()], [[".@paths.dirobj"], [".dirobj", "berths/fish-dock.yaml"]]);
  assert.deepEqual(Object.keys(partsOf(root)), [
    "README.md",
    "berths/fish-dock.yaml",
    "berths/north-quay.yaml",
    "version.yaml",
  ]);
});

test("what is no split, or cannot be one, is refused and left as it is", async () => {
  const root = writeTree({ "mine.json": "1", "notes.md": "n" });
  await failure(split("a.json", '{"a": 1}', {}, root), "STALE", /"force"/);
  await failure(joinDocument(root), "SETTINGS", /pack/);
  await failure(split("a.json", "1"), "VALUE", /object or an array/);
  await failure(split("a.csv", "a\n1"), "UNSUPPORTED", /TOML/);
  await failure(split("a.toml", 'a = "b"', { extract: { "/a": ".js" } }), "INVALID_ARGUMENT");
  await splitDocument(Buffer.from("[1]"), root, { format: formatOfFile("a.json"), force: true, dryRun: true });
  assert.deepEqual(readTree(root), { "mine.json": "1", "notes.md": "n" });
  await split("a.json", '{"a": 1}', { force: true }, root);
  assert.deepEqual(partsOf(root), { "a.json": "1\n", "notes.md": "n" });
  writeFileSync(join(root, ".dirobj.json"), '{"formats": {"*.md": "text"}, "document": {"format": "json"}}');
  await failure(split("a.json", '{"a": 2}', {}, root), "PATCH", /nothing was written/);
});

test("notes cannot put a value into the document that the files do not have", async () => {
  const { root } = await split("a.json", '{\n  "a": 1\n}\n');
  writeFileSync(join(root, ".dirobj"), 'dirobj 2 object {"layout":{"open":"\\"admin\\": true,"}}\n');
  await failure(joinDocument(root), "PATCH", /\/admin/);
});

test("nor can they make a join give another value than a load does", async () => {
  const settings = { ".dirobj.json": '{"document": {"format": "json"}}' };
  const trees = [
    {
      ".dirobj": 'dirobj 2 object\n"_" {"spread":true}\n"b" {"spread":true}\n',
      "_.json": '{"a": 1}',
      "b.json": '{"c": 2}',
    },
    { ".dirobj": 'dirobj 2 array\n"b"\n"_" {"spread":true}\n', "_.json": "[1]", "b.json": "2" },
    { ".dirobj": 'dirobj 2 array\n"_" {"spread":true}\n"b" {"between":[null,"0"]}\n', "_.json": "[1]", "b.json": "2" },
    { ".dirobj": 'dirobj 2 object\n"a" {"layout":{"as":"\\"b\\""}}\n', "a.json": "1" },
  ];
  for (const tree of trees) await failure(joinDocument(writeTree({ ...settings, ...tree }), quiet), "PATCH");
});

test("the trees of format 2 join to their documents", async () => {
  const documents = readTree("tests/fixtures/format_2/documents");
  assert.equal(Object.keys(documents).length, 5);
  for (const [name, text] of Object.entries(documents)) {
    assert.equal(await joined(`tests/fixtures/format_2/${name.replace(".", "_")}`), text);
  }
});

test("the tree of format 3 joins to its document, and a store folds its notes in", async () => {
  const [tree, text] = ["harbour_yaml", "documents/harbour.yaml"].map((path) => `tests/fixtures/format_3/${path}`);
  assert.equal(await joined(tree), readFileSync(text, "utf8"));
  const root = writeTree(readTree(`${tree}/berths`));
  await storeObjectToDirectory(root, loadSplit(root).slice(1), [formatHandler(yamlFormat)], { prune: true, ...quiet });
  assert.deepEqual(loadSplit(root).map(({ id }) => id), [1, 4, 5, 2]);
  assert.deepEqual(Object.keys(readTree(root)).filter((name) => name.startsWith(".")), [".dirobj"]);
});

test("the trees of format 3 with code and with aliases join to their documents", async () => {
  for (const name of ["book.json", "compose.yaml"]) {
    const tree = `tests/fixtures/format_3/${name.replace(".", "_")}`;
    assert.equal(await joined(tree), readText("tests/fixtures/format_3/documents", name));
  }
});

test("a note file that is damaged, conflicted or misnamed is a clear error", async () => {
  for (const note of ['"a" {"place":"1"}', '"b" {}', "<<<<<<< x\n", ""]) {
    const root = writeTree({ ".dirobj": "dirobj 1 object\ndirobj 3\n", "a.json": "1", ".@a.dirobj": note });
    await failure(() => loadSplit(root), "MANIFEST", /^\.@a\.dirobj:1:1: /);
  }
});

test("editFile changes one file in place, and touches nothing beside it", async () => {
  const root = writeTree({ "h.yaml": HARBOUR, "broken.json": "{", "s.json": "1" });
  const report = await editFile(join(root, "h.yaml"), (harbour) => void (harbour.berths[1].depth = 5));
  assert.deepEqual(brief(report), { updated: ["h.yaml"] });
  assert.deepEqual(readTree(root), { "broken.json": "{", "h.yaml": HARBOUR.replace("4.5", "5"), "s.json": "1" });
  await failure(editFile(join(root, "s.json"), () => {}), "VALUE");
  const meddle = (harbour) => void (writeFileSync(join(root, "h.yaml"), "a: 1"), harbour.version = 2);
  await failure(editFile(join(root, "h.yaml"), meddle), "CONFLICT");
});

const leavesOf = (node) => node.members ? node.members.flatMap((member) => leavesOf(member.node)) : [node];

for (const [extension, write] of Object.entries(WRITERS)) {
  test(`any .${extension} joins to its bytes, and a change to one scalar is a change to one part`, async () => {
    let [count, whole] = [0, 0];
    await fc.assert(
      fc.asyncProperty(trees, fc.constantFrom(undefined, 2, Infinity), fc.nat(), async (given, depth, pick) => {
        const tree = structuredClone(given);
        const { root } = await split(`d.${extension}`, write(tree), { depth });
        const isWhole = Object.keys(partsOf(root)).join() === `_.${extension}`;
        [count, whole] = [count + 1, whole + Number(isWhole)];
        const leaves = leavesOf(tree);
        const leaf = leaves[pick % leaves.length];
        // A block scalar takes in comments that another scalar leaves to its neighbour.
        fc.pre(extension !== "yaml" || leaf.scalar >= 25);
        leaf.scalar = 72 + leaf.scalar % 2;
        const { report } = await split(`d.${extension}`, write(tree), {}, root);
        const touched = [...report.created, ...report.updated, ...report.removed].filter(isVisible);
        assert(touched.length <= 1, touched.join());
      }),
      seeded(40),
    );
    if (extension !== "toml") assert(whole < count / 4, `${whole} of ${count} were left whole`);
  });
}

/** Name, text, a change to the parts or to the value, and the join. */
const CHANGES = [
  [
    "a.yaml",
    "a: 1\nb: 2\n",
    (v) => Object.assign(v, { 404: 1, "1.10": 2, no: 3 }),
    'a: 1\nb: 2\n"1.10": 2\n"no": 3\n"404": 1\n',
  ],
  ["a.yaml", "z: 0\n10: a\n2: b\n", (v) => (delete v.z, v[3] = "c"), "10: a\n2: b\n3: c\n"],
  ["a.yaml", "a: 1\nb: 2", (v) => v.c = "x\ny\n", "a: 1\nb: 2\nc: |\n  x\n  y\n"],
  ["a.yaml", "a: x\n\nb: 2\n", (v) => v.a = "x\n\n", 'a: "x\\n\\n"\n\nb: 2\n'],
  [
    "a.yaml",
    "a: 1\n",
    { "e.json": '{"x":1.10,"2":1,"1":2.0}', "f.yaml": "--- # hi\n1" },
    'a: 1\ne:\n  x: 1.10\n  "2": 1\n  "1": 2.0\n# hi\nf: 1\n',
  ],
  ["a.json", '{\n    "a": 1\n}\n', { "b.json": "2" }, '{\n    "a": 1,\n    "b": 2\n}\n'],
  ["a.toml", "[a]\nx = 1\n[b]\ny = 2\n", (v) => delete v.a.x, "[a]\n[b]\ny = 2\n"],
  ["a.toml", "[a]\nx = 1\n", { "f.yaml": "1.0" }, "f = 1.0\n\n[a]\nx = 1\n"],
];

for (const [name, text, change, expected] of CHANGES) {
  test(`the split of ${JSON.stringify(text)} is changed, and joins to ${JSON.stringify(expected)}`, async () => {
    const { root } = await split(name, text);
    if (typeof change === "function") await editDirectory(root, (value) => void change(value), { keepOrder: false });
    else for (const [path, content] of Object.entries(change)) writeFileSync(join(root, path), content);
    assert.equal(await joined(root), expected);
    assert(".dirobj" in readTree(root));
  });
}

test("the document's heading outlives its part, or goes with a warning where parts are edited one by one", async () => {
  const codes = [];
  const remove = (root) =>
    editDirectory(root, (value) => void delete value.a, { onWarning: ({ code }) => codes.push(code) });
  const [tidy, mixed] = await Promise.all([0, 1].map(() => split("a.yaml", "# Licence\n\na: 1\nb: 2\n")));
  await remove(tidy.root);
  assert.deepEqual([await joined(tidy.root), codes], ["# Licence\n\nb: 2\n", []]);
  writeFileSync(join(mixed.root, "c.json"), "3");
  await remove(mixed.root);
  assert.equal(readText(mixed.root, "c.json"), "3");
  assert.deepEqual(codes, ["COMMENTS"]);
});

import { mergeDocuments } from "@dirobj/object-to-directory/document";
import { diffByIdentity } from "@dirobj/object-to-directory/utility";
import assert from "node:assert/strict";
import { test } from "node:test";
import { failure, utf16 } from "./support.ts";

const json = (value, indent = 2) => `${JSON.stringify(value, null, indent)}\n`;
const marked = (ours, theirs) => `<<<<<<< ours\n${ours}=======\n${theirs}>>>>>>> theirs\n`;
const records = (...items) => items.map(([id, v]) => `- id: ${id}\n  v: ${v}\n`).join("");
const [ONE, TWO, THREE] = [[1, "a"], [2, "b"], [3, "c"]];
const KEYS = "a: 1\nb: 1\nk: 1\nc: 1\nd: 1\n";
const block = (first, ninth, sign = "|") =>
  `t: ${sign}\n${[first, 2, 3, 4, 5, 6, 7, 8, ninth, 10].map((n) => `  line ${n}\n`).join("")}`;
const cells = (...all) => json(all.map(([source, more], id) => ({ id, cell_type: "code", source, ...more })));
const SERVICE = "  image: harbour\n  port: 80\n";

/** What it shows, the format, the three versions, the result, and the pointers of its conflicts. */
const MERGES = [
  [
    "one step in two places",
    "yaml",
    "- r: a\n- r: b\n",
    "- r: z\n- r: a\n- r: b\n",
    "- r: a\n- r: z\n- r: b\n",
    "- r: z\n- r: a\n- r: z\n- r: b\n",
  ],
  ["a size", "json", "[100,200]\n", "[200,300]\n", "[100,250]\n", marked("[200,300]\n", "[200,250]\n"), ["/1"]],
  [
    "a replaced user",
    "yaml",
    "- {name: bo, role: a}\n",
    "- {name: cy, role: a}\n",
    "- {name: bo, role: b}\n",
    marked("- {name: cy, role: a}\n", "- {name: bo, role: b}\n"),
    ["/0"],
  ],
  [
    "a repeated key",
    "ini",
    "[s]\nx=1\ny=1\n",
    "[s]\nx=0\nx=1\ny=1\n",
    "[s]\ny=1\n",
    `[s]\n${marked("x=0\nx=1\n", "")}y=1\n`,
    ["/s/x"],
  ],
  ["a renamed column", "csv", "id,a\n1,x\n", "id,b\n1,x\n", "id,a\n1,z\n2,z\n", "id,b\n1,z\n2,z\n"],
  ["a column with no rows", "csv", "id,a\n", "id,a,b\n", "id,a\n1,x\n", marked("id,a,b\n", "id,a\n1,x\n"), [""]],
  ["a removed document", "yaml", "a: 1\n---\nb: 1\n", "a: 1\n", "a: 2\n---\nb: 1\n", "a: 2\n"],
  ["a second document", "yaml", "a: 1\n", "a: 1\n---\nb: 1\n", "a: 2\n", "a: 2\n---\nb: 1\n"],
  [
    "a new version",
    "yaml",
    "- a\n- b\n- tide@1\n",
    "- a\n- b\n",
    "- a\n- tide@2\n",
    `- a\n${marked("", "- tide@2\n")}`,
    ["/1"],
  ],
  ["a block's comment", "yaml", "a: >\n  x\n  y\n", "a: > # c\n  x\n  y\n", "a: >\n  z\n  y\n", "a: > # c\n  z\n  y\n"],
  [
    "a repeated comment",
    "yaml",
    "a: 1 # x\nb: 2\n",
    "a: 1 # x\nb: 2 # x\n",
    "a: 1 # x\n",
    `a: 1 # x\n${marked("b: 2 # x\n", "")}`,
    ["/b"],
  ],
  [
    "keys below a comment",
    "yaml",
    "a: 1\n# x\nz: 3\n",
    "a: 1\n# x\nm: 1\nz: 3\n",
    "a: 1\n# x\nw: 1\nz: 3\n",
    "a: 1\n# x\nm: 1\nw: 1\nz: 3\n",
  ],
  [
    "comments that become keys",
    "env",
    "A=1\n# B=2\n# C=3\n",
    "A=1\nB=2\n# C=3\n",
    "A=1\n# B=2\nC=3\n",
    "A=1\nB=2\nC=3\n",
  ],
  ["two spellings of a new number", "yaml", "v: 3.9\n", "v: 3.1\n", "v: 3.10\n", marked("v: 3.1\n", "v: 3.10\n"), [
    "/v",
  ]],
  [
    "a short command",
    "yaml",
    "- a\n- b\n",
    "- a\n- b\n- z\n",
    "- a\n- b\n- m\n",
    `- a\n- b\n${marked("- z\n", "- m\n")}`,
    ["/2"],
  ],
  ["a table's comment", "toml", "[p]\na = 1\nb = 2\n", "[p]\nb = 2\n", "# c\n[p]\na = 1\nb = 2\n", "# c\n[p]\nb = 2\n"],
  ["first children", "yaml", "x:\n", "x:\n  a: 1\n", "x:\n  b: 2\n", "x:\n  a: 1\n  b: 2\n"],
  [
    "keys at the end",
    "json",
    '{\n  "a": 1\n}',
    '{\n  "a": 1,\n  "b": 2\n}',
    '{\n  "a": 1,\n  "c": 3\n}',
    '{\n  "a": 1,\n  "b": 2,\n  "c": 3\n}',
  ],
  [
    "comments and spellings",
    "yaml",
    "a: 1\nb: 2\n",
    "a: 0x1F # mask\nb: 2\n",
    "a: 1\n# seconds\nb: 3.0\n",
    "a: 0x1F # mask\n# seconds\nb: 3.0\n",
  ],
  ["a comment and its value", "yaml", "a: 1 # old\n", "a: 1 # new\n", "a: 2 # old\n", "a: 2 # new\n"],
  ["quotes and the value", "yaml", "a: 'x'\n", 'a: "x"\n', "a: 'z'\n", 'a: "z"\n'],
  [
    "a moved record",
    "yaml",
    records(ONE, TWO, THREE),
    records(THREE, ONE, TWO),
    records(ONE, TWO, [3, "z"]),
    records([3, "z"], ONE, TWO),
  ],
  [
    "a deleted record",
    "yaml",
    records(ONE, TWO, THREE),
    records(ONE, THREE),
    records(ONE, [2, "z"], THREE),
    records(ONE) + marked("", records([2, "z"])) + records(THREE),
    ["/1"],
  ],
  [
    "a deleted record",
    "json",
    json([{ id: 1 }, { id: 2 }, { id: 3 }]),
    json([{ id: 1 }, { id: 3 }]),
    json([{ id: 1 }, { id: 2, v: 1 }, { id: 3 }]),
    `[\n  {\n    "id": 1\n  },\n${marked("", '  {\n    "id": 2,\n    "v": 1\n  },\n')}  {\n    "id": 3\n  }\n]\n`,
    ["/1"],
  ],
  [
    "one new id twice",
    "yaml",
    records(ONE),
    records(ONE, [4, "x"]),
    records(ONE, [4, "z"]),
    records(ONE) + marked(records([4, "x"]), records([4, "z"])),
    ["/1"],
  ],
  [
    "new records",
    "yaml",
    records(TWO, ONE),
    records(TWO, ONE, [5, "x"]),
    records(TWO, ONE, [4, "z"]),
    records(TWO, ONE, [5, "x"], [4, "z"]),
  ],
  ["one new key in two places", "yaml", KEYS, `z: 1\n${KEYS}`, `${KEYS}z: 2\n`, marked("z: 1\n", "z: 2\n") + KEYS, [
    "/z",
  ]],
  ["one new pair in two places", "yaml", KEYS, `z: 1\n${KEYS}`, `${KEYS}z: 1\n`, `z: 1\n${KEYS}`],
  [
    "arguments",
    "yaml",
    "args:\n- a\n",
    "args:\n- a\n- z\n",
    "args:\n- a\n- m\n- c\n",
    `args:\n- a\n${marked("- z\n", "- m\n- c\n")}`,
    ["/args/1"],
  ],
  [
    "a sorted list",
    "yaml",
    "- ash\n- oak\n",
    "- ash\n- fir\n- oak\n",
    "- ash\n- elm\n- oak\n",
    "- ash\n- elm\n- fir\n- oak\n",
  ],
  [
    "a block scalar",
    "yaml",
    block(1, 9) + "z: 1\nw: 1\n",
    block("A", 9) + "z: 2\nw: 1\n",
    block(1, "B") + "z: 1\nw: 2\n",
    block("A", "B") + "z: 2\nw: 2\n",
  ],
  [
    "a folded scalar",
    "yaml",
    block(1, 9, ">") + "z: 1\nw: 1\n",
    block("A", 9, ">") + "z: 2\nw: 1\n",
    block(1, "B", ">") + "z: 1\nw: 2\n",
    block("A", "B", ">") + "z: 2\nw: 2\n",
  ],
  ["lines in a string", "json", '["a\\nb\\nc"]', '["A\\nb\\nc"]', '["a\\nb\\nC"]', '["A\\nb\\nC"]'],
  [
    "two sentences",
    "md",
    "One here. Two there.\n",
    "One now. Two there.\n",
    "One here. Two then.\n",
    "One now. Two then.\n",
  ],
  [
    "a new indentation",
    "json",
    json({ a: { b: 1 } }),
    json({ a: { b: 1 } }, 4),
    json({ a: { b: 2, c: [1] } }),
    json({ a: { b: 2, c: [1] } }, 4),
  ],
  ["two cells of a row", "csv", "id,a,b\n1,x,x\n", 'id,a,b\n1,"y",x\n', "id,a,b\n1,x,z\n", 'id,a,b\n1,"y",z\n'],
  [
    "two fields of a line",
    "jsonl",
    '{"id":1,"a":1,"b":1}\n',
    '{"id":1,"a":2.0,"b":1}\n',
    '{"id":1,"a":1,"b":3.0}\n',
    '{"id":1,"a":2.0,"b":3.0}\n',
  ],
  [
    "front matter and text",
    "md",
    "---\nt: a\n---\nOne\n",
    "---\nt: b # why\n---\nOne\n",
    "---\nt: a\n---\nTwo\n",
    "---\nt: b # why\n---\nTwo\n",
  ],
  [
    "renumbered cells",
    "json",
    cells(["a"], ["b"], ["c"]),
    cells(["new"], ["a"], ["b"], ["c"]),
    cells(["a"], ["b"], ["c", { tag: 1 }]),
    cells(["new"], ["a"], ["b"], ["c", { tag: 1 }]),
  ],
  [
    "tables",
    "toml",
    "[a]\nx = 1\n",
    "[a]\nx = 1\n\n# Bee\n[b]\ny = 0x2\n",
    "[a]\nx = 2 # two\n\n[c]\nz = 2031-03-09\n",
    "[a]\nx = 2 # two\n\n# Bee\n[b]\ny = 0x2\n\n[c]\nz = 2031-03-09\n",
  ],
  [
    "neighbours",
    "ini",
    "[s]\na = 1\nb = 1\n",
    "[s]\n; why\na = 2\nb = 1\n",
    "[s]\na = 1\nb = 3\n",
    "[s]\n; why\na = 2\nb = 3\n",
  ],
  ["neighbours", "properties", "a=1\nb=1\n", "a=2\nb=1\nc=1\n", "a=1\n! why\nb = 3\n", "a=2\n! why\nb = 3\nc=1\n"],
  ["neighbours", "env", "A=1\nB=1\n", "A='2' # why\nB=1\n", "A=1\nexport B=3\n", "A='2' # why\nexport B=3\n"],
  [
    "documents",
    "yaml",
    "a: 1\n---\nb: 1\nc: 1\n",
    "a: 1\n---\nb: 2\nc: 1\n",
    "a: 1\n---\nb: 1\nc: 2\n",
    "a: 1\n---\nb: 2\nc: 2\n",
  ],
  [
    "a renamed key",
    "yaml",
    `web:\n${SERVICE}`,
    `site:\n${SERVICE}`,
    "web:\n  image: pier # new\n  port: 80\n",
    "site:\n  image: pier # new\n  port: 80\n",
  ],
  [
    "a moved value",
    "yaml",
    `a:\n  k: 1\nweb:\n${SERVICE}`,
    "a:\n  k: 1\n  web:\n    image: harbour\n    port: 80\n",
    "a:\n  k: 1\nweb:\n  image: harbour\n  port: 8.0\n",
    "a:\n  k: 1\n  web:\n    image: harbour\n    port: 8.0\n",
  ],
  ["two renames", "yaml", `web:\n${SERVICE}`, `a:\n${SERVICE}`, `b:\n${SERVICE}`, marked("a:\n", "b:\n") + SERVICE, [
    "/web",
  ]],
  ["an anchor and a new alias", "yaml", "a: &x 1\n", "a: &x 2\n", "a: &x 1\nb: *x\n", "a: &x 2\nb: *x\n"],
  [
    "a merge key",
    "yaml",
    "a: &x\n  k: 1\n",
    "a: &x\n  k: 2\n",
    "a: &x\n  k: 1\nb:\n  <<: *x\n",
    "a: &x\n  k: 2\nb:\n  <<: *x\n",
  ],
  ["a lost anchor", "yaml", "a: &x 1\n", "a: 1\n", "a: &x 1\nb: *x\n", marked("a: 1\n", "a: &x 1\nb: *x\n"), [""]],
  ["two tags", "yaml", "a: !Ref x\n", "a: !Sub x\n", "a: !If x\n", marked("a: !Sub x\n", "a: !If x\n"), ["/a"]],
  [
    "two comments",
    "yaml",
    "a: 1 # x\nb: 1\n",
    "a: 1 # y\nb: 1\n",
    "a: 1 # z\nb: 2\n",
    `${marked("a: 1 # y\n", "a: 1 # z\n")}b: 2\n`,
    ["/a"],
  ],
  [
    "a comment on what is deleted",
    "yaml",
    "a: 1\nb: 1\n",
    "a: 1\n",
    "a: 1\nb: 1 # keep\n",
    `a: 1\n${marked("", "b: 1 # keep\n")}`,
    ["/b"],
  ],
  [
    "two orders",
    "yaml",
    "- a\n- b\n- c\n",
    "- b\n- a\n- c\n",
    "- a\n- c\n- b\n",
    marked("- b\n- a\n- c\n", "- a\n- c\n- b\n"),
    [""],
  ],
  [
    "two orders of keys",
    "yaml",
    "a: 1\nb: 1\nc: 1\n",
    "b: 1\na: 1\nc: 1\n",
    "a: 1\nc: 1\nb: 2\n",
    "b: 2\na: 1\nc: 1\n",
  ],
  [
    "a step between swapped ones",
    "json",
    '["p", "q"]\n',
    '["q", "p"]\n',
    '["p", "x", "q"]\n',
    marked('["q", "p"]\n', '["p", "x", "q"]\n'),
    [""],
  ],
  [
    "a new column and a new row",
    "csv",
    "id,a\n1,x\n",
    "id,a,b\n1,x,y\n",
    "id,a\n1,x\n2,z\n",
    marked("id,a,b\n1,x,y\n", "id,a\n1,x\n2,z\n"),
    [""],
  ],
  ["a file that both have added", "json", "", json({ a: 1, k: 1 }), json({ b: 2, k: 1 }), json({ a: 1, k: 1, b: 2 })],
  ["CRLF", "yaml", "a: 1\r\nb: 1\r\n", "a: 2\r\nb: 1\r\n", "a: 1\r\nb: 2\r\n", "a: 2\r\nb: 2\r\n"],
  ["new line ends", "yaml", "a: 1\nb: 1\n", "a: 2\nb: 1\n", "a: 1\r\nb: 1\r\n", "a: 2\r\nb: 1\r\n"],
  [
    "long digits",
    "json",
    "[1]",
    "[0.12345678901234567891]",
    "[0.12345678901234567892]",
    marked("[0.12345678901234567891]\n", "[0.12345678901234567892]\n"),
    ["/0"],
  ],
];

for (const [what, format, base, ours, theirs, expected, pointers = []] of MERGES) {
  test(`a merge of ${what} in ${format} ${pointers.length > 0 ? "conflicts" : "is clean"}`, () => {
    const { text, conflicts } = mergeDocuments(base, ours, theirs, { format, onWarning: assert.fail });
    assert.equal(text, expected);
    assert.deepEqual(conflicts.map(({ pointer }) => pointer), pointers);
    assert.equal(mergeDocuments(base, theirs, ours, { format }).conflicts.length, pointers.length);
  });
}

test("a conflict has its three values, and a preferred side decides it alone", () => {
  const versions = ["a/b: 1\nc: 1\nd: 1\n", "a/b: 2\nc: 2\nd: 1\n", "a/b: 3\nc: 1\nd: 3\n"];
  const conflicts = [{ pointer: "/a~1b", base: 1, ours: 2, theirs: 3, oursAt: "/a~1b", theirsAt: "/a~1b" }];
  const open = mergeDocuments(...versions, { path: "f.yml", markerSize: 3 });
  assert.deepEqual([open.text, open.conflicts], ["<<< ours\na/b: 2\n===\na/b: 3\n>>> theirs\nc: 2\nd: 3\n", conflicts]);
  const decided = mergeDocuments(...versions, { path: "f.yml", prefer: "theirs" });
  assert.deepEqual([decided.text, decided.conflicts, decided.decided], ["a/b: 3\nc: 2\nd: 3\n", [], conflicts]);
});

test("identity names the field, and ids that the content contradicts are no guide", () => {
  const list = (...items) => JSON.stringify(items);
  const versions = [list({ k: "a", n: 1 }), list({ k: "a", n: 1 }, { k: "b" }), list({ k: "a", n: 1 }, { k: "c" })];
  assert.equal(mergeDocuments(...versions, { format: "json" }).conflicts.length, 1);
  assert.equal(
    mergeDocuments(...versions, { format: "json", identity: "k" }).text,
    list({ k: "a", n: 1 }, { k: "b" }, { k: "c" }),
  );
  const [a, b] = [{ ID: 0, s: "a" }, { ID: 1, s: "b" }];
  const shifted = [
    list(a, b),
    list({ ID: 0, s: "z" }, { ID: 1, s: "a" }, { ID: 2, s: "b" }),
    list(a, { ...b, tag: 1 }),
  ];
  assert.equal(mergeDocuments(...shifted, { format: "json" }).conflicts.length, 1);
});

test("a lock file, and a version that does not parse, are merged by lines", () => {
  const versions = [json({ a: 1, b: 1 }), json({ a: 2, b: 1 }), json({ a: 1, b: 2 })];
  assert.match(mergeDocuments(...versions, { path: "x/package-lock.json" }).text, /<<<<<<< ours/);
  assert.equal(mergeDocuments(...versions, { path: "package-lock.json", format: "json" }).text, json({ a: 2, b: 2 }));
  const warnings = [];
  const options = { path: "f.json", onWarning: ({ message }) => warnings.push(message) };
  assert.equal(
    mergeDocuments("[\n1,\n2,\n3\n]", "[\n0,\n2,\n3\n]", "[\n1,\n2,\n3,\n]", options).text,
    "[\n0,\n2,\n3,\n]",
  );
  assert.match(String(warnings), /^f\.json \(theirs\):.*merged by lines$/);
});

test("bytes keep their encoding, and wrong arguments are errors", async () => {
  const versions = ["a: 1\nb: 1\n", "a: é\nb: 1\n", "a: 1\nb: 2\n"].map((text) => utf16(`\ufeff${text}`));
  assert.deepEqual([...mergeDocuments(...versions, { format: "yaml" }).bytes], [...utf16("\ufeffa: é\nb: 2\n")]);
  for (
    const options of [{}, { path: "a.png" }, { format: "json", prefer: "mine" }, { format: "json", markerSize: 0 }]
  ) {
    await failure(() => mergeDocuments("1", "2", "3", options), "INVALID_ARGUMENT");
  }
  await failure(() => mergeDocuments({}, "2", "3", { format: "json" }), "INVALID_ARGUMENT", /base/);
});

test("diffByIdentity follows each record", () => {
  const differences = diffByIdentity([{ id: 1, v: 1 }, { id: 2 }, { id: 3 }], [{ id: 4, w: 1 }, { id: 3 }, {
    id: 1,
    v: 2,
  }]);
  assert.deepEqual(differences.map(({ kind, pointer }) => `${kind} ${pointer}`), [
    "removed /1",
    "added /0",
    "changed /2/v",
    "reordered ",
  ]);
});

// What an edit does to the text of one file.
import { editDirectory } from "@dirobj/object-to-directory/edit";
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { failure, latin1, newWarnings, readText, utf16, utf32, writeTree } from "./support.ts";

const ONE_SCALAR = {
  json: '{\n    "id":9007199254740993,\n\n    "speed" : 2,\n    "f": 1.0\n}\n',
  jsonc: '{\n  "id": 9007199254740993,\n  // quiet\n  "speed": 2, /* rpm */\n}\n',
  json5: "{\n  // quiet\n  speed: 2, id: 0xFF,\n}",
  yaml: "id: &id 9007199254740993\n\n# quiet\nspeed:   2 # rpm\nsame: *id\n",
  toml: "id = 9007199254740993\n# quiet\nspeed  = 2 # rpm\n[t]\nday = 1999-03-09\n",
};

const SAVED_AS = {
  LF: (text) => text,
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  mixed: (text) => text.replace(/\n(.*\n)?/g, "\r\n$1"),
  BOM: (text) => `\ufeff${text}`,
  "UTF-16": (text) => utf16(`\ufeff${text}`, "be"),
  "UTF-32": (text) => utf32(`\ufeff${text}`),
};

for (const [extension, text] of Object.entries(ONE_SCALAR)) {
  test(`changing one scalar in .${extension} changes those bytes alone, however the file was saved`, async () => {
    for (const [name, save] of Object.entries(SAVED_AS)) {
      const root = writeTree({ [`fan.${extension}`]: save(text), expected: save(text.replace(/(speed\W+)2/, "$13")) });
      await editDirectory(root, ({ fan }) => void (fan.speed = 3));
      assert.deepEqual(readFileSync(join(root, `fan.${extension}`)), readFileSync(join(root, "expected")), name);
    }
  });
}

const EDITS = [
  ["json", '{"a":1}', (v) => v.b = { c: [1] }, '{"a":1,"b":{"c":[1]}}'],
  [
    "json",
    '{\n\t"a": [1, 2]\n}\n',
    (v) => (v.a.unshift(0), v.b = { c: 1 }),
    '{\n\t"a": [0, 1, 2],\n\t"b": {\n\t\t"c": 1\n\t}\n}\n',
  ],
  ["json", '{"404": 1, "200": 2}', (v) => v[200] = 3, '{"404": 1, "200": 3}'],
  ["jsonc", '{\n  "a": 1, // one\n  // two\n  "b": 2 // deux\n}', (v) => delete v.b, '{\n  "a": 1 // one\n}'],
  ["jsonc", "[\n  1 // one\n]", (v) => v.push(2), "[\n  1, // one\n  2\n]"],
  ["jsonc", "[\n  1, // one\n  2, // two\n]", (v) => v.reverse(), "[\n  2, // two\n  1, // one\n]"],
  ["json5", "{a: 'x'}", (v) => (v.a = "it's", v.b = NaN), "{a: 'it\\'s', b: NaN}"],
  ["yaml", "a: 'x'\nb: x\n", (v) => (v.a = "y", v.b = "no"), "a: 'y'\nb: \"no\"\n"],
  ["yaml", "a: # why\nb: 1\n", (v) => v.a = { c: [1] }, "a: # why\n  c:\n    - 1\nb: 1\n"],
  ["yaml", "a: 1 # why\n", (v) => v.a = "x\ny\n", "a: | # why\n  x\n  y\n"],
  ["yaml", "l:\n# one\n- 1\n# two\n- 2\n", (v) => v.l.splice(1, 0, { k: 5 }), "l:\n# one\n- 1\n- k: 5\n# two\n- 2\n"],
  ["yaml", "- a: 1\n  b: 2 # two\n", (v) => delete v[0].a, "- b: 2 # two\n"],
  ["yaml", "a: !!str 1\n", (v) => v.a = 1, "a: 1\n"],
  ["yaml", "a: &x 1\nb: *x\n", (v) => v.b = 2, "a: &x 1\nb: 2\n"],
  ["yaml", "a: &x 1\nb: *x\n", (v) => v.a = 2, "a: &x 2\nb: 1\n"],
  ["yaml", "a: &x [1]\nb: *x\n", (v) => delete v.a, "b: [1]\n"],
  ["yaml", "a: &x {k: 1, j: 1}\nb:\n  <<: *x\n", (v) => v.b.k = 2, "a: &x {k: 1, j: 1}\nb:\n  <<: *x\n  k: 2\n"],
  ["yaml", "a: &x {k: 1, j: 1}\nb:\n  <<: *x\n", (v) => delete v.b.k, "a: &x {k: 1, j: 1}\nb:\n  j: 1\n"],
  [
    "toml",
    "f = 1.5\nd = 2031-03-09\ns = 'a'\n",
    (v) => Object.assign(v, { f: 2, d: "2032-01-01", s: "b" }),
    "f = 2.0\nd = 2032-01-01\ns = 'b'\n",
  ],
  [
    "toml",
    "a = 1\n\n# t\n[t]\nx = 1\n",
    (v) => (v.b = 2, v.t.y = 2, v.u = { z: 3 }),
    "a = 1\nb = 2\n\n# t\n[t]\nx = 1\ny = 2\n\n[u]\nz = 3\n",
  ],
  ["toml", "[a]\nx = 1\n\n# b\n[b]\ny = 1\n", (v) => delete v.a, "# b\n[b]\ny = 1\n"],
  ["toml", "t = {a.x=1.0,  d=2031-03-09, a.y=1}\n", (v) => v.t.a.y = 2, "t = {a.x=1.0,  d=2031-03-09, a.y=2}\n"],
  ["toml", "a.b = 1\n", (v) => v.a.c = 2, "a.b = 1\na.c = 2\n"],
  ["toml", "[[s]]\nn = 1 # one\n", (v) => v.s.unshift({ n: 0 }), "[[s]]\nn = 0\n\n[[s]]\nn = 1 # one\n"],
  ["csv", "sep=;\r\na;b\r\n1;2\r\n", (v) => v[0].b = "3", "sep=;\r\na;b\r\n1;3\r\n"],
  ["csv", 'a,b\n"+49",=A1\n=A2,x\n', (v) => v[1].b = "=A3", `a,b\n"+49",=A1\n=A2,'=A3\n`],
  ["csv", "a,b\n1,2\n", (v) => v.pop(), "a,b\n"],
  ["csv", "a;b\n1;2\n", (v) => v[0].c = "3", "a;b;c\n1;2;3\n"],
  [
    "env",
    '# c\nexport A=a # why\nexport B="${A}/x"\nC=1',
    (v) => (v.A = "b", v.B += "y", delete v.C, v.D = "d d"),
    `# c\nexport A=b # why\nexport B="\${A}/xy"\nD='d d'`,
  ],
  ["env", "# c", (v) => v.A = "1", "# c\nA=1\n"],
  ["jsonl", '{"a": 1.0}\n\n2\n', (v) => v[1] = 3, '{"a": 1.0}\n\n3\n'],
  ["yaml", "a: 1\n\n# b\nb: 2\n", (v) => (delete v.a, v.a = 1, v.c = 3), "# b\nb: 2\n\na: 1\n\nc: 3\n"],
  ["yaml", 'd: 2020-01-01\nl: ["a"]\n', (v) => (v.d = "2021-02-02", v.l.push("b")), 'd: 2021-02-02\nl: ["a", "b"]\n'],
  [
    "toml",
    "[deps]\na = { v = 1 }\n",
    (v) => (v.deps.b = { v: 2 }, v.top = 1),
    "top = 1\n\n[deps]\na = { v = 1 }\nb = { v = 2 }\n",
  ],
  ["jsonl", "1\n", (v) => v.push(2), "1\n2\n"],
];

for (const [extension, before, edit, after] of EDITS) {
  test(`${JSON.stringify(before)} in .${extension} becomes ${JSON.stringify(after)}`, async () => {
    const root = writeTree({ [`f.${extension}`]: before });
    await editDirectory(root, ({ f }) => void edit(f), { onWarning() {} });
    assert.equal(readText(root, `f.${extension}`), after);
  });
}

test("a file of comments gains a value, and a text file keeps its line end", async () => {
  const root = writeTree({ "a.yaml": "# later", "b.txt": "plum\r\n", "c.txt": "plum" });
  await editDirectory(root, () => ({ a: { k: 1 }, b: "pear", c: "pear" }));
  assert.deepEqual(["a.yaml", "b.txt", "c.txt"].map((name) => readText(root, name)), [
    "# later\nk: 1\n",
    "pear\r\n",
    "pear",
  ]);
});

test("a file in a code page stays in it, or the edit fails", async () => {
  const root = writeTree({ "a.yaml": latin1("# café\nk: 1\n") });
  const set = (k) => editDirectory(root, ({ a }) => void (a.k = k), { encoding: "windows-1252" });
  await set("5 €");
  await failure(set("水"), "ENCODING", /^a\.yaml: .*windows-1252/);
  assert.deepEqual(new Uint8Array(readFileSync(join(root, "a.yaml"))), latin1("# café\nk: 5 \x80\n"));
});

test("a change that cannot keep the comments warns", async () => {
  const root = writeTree({ "a.toml": "[[t]]\nk = 1 # note\n", "b.toml": "[[t]]\nk = 1\n" });
  const { messages, onWarning } = newWarnings();
  await editDirectory(root, ({ a, b }) => void (a.t.push(2), b.t.push(2)), { onWarning });
  assert.equal(readText(root, "a.toml"), "t = [{ k = 1 }, 2]\n");
  assert.match(messages.join("\n"), /^a\.toml: loses comments.*$/);
});

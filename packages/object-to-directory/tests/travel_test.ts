// Text travels as text: what an edit moves, or has to write out, keeps its comments and its spelling.
import { editDirectory } from "@dirobj/object-to-directory/edit";
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { latin1, load, newWarnings, readTree, utf16, writeTree } from "./support.ts";

const move = (from, oldKey, to, key = oldKey) => (to[key] = from[oldKey], delete from[oldKey]);
const rename = (object, oldKey, key) =>
  Object.fromEntries(Object.entries(object).map(([name, value]) => [name === oldKey ? key : name, value]));
const BASE = "base: &b\n  # bits\n  mode: 0o644\n  tty: yes # sure\n  python: 3.10\nweb:\n  <<: *b\n  port: 80\n";

/** Extension, text, edit, new text, and the codes of the warnings. */
const EDITS = [
  [
    "yaml",
    BASE,
    (v) => v.base.k = 1,
    BASE.replace("web:", "  k: 1\nweb:").replace(
      "  <<: *b\n",
      "  # bits\n  mode: 0o644\n  tty: yes # sure\n  python: 3.10\n",
    ),
    "ALIAS",
  ],
  [
    "yaml",
    BASE,
    (v) => v.base.mode = 1,
    BASE.replace("0o644", "1").replace("*b\n", "*b\n  # bits\n  mode: 0o644\n"),
    "ALIAS",
  ],
  ["yaml", BASE, (v) => v.base.mode = v.web.mode = 1, BASE.replace("0o644", "1")],
  [
    "yaml",
    "a: &x\n  n: 1.0 # one\nb: *x\n",
    (v) => v.b.k = 2,
    "a: &x\n  n: 1.0 # one\nb:\n  n: 1.0 # one\n  k: 2\n",
    "ALIAS",
  ],
  ["yaml", "a: &x\n  n: 1.0\n  s: a, b\nb: [*x]\n", (v) => delete v.a, 'b: [{n: 1.0, s: "a, b"}]\n', "ALIAS"],
  ["yaml", "a: &k host\n*k : 1\n", (v) => v.a = "other", "a: &k other\nhost: 1\n", "ALIAS"],
  [
    "yaml",
    "x: 0\n# why\na: &a 3.10 # pin\nb: *a\n",
    (v, t) => t.f = rename(v, "a", "c"),
    "x: 0\n# why\nc: &a 3.10 # pin\nb: *a\n",
  ],
  [
    "yaml",
    "a:\n  # why\n  v: 3.10 # pin\n  w: 1\nb:\n    z: 1\n",
    (v) => move(v.a, "v", v.b),
    "a:\n  w: 1\nb:\n    z: 1\n    # why\n    v: 3.10 # pin\n",
  ],
  [
    "yaml",
    "l:\n- x: 0\n# one\n- n: 1.0\n  t: |\n    hi\nm: {}\n",
    (v) => (v.k = v.l.pop(), v.k.z = 1),
    "l:\n- x: 0\nm: {}\n# one\nk:\n  n: 1.0\n  t: |\n    hi\n  z: 1\n",
  ],
  [
    "yaml",
    "x: 0\na: # head\n  n: 0o17\nl:\n  - 1\n",
    (v) => (v.l.push(v.a), delete v.a),
    "x: 0\nl:\n  - 1\n  - # head\n    n: 0o17\n",
  ],
  [
    "yaml",
    "x: 0\n# t\ntoken: 'ab' # c\n",
    (v) => (v.auth = { token: v.token }, delete v.token),
    "x: 0\nauth:\n  # t\n  token: 'ab' # c\n",
  ],
  ["yaml", "a:\n  n: 1.0 # c\n", (v) => (v.b = { ...v.a, k: 1 }, delete v.a), "b:\n  n: 1.0 # c\n  k: 1\n"],
  ["yaml", "a: &a\n  n: &n 1.0\n", (v) => v.b = v.a, "a: &a\n  n: &n 1.0\nb:\n  n: 1.0\n"],
  ["yaml", "- id: 1\n  on: true # till May\n", (v) => v.splice(0, 1, { id: 2, on: true }), "- id: 2\n  on: true\n"],
  ["yaml", "3.10: a\n3.9: b\n", (v) => (v["3.10"] = "c", v["3.20"] = "d"), "3.10: c\n3.9: b\n3.20: d\n"],
  ["yaml", "1: up\n2: down\n", (v) => v[3] = "left", "1: up\n2: down\n3: left\n"],
  ["yaml", "'200': a\n", (v) => v[404] = "b", "'200': a\n'404': b\n"],
  ["yaml", "a: 1\n    \nrun: |\n  echo hi\n", (v) => v.b = 2, "a: 1\n    \nrun: |\n  echo hi\n\nb: 2\n"],
  ["yaml", "a: 1", (v) => v.b = "x\n", "a: 1\nb: |\n  x\n"],
  ["yaml", "a: >\n  one\n  two\n", (v) => v.a = "one three\n", "a: >\n  one three\n"],
  [
    "yaml",
    "# top\n- a\n\n# heading\n\n# b\n- b\n# c\n- c\n- d\n",
    (v) => v.splice(0, 2),
    "# top\n\n# heading\n\n# c\n- c\n- d\n",
  ],
  ["yaml", "a: {}\n  # k: 1\n# b\nb: 1\nc: 1\n", (v) => delete v.b, "a: {}\n  # k: 1\nc: 1\n"],
  [
    "yaml",
    "a: &a {x: 1, y: 2}\nb:\n  <<: *a\n",
    (v) => v.b = { y: 2, x: 1 },
    "a: &a {x: 1, y: 2}\nb:\n  <<: *a\n",
    "ORDER",
  ],
  [
    "jsonc",
    "[ // list\n  // a\n  1,\n  // heading\n\n  /* b */\n  2,\n  3\n]",
    (v) => v.splice(0, 2),
    "[ // list\n  // heading\n\n  3\n]",
  ],
  [
    "jsonc",
    '{\n  // why\n  "a": 1.10, // pin\n  "b": {\n    "c": 1\n  }\n}',
    (v) => move(v, "a", v.b, "d"),
    '{\n  "b": {\n    "c": 1,\n    // why\n    "d": 1.10 // pin\n  }\n}',
  ],
  [
    "json",
    '{\n  "a": {"404": 1.0, "200": "\\u00e9"}\n}',
    (v) => move(v, "a", v, "b"),
    '{\n  "b": {"404": 1.0, "200": "\\u00e9"}\n}',
  ],
  ["json5", "{a: 0xFF, b: 'x'}", (v) => move(v, "a", v, "c"), "{b: 'x', c: 0xFF}"],
  [
    "toml",
    "x = 0\n# why\nday = 2024-03-09 # c\n\n[t]\ny = 1\n",
    (v) => move(v, "day", v.t),
    "x = 0\n\n[t]\ny = 1\n# why\nday = 2024-03-09 # c\n",
  ],
  [
    "toml",
    "x = 0\n\n# about\n[a] # head\nf = 1.0\n\n# inner\n[[a.l]]\nn = 0x1\n",
    (v) => move(v, "a", v, "b c"),
    'x = 0\n\n# about\n["b c"] # head\nf = 1.0\n\n# inner\n[["b c".l]]\nn = 0x1\n',
  ],
  [
    "toml",
    "x = 0\nt = { f = 1.0 } # c\n\n[u]\ny = 1\n",
    (v) => move(v, "t", v.u),
    "x = 0\n\n[u]\ny = 1\nt = { f = 1.0 } # c\n",
  ],
  [
    "toml",
    "t = { a.b = 1, day = 2024-03-09, f = 1.0 }\n",
    (v) => (v.t.k = 2, v.t.a.c = 3),
    "t = { a.b = 1, a.c = 3, day = 2024-03-09, f = 1.0, k = 2 }\n",
  ],
  ["toml", "[[t]]\nday = 2024-03-09\n", (v) => v.t.push(1), "t = [{ day = 2024-03-09 }, 1]\n"],
  ["toml", "x = 0\n\n# a\n[[t]]\nid = 1\n\n# b\n[[t]]\nid = 2\n", (v) => v.t.shift(), "x = 0\n\n# b\n[[t]]\nid = 2\n"],
  ["toml", "a = 1\nb = 2\n", (_, t) => t.f = { b: 2, a: 1 }, "a = 1\nb = 2\n", "ORDER"],
  ["csv", "name,2024,2025\na,1,2\n", (v) => v[0].name = "b", "name,2024,2025\nb,1,2\n"],
  ["csv", 'a,b\n"1","01234"\n', (v) => (v[0].a = "2", v.push({ a: "3", b: "4" })), 'a,b\n"2","01234"\n"3","4"\n'],
  ["csv", "a;b\n1;2,5\n", (v) => v[0].a = "3,5", "a;b\n3,5;2,5\n"],
  ["csv", "a,b,\n1,2,\n", (v) => v[0].b = 'x,"y"', 'a,b,\n1,"x,""y""",\n'],
  ["csv", "a, b\n1, 2\n", (v) => v[0].b = "3", "a, b\n1, 3\n"],
  ["csv", "f,tel\n=B1*2,+47 555 01\n", (v) => v[0].c = "x", "f,tel,c\n=B1*2,+47 555 01,x\n"],
  ["csv", "name,city\na,b\n", (v) => v.push({ city: "d", name: "c" }), "name,city\na,b\nc,d\n"],
  ["csv", "name,city\n", (v) => v.push({ city: "d", name: "c" }), "name,city\nc,d\n"],
  ["csv", 'a,b,c\n=A2,"2",3\n', (v) => (move(v[0], "a", v[0], "z"), delete v[0].c), 'z,b\n=A2,"2"\n'],
  [
    "csv",
    "a,b\n1,2\n",
    (v) => v[0] = { 7: "i", w: "w", a: "1", x: "x", y: "y", b: "2", z: "z" },
    "w,a,x,y,b,z,7\nw,1,x,y,2,z,i\n",
  ],
  ["tsv", "a\tb\n1,5\t2\n", (v) => v[0].b = "3", "a\tb\n1,5\t3\n"],
  ["jsonl", '{"id": 1, "n": 1.0}\n', (v) => (v[0].id = 2, v.push({ id: 3 })), '{"id": 2, "n": 1.0}\n{ "id": 3 }\n'],
  ["env", "URL=${HOST}/a\n", (v) => v.URL = "${HOST}/b", "URL=${HOST}/b\n"],
  ["env", "URL=$HOST/a\n", (v) => v.URL = "$HOST/a b", 'URL="$HOST/a b"\n'],
  ["env", 'PASS="abc"\n', (v) => v.PASS = "pa$word", "PASS='pa$word'\n"],
  ["env", "A='$x'\n", (v) => v.A = "$x y", "A='$x y'\n"],
  ["env", 'A="$x"\n', (v) => v.A = "$x$y", 'A="$x$y"\n', "SPELLING"],
  ["env", "Z=1\n# c\nexport A=$Z # d\n", (v) => move(v, "A", v, "B"), "Z=1\n# c\nexport B=$Z # d\n"],
];

for (const [extension, before, edit, after, ...warnings] of EDITS) {
  test(`${JSON.stringify(before)} in .${extension} becomes ${JSON.stringify(after)}`, async () => {
    const root = writeTree({ [`f.${extension}`]: before });
    const { codes, onWarning } = newWarnings();
    await editDirectory(root, (tree) => void edit(tree.f, tree), { onWarning });
    assert.deepEqual([readTree(root), codes], [{ [`f.${extension}`]: after }, warnings]);
  });
}

const BETWEEN_FILES = [
  [{ "a.yaml": "x: 0\n# c\nv:\n  n: 3.10\n", "b.yaml": "k: 1\n" }, (v) => move(v.a, "v", v.b), {
    "a.yaml": "x: 0\n",
    "b.yaml": "k: 1\n# c\nv:\n  n: 3.10\n",
  }],
  [{ "a.yaml": "x: 0\n# c\nv:\n  n: 3.10\n" }, (v) => move(v.a, "v", v), {
    "a.yaml": "x: 0\n",
    "v.yaml": "# c\nn: 3.10\n",
  }],
  [{ "a.yaml": "x: 0\n", "v.yaml": "# c\nn: 3.10\n# end\n" }, (v) => move(v, "v", v.a), {
    "a.yaml": "x: 0\n# c\nv:\n  n: 3.10\n  # end\n",
  }],
  [{ "a.toml": "x = 0\n\n# c\n[v]\nn = 1.0\n[v.w]\nk = 1\n" }, (v) => move(v.a, "v", v), {
    "a.toml": "x = 0\n",
    "v.toml": "# c\nn = 1.0\n[w]\nk = 1\n",
  }],
  [{ "a.toml": "x = 0\n", "v.toml": "n = 1.0 # c\n\n[w]\nk = 1\n" }, (v) => move(v, "v", v.a), {
    "a.toml": "x = 0\n\n[v]\nn = 1.0 # c\n\n[v.w]\nk = 1\n",
  }],
  [{ "a.toml": "n = 1.0 # c\n", "s/k.yaml": "1" }, (v) => (move(v, "a", v.s, "m"), v.s.m.z = 1), {
    "s/k.yaml": "1",
    "s/m.toml": "n = 1.0 # c\nz = 1\n",
  }],
  [{ "d/a.yaml": "n: 1.0 # c\n", "d/b.toml": "" }, (v) => (move(v, "d", v, "e"), v.e.a.z = 1), {
    "e/a.yaml": "n: 1.0 # c\nz: 1\n",
    "e/b.toml": "",
  }],
  [{ "a.yaml": "d: &d {n: 1.0}\nv:\n  <<: *d\n  k: 0x1 # c\n", "b.yaml": "x: 0\n" }, (v) => move(v.a, "v", v.b), {
    "a.yaml": "d: &d {n: 1.0}\n",
    "b.yaml": "x: 0\nv:\n  n: 1.0\n  k: 0x1 # c\n",
  }],
  [{ "a.toml": "x = 0\nv = 3.10 # c\n", "b.yaml": "k: 1\n" }, (v) => move(v.a, "v", v.b), {
    "a.toml": "x = 0\n",
    "b.yaml": "k: 1\nv: 3.10\n",
  }, "COMMENTS"],
];

for (const [before, edit, after, ...warnings] of BETWEEN_FILES) {
  test(`${JSON.stringify(before)} becomes ${JSON.stringify(after)}`, async () => {
    const root = writeTree(before);
    const { codes, onWarning } = newWarnings();
    await editDirectory(root, (value) => void edit(value), { onWarning });
    assert.deepEqual([readTree(root), codes], [after, warnings]);
  });
}

test("pinning an alias is announced, and following one is a change of one line", async () => {
  const text = "default: &d\n  pool: 5\nproduction: &p\n  <<: *d\ncopy: *p\n";
  const [pinned, followed] = [writeTree({ "db.yml": text }), writeTree({ "db.yml": text })];
  const { messages, onWarning } = newWarnings();
  const edit = ({ db }) => void (db.default.pool = 10);
  await editDirectory(pinned, edit, { onWarning });
  assert.match(messages.join("\n"), /^db\.yml: \/production\/pool will no longer follow an anchor.*"follow"$/);
  assert.deepEqual(load(pinned).db.copy, { pool: 5 });
  await editDirectory(followed, edit, { aliases: "follow", onWarning: assert.fail });
  await editDirectory(followed, ({ db }) => void (db.default.k = 1), { aliases: "follow", onWarning: assert.fail });
  assert.deepEqual(readTree(followed), { "db.yml": text.replace("5", "10\n  k: 1") });
});

test("a file keeps its encoding, though it was all ASCII or its text becomes one line", async () => {
  const root = writeTree({ "a.yaml": "city: Bern\n", "b.txt": utf16("\ufeffone\r\ntwo\r\n") });
  await editDirectory(root, (v) => void (v.a.city = "Zürich", v.b = "one\n"), { encoding: "windows-1252" });
  const bytes = (name) => new Uint8Array(readFileSync(join(root, name)));
  assert.deepEqual([bytes("a.yaml"), bytes("b.txt")], [latin1("city: Zürich\n"), utf16("\ufeffone\r\n")]);
  assert.equal(load(root, { encoding: "windows-1252" }).b, "one\n");
});

/** Files, edit, the files that change, and the codes of the warnings. */
const TREES = [
  [
    { "a.yaml": "x: 0\n# DANGER\ninsecure: true\n", "b.yaml": "y: 1\n" },
    (v) => (delete v.a.insecure, v.b.color = true),
    {
      "a.yaml": "x: 0\n",
      "b.yaml": "y: 1\ncolor: true\n",
    },
  ],
  [{ "a.yaml": "x: 0\nmode: 0o644\n", "b.yaml": "y: 1\n" }, (v) => move(v.a, "mode", v.b, "port"), {
    "a.yaml": "x: 0\n",
    "b.yaml": "y: 1\nport: 0o644\n",
  }, "SPELLING"],
  [{ "a.yaml": "b: &b\n  m: 1\nw:\n  # shared\n  <<: *b # why\n  x: 1\n" }, (v) => v.a.b.z = 2, {
    "a.yaml": "b: &b\n  m: 1\n  z: 2\nw:\n  # shared\n  # why\n  m: 1\n  x: 1\n",
  }, "ALIAS"],
  [
    { "a.yaml": "x: 0\na_a: true # a\nb_b: true # b\n" },
    ({ a }) => (move(a, "b_b", a, "BB"), move(a, "a_a", a, "AA")),
    { "a.yaml": "x: 0\nBB: true # b\nAA: true # a\n" },
  ],
  [
    { "a.yaml": "x: 1\n# db\ndb:\n  h: x # host\n  v: 3.10\n  p: 1\n" },
    ({ a }) => (a.base = { ...a.db, p: 2 }, delete a.db),
    { "a.yaml": "x: 1\n# db\nbase:\n  h: x # host\n  v: 3.10\n  p: 2\n" },
  ],
  [{ "a.env": "A=1\n# url\nURL=${HOST}/a # side\n", "b.env": "B=2\n" }, (v) => move(v.a, "URL", v.b), {
    "a.env": "A=1\n",
    "b.env": "B=2\n# url\nURL=${HOST}/a # side\n",
  }],
  [{ "a.jsonl": '{"id": 1, "n": 1.0}\n' }, ({ a }) => move(a[0], "n", a[0], "m"), {
    "a.jsonl": '{"id": 1, "m": 1.0}\n',
  }],
  [{ "a.jsonl": '1\n{"n":1e3}\n', "b.jsonl": "2\n" }, (v) => v.b.push(v.a.pop()), {
    "a.jsonl": "1\n",
    "b.jsonl": '2\n{"n":1e3}\n',
  }],
  [{ "a.yaml": "mode: 0o644\n" }, ({ a }) => void (a.mode = { file: a.mode }), { "a.yaml": "mode:\n  file: 0o644\n" }],
  [{ "a.toml": "f = 1.0\n" }, ({ a }) => void (a.f = [a.f]), { "a.toml": "f = [1.0]\n" }],
  [{ "a.yaml": "now: 3.10\nwas: 3.9\n" }, ({ a }) => (a.was = a.now, a.now = 3.11), {
    "a.yaml": "now: 3.11\nwas: 3.10\n",
  }],
  [{ "a.yaml": "a: 3.10\nb: 0x1F\n" }, ({ a }) => void ([a.a, a.b] = [a.b, a.a]), { "a.yaml": "a: 0x1F\nb: 3.10\n" }],
  [{ "a.yaml": "p:\n  k: 1\n  8080: x\nq:\n  k: 2\n" }, ({ a }) => move(a.p, "8080", a.q), {
    "a.yaml": "p:\n  k: 1\nq:\n  k: 2\n  8080: x\n",
  }],
  [
    { "a.yaml": "l:\n  # about a\n  - id: a\n  # about b\n  - id: b\n" },
    ({ a }) => void (a.l = { b: a.l[1], a: a.l[0] }),
    { "a.yaml": "l:\n  # about b\n  b:\n    id: b\n  # about a\n  a:\n    id: a\n" },
  ],
];

for (const [files, edit, changed, ...codes] of TREES) {
  test(`text goes only with its own value: ${Object.values(files)[0].replaceAll("\n", "|")}`, async () => {
    const root = writeTree(files);
    const heard = [];
    await editDirectory(root, edit, { onWarning: ({ code }) => heard.push(code) });
    assert.deepEqual([readTree(root), heard], [{ ...files, ...changed }, codes]);
  });
}

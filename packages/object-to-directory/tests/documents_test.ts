// Edits and stores of tags, several documents, titled tables, Markdown, properties and INI.
import { loadObjectFromDirectorySync, parseDocument } from "@dirobj/directory-to-object";
import { withSettings } from "@dirobj/directory-to-object/formats";
import { storeObjectToDirectory, writeDocument } from "@dirobj/object-to-directory";
import { editDirectory } from "@dirobj/object-to-directory/edit";
import { iniFormat } from "@dirobj/object-to-directory/ini";
import { markdownFormat } from "@dirobj/object-to-directory/markdown";
import { propertiesFormat } from "@dirobj/object-to-directory/properties";
import { yamlFormat, yamlHandler } from "@dirobj/object-to-directory/yaml";
import fc from "fast-check";
import assert from "node:assert/strict";
import { test } from "node:test";
import { jsonValues, recordOf, texts } from "../../../tests/support/values.ts";
import { failure, load, newPath, readTree, seeded, utf16, writeTree } from "./support.ts";

const SETTINGS = JSON.stringify({
  formats: { "*.md": "md", "*.ini": "ini", "*.properties": "properties", "*.ys": "yaml-stream" },
});
const rename = (object, old, key) => (object[key] = object[old], delete object[old]);

async function edited(extension, text, edit, options) {
  const root = writeTree({ ".dirobj.json": SETTINGS, [`f.${extension}`]: text });
  await editDirectory(root, (tree) => void edit(tree.f, tree), { onWarning() {}, ...options });
  return { root, text: readTree(root)[`f.${extension}`] };
}

/** Extension, text, edit, and new text. */
const EDITS = [
  ["yaml", "a: !secret  x # c\nb: 1\n", (v) => v.b = 2, "a: !secret  x # c\nb: 2\n"],
  ["yaml", "a: !secret  'x' # c\n", (v) => v.a["!secret"] = "y", "a: !secret  'y' # c\n"],
  ["yaml", "a: 1 # c\n", (v) => (v.a = { "!Ref": "N" }, v.b = { "!If": ["c"] }), "a: !Ref N # c\nb: !If\n  - c\n"],
  ["yaml", "a: !Ref x\nb: !Ref y\n", (v) => (v.a = "x", v.b = { "!Sub": "z" }), "a: x\nb: !Sub z\n"],
  ["yaml", "a: !If [c, !Ref x,  1.0]\n", (v) => v.a["!If"][1]["!Ref"] = "z", "a: !If [c, !Ref z,  1.0]\n"],
  ["yaml", "a: !m\n  # c\n  k: 1\n", (v) => v.a["!m"].j = 2, "a: !m\n  # c\n  k: 1\n  j: 2\n"],
  ["yaml", "a: !Sub |\n  x\n", (v) => v.a["!Sub"] += "y\n", "a: !Sub |\n  x\n  y\n"],
  ["yaml", "a: {k: 1}\nb: !m [1.0] # c\n", (v) => (v.c = { d: v.b }, delete v.b), "a: {k: 1}\nc:\n  d: !m [1.0] # c\n"],
  ["yaml", '"!a": x\n', (v) => v.b = { "!c": "d" }, '"!a": x\nb:\n  "!c": d\n'],
  ["yaml", "k: 1\n", (v) => v["!a"] = "b", 'k: 1\n"!a": b\n'],
  [
    "yaml",
    "b: !!binary |\n  R0lG\ns: !!set {a}\nn: 1\n",
    (v) => v.n = 2,
    "b: !!binary |\n  R0lG\ns: !!set {a}\nn: 2\n",
  ],
  [
    "yaml",
    "# c\n---\na: 1\n--- # two\nb: 2\n...\n---\n",
    (v) => v[1].b = 3,
    "# c\n---\na: 1\n--- # two\nb: 3\n...\n---\n",
  ],
  ["yaml", "a: 1.0\n---\n# c\nb: 2", (v) => v.reverse(), "---\n# c\nb: 2\n---\na: 1.0\n"],
  ["yaml", "a: 1\n---\nb: 2\n", (v) => v.splice(1, 0, { c: 3 }), "a: 1\n---\nc: 3\n---\nb: 2\n"],
  ["yaml", "a: 1.0 # c\nk: 1\n---\nb: 2\n", (v) => (v[1].a = v[0].a, delete v[0].a), "k: 1\n---\nb: 2\na: 1.0 # c\n"],
  ["yaml", "a: 1 # c\n---\nb: 2\n", (v, tree) => tree.f = v[0], "a: 1 # c\n"],
  ["ys", "---\na: 1\n---\nb: 2\n", (v) => v.shift(), "---\nb: 2\n"],
  ["yaml", "%YAML 1.1\n---\nm: 0644\nb: no\ns: x\n", (v) => v.s = "no", '%YAML 1.1\n---\nm: 0644\nb: no\ns: "no"\n'],
  ["yaml", "a: 1\na: 2\n", (v) => v.a = 3, "a: 1\na: 3\n"],
  [
    "csv",
    "Berths 2024\n\nname,city\nA,B\n",
    (v) => v.push({ name: "C", city: "D" }),
    "Berths 2024\n\nname,city\nA,B\nC,D\n",
  ],
  ["csv", ',,a,b\n,,1,27" x\n,,3\n', (v) => v[0].a = "2", ',,a,b\n,,2,27" x\n,,3\n'],
  ["csv", "a,b\r\r\n1,2\r\r\n3,4\r\r\n", (v) => v[0].b = "5", "a,b\r\r\n1,5\r\r\n3,4\r\r\n"],
  ["csv", "a|b\r1|2\n3|4\r", (v) => v[0].b = "5", "a|b\r1|5\n3|4\r"],
  ["md", "---\r\nt: 'A' # c\r\n---\r\nx  \r\n", (v) => v.t = "B", "---\r\nt: 'B' # c\r\n---\r\nx  \r\n"],
  ["md", "---\nv:   1.0\n---\nx", (v) => v.body = "y\n", "---\nv:   1.0\n---\ny\n"],
  [
    "md",
    "+++\nd = 2024-03-09 # c\n+++\nx",
    (v) => (rename(v, "d", "e"), v.n = 1),
    "+++\ne = 2024-03-09 # c\nn = 1\n+++\nx",
  ],
  ["md", '{\n  "t": "A"\n}\nx', (v) => v.n = 1, '{\n  "t": "A",\n  "n": 1\n}\nx'],
  ["md", "# x\n", (v) => v.t = "A", "---\nt: A\n---\n# x\n"],
  ["md", "---\nt: A\n---\nx", (v) => delete v.t, "---\n---\nx"],
  [
    "properties",
    "# c\na : 1\nb=x\\\n  y\n",
    (v) => (v.a = " é", v["k k"] = "\n"),
    "# c\na : \\ \\u00E9\nb=x\\\n  y\nk\\ k=\\n\n",
  ],
  ["properties", "a=é\nb=x\\", (v) => v.c = "ü", "a=é\nb=x\nc=ü"],
  ["ini", "; c\n[a]\nk=1\n\n[b]\nx=1\n", (v) => (v.a.k = "2", v.a.j = "3"), "; c\n[a]\nk=2\nj=3\n\n[b]\nx=1\n"],
  ["ini", "a = 'x' ; c\nb = 1 # d\n", (v) => (v.a = "y", v.b = " z"), "a = 'y' ; c\nb = \" z\" # d\n"],
  ["ini", "h1\nh2 a=1\n", (v) => (v.h1 = "b=2", v.h3 = ""), "h1 b=2\nh2 a=1\nh3\n"],
  ["md", "---\n# top\n\nt: A\n\n# d: 1\n---\nx", (v) => delete v.t, "---\n# top\n\n\n# d: 1\n---\nx"],
  ["ys", "# top\n\na: 1\n---\n# old: 1\n---\nb: 2\n", (v) => v.shift(), "# top\n\n---\n# old: 1\n---\nb: 2\n"],
  [
    "yaml",
    "# why\n- name: A\n  v: 'q'\n",
    (_, tree) => tree.f = [{ name: "B", v: "q" }],
    "# why\n- name: B\n  v: 'q'\n",
  ],
  ["ini", "[web]\nw1\n\n# old\n[db]\nd1\n", (v) => (v.web.w2 = "", delete v.db), "[web]\nw1\nw2\n\n"],
  [
    "ini",
    "[a]\nl =\n  x\n[b]\n[a]\nk = 1",
    (v) => (v.a.l += "\ny", rename(v, "a", "c")),
    "[c]\nl =\n  x\n  y\n[b]\n[c]\nk = 1",
  ],
];

for (const [extension, before, edit, after] of EDITS) {
  test(`${JSON.stringify(before)} in .${extension} becomes ${JSON.stringify(after)}`, async () => {
    assert.equal((await edited(extension, before, edit)).text, after);
  });
}

test("what a file cannot hold is refused with the mend", async () => {
  await failure(edited("yaml", "a: 1\n---\nb: 2\n", (v) => v.pop()), "PATCH", /^f\.yaml: .*yaml-stream/);
  await failure(edited("md", "x", (v) => delete v.body), "VALUE", /\/f\/body: /);
  await failure(edited("ini", "[a]", (v) => v.a.k = 1), "VALUE", /\/f\/a\/k: INI holds only strings/);
  await failure(edited("properties", "", (v) => v.k = {}), "VALUE", /only strings/);
});

test("UTF-16 with no BOM stays so", async () => {
  const root = writeTree({ "f.csv": utf16("a,b\n1,2\n") });
  await editDirectory(root, ({ f }) => void (f[0].a = "3"));
  assert.equal(readTree(root)["f.csv"], new TextDecoder().decode(utf16("a,b\n3,2\n")));
});

test("a store writes tags and documents where they were such, and nowhere else", async () => {
  const files = { "a.yaml": 'k: !Ref x\nl: !If\n  - !t ""\n', "b.yaml": "a: 1\n---\nb: 2\n" };
  const root = newPath();
  await storeObjectToDirectory(root, { ...load(writeTree(files)), c: { k: { "!Ref": "x" } } }, [yamlHandler()]);
  assert.deepEqual(readTree(root), { ...files, "c.yaml": 'k:\n  "!Ref": x\n' });
});

test("an edit follows the settings: kept extensions, new files like their siblings, and identity", async () => {
  const settings = { formats: { "*.md": "markdown" }, keepExtension: ["/a.yml"], bodyKey: "text", identity: "code" };
  const files = {
    ".dirobj.json": JSON.stringify(settings),
    "a.yml": "k: 1 # c\n",
    "a/p.md": "x",
    "l/.dirobj": "dirobj 1 array\n",
  };
  const root = writeTree(files);
  await editDirectory(root, (tree) => {
    tree["a.yml"].k = 2;
    tree.a.q = { text: "y", title: "Q" };
    tree.b = { n: 1 };
    tree.l.push({ code: "x" });
  }, { keepOrder: false });
  const { "l/.dirobj": _, ...now } = readTree(root);
  assert.deepEqual(now, {
    ".dirobj.json": files[".dirobj.json"],
    "a.yml": "k: 2 # c\n",
    "a/p.md": "x",
    "a/q.md": "---\ntitle: Q\n---\ny",
    "b.yml": '"n": 1\n',
    "l/x.yml": "code: x\n",
  });
});

const plain = texts.filter((text) => !/[\p{Cs}\r\0\ufeff]/u.test(text));
const words = fc.stringMatching(/^[a-c.:]{0,2}[a-c]$/);
const iniValues = fc.array(fc.stringMatching(/^(?:[a=[]\S{0,3})?$/), { maxLength: 3 }).map((lines) =>
  lines.join("\n").replace(/\n+$/, "")
);
const { tagged } = fc.letrec((tie) => ({
  tagged: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom("x", "", "1", "a\nb\n", 2, null),
    fc.array(tie("tagged"), { maxLength: 3 }),
    recordOf(tie("tagged"), fc.constantFrom("a", "b", "!Ref")),
    fc.tuple(fc.constantFrom("!Ref", "!!set"), tie("tagged")).map(([tag, value]) => ({ [tag]: value })),
  ),
}));
const HOLDS = [
  ["properties", propertiesFormat, recordOf(texts, texts)],
  [
    "ini",
    iniFormat,
    fc.tuple(recordOf(iniValues, words), recordOf(recordOf(iniValues, words), words)).map(([a, b]) => ({
      ...Object.fromEntries(Object.entries(a).filter(([key]) => !(key in b))),
      ...b,
    })),
  ],
  [
    "md",
    markdownFormat,
    fc.tuple(recordOf(jsonValues, words), fc.oneof(plain, fc.constant("---\na: 1\n---\n"))).map(([keys, body]) => ({
      ...keys,
      body,
    })),
  ],
];

for (const [extension, format, values] of HOLDS) {
  test(`any ${format.name} file that is written loads back, and can be edited into any other`, async () => {
    await fc.assert(
      fc.asyncProperty(values, values, async (first, second) => {
        const text = writeDocument(first, format);
        assert.deepEqual(parseDocument(text, format, { onWarning() {} }), structuredClone(first));
        const { root } = await edited(extension, text, (_, tree) => tree.f = second, { bigIntegers: "number" });
        assert.deepEqual(
          loadObjectFromDirectorySync(root, withSettings({ onWarning() {} })).f,
          structuredClone(second),
        );
      }),
      seeded(60),
    );
  });
}

test("documents with tags can be edited into any others, and then into more", async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.array(tagged, { maxLength: 3 }), { minLength: 3, maxLength: 3 }),
      fc.boolean(),
      async (states, isFlow) => {
        let text = isFlow ? "[a, {a: !Ref x, b: !!set [1]}]\n" : "!Ref\na: !Ref x # c\n";
        for (const state of states) {
          text = (await edited("ys", text, (_, tree) => tree.f = state)).text;
          const value = parseDocument(text, yamlFormat, { onWarning() {} });
          assert.deepEqual(state.length > 1 ? value : [value].slice(0, state.length), structuredClone(state));
        }
      },
    ),
    seeded(60),
  );
});

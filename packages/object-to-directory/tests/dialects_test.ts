// Edits of files that another program owns, and must go on reading.
import { loadObjectFromDirectorySync, parseDocument } from "@dirobj/directory-to-object";
import { withSettings } from "@dirobj/directory-to-object/formats";
import { storeObjectToDirectory, writeDocument } from "@dirobj/object-to-directory";
import { csvFormat } from "@dirobj/object-to-directory/csv";
import { joinDocument, splitDocument } from "@dirobj/object-to-directory/document";
import { editDirectory } from "@dirobj/object-to-directory/edit";
import { iniHandler, newIniFormat } from "@dirobj/object-to-directory/ini";
import fc from "fast-check";
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { failure, newPath, newWarnings, readTree, seeded, writeTree } from "./support.ts";

const rename = (object, old, key) => (object[key] = object[old], delete object[old]);

/** `warnings` are those of the change, without those of reading the old text. */
async function edited(name, text, edit) {
  const root = writeTree({ ".dirobj.json": JSON.stringify({ formats: { "*.x": name } }), "f.x": text });
  const { codes, messages, onWarning } = newWarnings();
  await editDirectory(root, (tree) => void edit(tree.f, tree), { onWarning });
  const warnings = messages.filter((_, index) => !["AMBIGUOUS", "CLASH"].includes(codes[index]));
  return { root, text: readTree(root)["f.x"], warnings };
}

const TAGS = "%YAML 1.1\n%TAG !u! tag:unity3d.com,2011:\n";
const UNITY = `${TAGS}--- !u!1 &1\nA: 1\n--- !u!4 &2 stripped\nB: !u!5 {x: 0}\n`;
const POLICY = 'Key:\n  Props:\n    Policy: {\n      "a": [1]\n  }\n  Name: n\n';
const PEERS = "[I]\nk = 0\n\n# a\n[Peer]\nk = 1\n\n# b\n[Peer]\nk = 2\n";
const SPRING = "a=1\n#---\non=dev\nb=2\n!---\non=prod\n";

/** Format, text, edit, new text, and what its warning says. */
const EDITS = [
  ["md", '\n+++\ntitle = "Old"\n+++\nText\n', (v) => v.title = "New", '\n+++\ntitle = "New"\n+++\nText\n'],
  ["md", '\n{"t": 1}\nx', (v) => v.t = 2, '\n{"t": 2}\nx'],
  ["md", "---\n\n# One\n\n---\nTwo", (v) => v.t = "A", "---\nt: A\n---\n---\n\n# One\n\n---\nTwo"],
  ["md", "---\n# Top\n\nt: A\n---\nx", (v) => delete v.t, "---\n# Top\n---\nx"],

  ["ini", "[user]\n\tname = K\n    email = e\n", (v) => v.user.name = "L", "[user]\n\tname = L\n    email = e\n"],
  ["ini", "[one]\na=1\n\n [two]\nb=2\n", (v) => v.one.a = "3", "[one]\na=3\n\n [two]\nb=2\n"],
  ["ini", "[s]\na = 1\n  b = 2\n", (v) => v.s.a = "3", "[s]\na = 3\n", /loses an indented line/],
  ["ini", "[core]\n\ta = 1\n", (v) => v.x = { p: "C:\\w" }, "[core]\n\ta = 1\n\n[x]\n\tp = C:\\\\w\n"],
  ["ini", "[core]\n\ta = 1\n", (v) => v.core.a_b = "2", "[core]\n\ta = 1\n\ta_b = 2\n", /git will refuse/],
  ["ini", "[alias]\ns = x\n", (v) => v.alias.s = "!a; b", "[alias]\ns = !a; b\n", /git would misread/],
  ["ini", "[paths]\np = x\n", (v) => v.paths.p = "C:\\w", "[paths]\np = C:\\w\n"],
  ["ini-lists", "[U]\nA=a\nN=n\n# c\nA=b\n", (v) => v.U.A.push("c"), "[U]\nA=a\nN=n\n# c\nA=b\nA=c\n"],
  ["ini-lists", "[U]\nA=a\nN=n\n# c\nA=b\n", (v) => v.U.A.reverse(), "[U]\n# c\nA=b\nN=n\nA=a\n"],
  ["ini-lists", "[U]\nA=a\n# c\nA=b ; d\n", (v) => v.U.A[1] = "x", "[U]\nA=a\n# c\nA=x ; d\n"],
  ["ini-lists", "[U]\nA=a\n", (v) => v.U.A = ["z", "a"], "[U]\nA=z\nA=a\n"],
  ["ini-lists", "[U]\nA=a\nA=b\n", (v) => v.U.A = "b", "[U]\nA=b\n"],
  ["ini-lists", "[U]\nA=a\nA=b\n", (v) => v.U.A.pop(), "[U]\n# dirobj: list\nA=a\n"],
  ["ini-lists", "[U]\n# dirobj: list\nA=a\n", (v) => v.U.A.push("b"), "[U]\nA=a\nA=b\n"],
  ["ini-lists", "e[]=a\ne[]=b", (v) => (v.e.shift(), v.f = ["c"]), "e[]=b\nf[]=c"],
  ["ini-lists", "e[]=a\ne[]=b\n", (v) => rename(v, "e", "f"), "f[]=a\nf[]=b\n"],
  ["ini-lists", PEERS, (v) => v.Peer[1].k = "3", PEERS.replace("2", "3")],
  ["ini-lists", PEERS, (v) => v.Peer.push({ k: "3" }), `${PEERS}\n[Peer]\nk = 3\n`],
  ["ini-lists", PEERS, (v) => v.Peer.reverse(), "[I]\nk = 0\n\n# b\n[Peer]\nk = 2\n\n# a\n[Peer]\nk = 1\n"],
  ["ini-lists", PEERS, (v) => v.Peer.shift(), "[I]\nk = 0\n\n# b\n# dirobj: list\n[Peer]\nk = 2\n"],

  ["properties", SPRING, (v) => v.c = "3", SPRING.replace("#", "c=3\n#")],
  ["properties", SPRING, (v) => (v.b = "3", delete v.a), "#---\non=dev\nb=3\n!---\non=prod\n"],
  ["properties", SPRING, (v) => delete v.on, "a=1\n#---\nb=2\n!---\n"],
  ["properties", SPRING, (v) => rename(v, "b", "c"), SPRING.replace("b=", "c=")],
  ["properties", "a=x\\\n#---\n", (v) => v.c = "3", "a=x\\\n#---\nc=3\n"],

  ["yaml", UNITY, (v) => v[1]["!u!4"].B["!u!5"].x = 7, UNITY.replace("x: 0", "x: 7")],
  ["yaml", UNITY, (v) => v[0]["!u!1"].A = 2, UNITY.replace("A: 1", "A: 2")],
  ["yaml", UNITY, (v) => v.reverse(), `${TAGS}--- !u!4 &2 stripped\nB: !u!5 {x: 0}\n--- !u!1 &1\nA: 1\n`],
  ["yaml", POLICY, (v) => v.Key.Props.Policy.a.push(2), POLICY.replace("[1]", "[1, 2]")],
  ["yaml", POLICY, (v) => v.Key.Props.Policy.b = 2, POLICY.replace("[1]", "[1],\n      b: 2")],
  ["yaml", POLICY, (v) => delete v.Key.Props, "Key:\n  Name: n\n"],

  ["jsonc", '{"a": "x\n y", "b": 1}', (v) => v.b = 2, '{"a": "x\n y", "b": 2}'],
  ["csv", "Stock;;\n;;\n;p;s\n;nut;4\n", (v) => v.push({ p: "pin", s: "2" }), "Stock;;\n;;\n;p;s\n;nut;4\n;pin;2\n"],
  ["csv", ",a,,b,\n,1,,2,\n", (v) => (v[0].b = "3", v[0].c = "4"), ",a,,b,c,\n,1,,3,4,\n"],
];

for (const [name, before, edit, after, warning] of EDITS) {
  test(`${JSON.stringify(before)} as ${name} becomes ${JSON.stringify(after)}`, async () => {
    const { text, warnings } = await edited(name, before, edit);
    assert.equal(text, after);
    assert.equal(warnings.length, warning ? 1 : 0, warnings.join());
    if (warning) assert.match(warnings[0], warning);
  });
}

test("git reads back what an edit writes into its configuration", async () => {
  const values = ["C:\\work", "!git status; git log", "#f00", ` "a" 'b' `, "a\n\tb\n", ""];
  const alias = Object.fromEntries(values.map((value, index) => [`a${index}`, value]));
  const { root, warnings } = await edited("ini", "[alias]\n\ta0 = old ; why\n", (v) => v.alias = alias);
  const listed = execFileSync("git", ["config", "--file", `${root}/f.x`, "--null", "--list"], { encoding: "utf8" });
  assert.deepEqual([listed, warnings], [values.map((value, index) => `alias.a${index}\n${value}\0`).join(""), []]);
});

test("a list needs the format of lists, and an item", async () => {
  await failure(edited("ini", "a=1", (v) => v.a = ["1", "2"]), "VALUE", /\/f\/a: .*"ini-lists"/);
  await failure(edited("ini-lists", "a=1", (v) => v.a = []), "VALUE", /\/f\/a: .*empty list/);
  await failure(edited("ini-lists", "[a]", (v) => v.a = [{}, "x"]), "VALUE", /\/f\/a\/1: /);
  const root = newPath();
  await storeObjectToDirectory(root, { wg: { Peer: [{ ip: ["a", "b"] }, { ip: "c" }] } }, [
    iniHandler({ lists: true }),
  ]);
  assert.deepEqual(readTree(root), { "wg.ini": "[Peer]\nip = a\nip = b\n\n[Peer]\nip = c\n" });
});

test("any INI file with lists can be edited into any other", async () => {
  const oneOrSome = (item) => fc.oneof(item, fc.array(item, { minLength: 1, maxLength: 3 }));
  const recordOf = (values) => fc.dictionary(fc.constantFrom("a", "b", "c"), values, { noNullPrototype: true });
  const strings = oneOrSome(fc.constantFrom("", "x", "y", "x\ny", " z"));
  const files = fc.tuple(recordOf(strings), recordOf(oneOrSome(recordOf(strings)))).map(([pairs, sections]) => ({
    ...Object.fromEntries(Object.entries(pairs).filter(([key]) => !(key in sections))),
    ...sections,
  }));
  await fc.assert(
    fc.asyncProperty(files, files, async (first, second) => {
      const text = writeDocument(first, newIniFormat({ lists: true }));
      const { root } = await edited("ini-lists", text, (_, tree) => tree.f = second);
      assert.deepEqual(loadObjectFromDirectorySync(root, withSettings()).f, second);
    }),
    seeded(40),
  );
});

test("a key that leaves a Spring file takes no separator along", async () => {
  const files = { "a.properties": "a=1\n#---\n# why\nb=2\n", "b.properties": "c=3\n" };
  const root = writeTree({ ...files, ".dirobj.json": '{"formats": {"*.properties": "properties"}}' });
  await editDirectory(root, ({ a, b }) => void (b.b = a.b, delete a.b));
  assert.deepEqual([readTree(root)["a.properties"], readTree(root)["b.properties"]], [
    "a=1\n#---\n",
    "c=3\n# why\nb=2\n",
  ]);
});

test("a column with no name and no cells is written so that it loads back", () => {
  for (const rows of [[{ "": "", a: "1" }], [{ a: "1", "": "", b: "2" }]]) {
    assert.deepEqual(parseDocument(writeDocument(rows, csvFormat), csvFormat), rows);
  }
});

test("Unity's documents, loose brackets and a block scalar with no last line end join to their bytes", async () => {
  for (const text of [UNITY.replace("!u!5 ", ""), POLICY, "a: 1\ns: |\n  x\n  y"]) {
    const root = newPath();
    await splitDocument(`${writeTree({ "d.yaml": text })}/d.yaml`, root, { split: ["/*", "/*/*"], onWarning() {} });
    assert.equal(new TextDecoder().decode(await joinDocument(root)), text);
  }
});

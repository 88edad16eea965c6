// Ordinary files, as people and other programs write them.
import { loadObjectFromDirectory, loadWithSources, parseDocument } from "@dirobj/directory-to-object";
import { dotenvFormat } from "@dirobj/directory-to-object/dotenv";
import { allLoaders, formatOfFile } from "@dirobj/directory-to-object/formats";
import { markdownLoader } from "@dirobj/directory-to-object/markdown";
import { yamlLoader } from "@dirobj/directory-to-object/yaml";
import dotenv from "dotenv";
import fc from "fast-check";
import assert from "node:assert/strict";
import { test } from "node:test";
import { z } from "zod";
import { failure, load, newWarnings, seeded, writeTree } from "./support.ts";

const BERTHS = [{ name: "A", city: "B" }];

/** Extension, text, value, and what its warning says. */
const FILES = [
  ["yaml", "Name: !Ref N\npw: !secret 123", { Name: { "!Ref": "N" }, pw: { "!secret": "123" } }],
  ["yaml", "a: !If [c, !Ref x, 2]\nb: !m\n  k: 1", { a: { "!If": ["c", { "!Ref": "x" }, 2] }, b: { "!m": { k: 1 } } }],
  ["yaml", "a: &x !t ''\nb: *x\nc: !!str 1", { a: { "!t": "" }, b: { "!t": "" }, c: "1" }],
  ["yaml", "<<: !include a.yaml\n!Ref k: 1", { "<<": { "!include": "a.yaml" }, "!Ref k": 1 }],
  ["yaml", "a: 1\nb: !important", { a: 1, b: { "!important": null } }, /:2:4: a tag with no value/],
  ["yaml", "b: !!binary R0lG\ns: !!set {a}", { b: { "!!binary": "R0lG" }, s: { "!!set": { a: null } } }],
  ["yaml", "- !!timestamp 2001-12-14\n- !!omap [a: 1]", [{ "!!timestamp": "2001-12-14" }, { "!!omap": [{ a: 1 }] }]],
  ["yaml", "%TAG ! tag:yaml.org,2002:\n---\n!int '1'", 1],
  ["yaml", "---\na: 1\n---\n# none\n---\nb: 2\n---\n", [{ a: 1 }, { b: 2 }]],
  ["yaml", "%YAML 1.1\n---\nm: 0644\non: no\nd: 2001-01-01", { m: 420, on: false, d: "2001-01-01" }],
  ["yaml", "a: 0\nm: 0644\nq: '007'", { a: 0, m: 644, q: "007" }, /:2:4: .*leading zero/],
  ["yaml", "a: 1\na: 2", { a: 2 }, /:2:1: this key is repeated/],
  ["csv", "Name;Preis, EUR\nApfel;1,50", [{ Name: "Apfel", "Preis, EUR": "1,50" }]],
  ["csv", "a;b,c\n1;2,3", [{ "a;b": "1;2", c: "3" }], /";" fits as well.*sep=/],
  ["csv", 'x,"a;b"\n1,"2;3"', [{ x: "1", "a;b": "2;3" }]],
  ["tsv", "Name\tR,G,B\nred\t255,0,0", [{ Name: "red", "R,G,B": "255,0,0" }]],
  ["tsv", "name\nLee, A.\nKim, B.", [{ name: "Lee, A." }, { name: "Kim, B." }]],
  ["tsv", 'n\tjson\n1\t{"a":1}', [{ n: "1", json: '{"a":1}' }]],
  ["csv", "name|city\nA|B", BERTHS],
  ["csv", "name,city\r\r\nA,B\r\r\n", BERTHS],
  ["csv", "name,city\rA,B\n", BERTHS],
  ["csv", "Berths 2024\nname,city\nA,B", BERTHS, /:1:1: .*title/],
  ["csv", "Berths 2024\nby: me\nname;city\nA;B", BERTHS, /title/],
  ["csv", "Exported,2024-03-09,\n,,\nname,city,depth\nA,B,4", [{ ...BERTHS[0], depth: "4" }], /title/],
  ["csv", "name,city\nA,B\nC", [...BERTHS, { name: "C", city: "" }], /:3:1: .*taken to be empty/],
  ["csv", ",,name,city\n,,A,B", BERTHS],
  ["csv", 'name,size\nMonitor,27" wide', [{ name: "Monitor", size: '27" wide' }]],
  ["csv", "tags\na;b\nc;d", [{ tags: "a;b" }, { tags: "c;d" }]],
  ["env", "PASSWORD=#abc123\nB= # none", { PASSWORD: "", B: "" }, /:1:10: this # starts a comment/],
  ["md", "---\ntitle: A\n---\n# Text\n---\n", { title: "A", body: "# Text\n---\n" }],
  ["md", '+++\ntitle = "A"\n+++\nText', { title: "A", body: "Text" }],
  ["md", '{\n  "title": "A"\n}\nText', { title: "A", body: "Text" }],
  ["md", '---json\n{"title": "A"}\n---', { title: "A", body: "" }],
  ["md", "---\n---\nText", { body: "Text" }],
  ["md", "---\nBetween rules.\n---\n", { body: "---\nBetween rules.\n---\n" }],
  ["mdx", "{/* note */}\n<A />", { body: "{/* note */}\n<A />" }],
  ["properties", "! c\na.b = 1\nk\\ y:caf\\u00e9\nlong x\\\n   y\nbare", {
    "a.b": "1",
    "k y": "café",
    long: "xy",
    bare: "",
  }],
  ["properties", "a=1\na=2", { a: "2" }, /:2:1: this key is repeated/],
  ["ini", "top=1\n[a] ; c\nk: v ; w\nl =\n  x\n\n  y\n[b]\n[a]\nm=", {
    top: "1",
    a: { k: "v", l: "\nx\n\ny", m: "" },
    b: {},
  }],
  ["ini", "[web]\nw[01:20]\ndb:5432\n[all:children]\nweb", {
    web: { "w[01:20]": "", "db:5432": "" },
    "all:children": { web: "" },
  }],
  ["ini", 'c = #fff\nq = "a ; b" # c\ne = ; none\nw1 # a=b', { c: "#fff", q: "a ; b", e: "", w1: "" }],
  ["yaml", "b:\u00a02", "b:\u00a02", /non-breaking/],
  ["csv", 'a|\n"1|"""', [{ "a|": '1|"' }]],
  ["ini", "port:80\nurl:http://x/?z=1", { port: "80", url: "http://x/?z=1" }],
  ["ini", "h1 ansible_host=a x=1\nh2:22", { h1: "ansible_host=a x=1", "h2:22": "" }],
  ["csv", "Tag list\na;b\nc;d\ne", ["a;b", "c;d", "e"].map((cell) => ({ "Tag list": cell }))],
  ["ini", "[core]\n\tbare = false\n\tx = 1", { core: { bare: "false", x: "1" } }],
];

for (const [extension, text, value, warning] of FILES) {
  test(`${JSON.stringify(text)} in .${extension} loads`, () => {
    const { messages, onWarning } = newWarnings();
    assert.deepEqual(parseDocument(text, formatOfFile(`f.${extension}`), { onWarning }), value);
    assert.equal(messages.length, warning ? 1 : 0, messages.join());
    if (warning) assert.match(messages[0], warning);
  });
}

test("YAML takes a version, gives one document as an array if asked, and refuses a repeated key under strict", async () => {
  const loaders = [yamlLoader({ version: "1.1", stream: true })];
  const files = { "a.yaml": "m: 0644\nb: no", "b.yaml": "%YAML 1.2\n---\nno", "c.yaml": "" };
  assert.deepEqual(await load(files, { loaders }), { a: [{ m: 420, b: false }], b: ["no"], c: [] });
  await failure(load({ "a.yaml": "a: 1\na: 2" }, { strict: true }), "CLASH", /^a\.yaml:2:1/);
});

test("a later layer's tag replaces an earlier one, and is not merged with it", async () => {
  const layers = [writeTree({ "a.yaml": "v: !Ref x" }), writeTree({ "a.yaml": "v: !Sub y" })];
  assert.deepEqual(await load(layers), { a: { v: { "!Sub": "y" } } });
});

test("values under tags, in later documents, in front matter and in sections know their lines", async () => {
  const root = writeTree({ "a.yaml": "x: 1\n---\nv: !If\n  - a\n  - b", "p.md": "---\na: 1\nt: [x]\n---\nText" });
  const { sourceOf } = await loadWithSources(root, { loaders: [...allLoaders, markdownLoader()] });
  const pointers = ["/a/1/v/!If/1", "/p/t/0", "/p/body"];
  assert.deepEqual(pointers.map(sourceOf).map(({ line, column }) => [line, column]), [[5, 5], [3, 5], [5, 1]]);
});

test("front matter that has the body's key is an error that names the option, and a fault in it has its line", async () => {
  const files = { "p.md": "---\na: 1\nbody: x\n---\nText" };
  await failure(load(files, { loaders: [markdownLoader()] }), "CLASH", /^p\.md:3:1: .*"bodyKey"/);
  const loaders = [markdownLoader({ bodyKey: "text" })];
  assert.deepEqual(await load(files, { loaders }), { p: { a: 1, body: "x", text: "Text" } });
  await failure(load({ "p.md": "---\na: 1\nt: a: b\n---\n" }, { loaders }), "PARSE", /^p\.md:3:/);
});

test("long strings and comments load from TOML and dotenv", async () => {
  const [long, huge] = ['é"'.repeat(70_000), "x".repeat(20_000_000)];
  const toml = `# ${long}\na = ${JSON.stringify(long)}\nb = ['''\n${long}'''', "#"]\n`;
  assert.deepEqual(await load({ "t.toml": toml, "e.env": `K="${huge}"` }), {
    e: { K: huge },
    t: { a: long, b: [`${long}'`, "#"] },
  });
});

test("a dotenv value is the one that the dotenv package gives", () => {
  const written = fc.array(fc.constantFrom(..."ab \"'`\\nr#=$\n"), { maxLength: 8 }).map((parts) => parts.join(""));
  fc.assert(
    fc.property(fc.constantFrom("", '"', "'", "`"), written, (quote, inner) => {
      const text = `K=${quote}${inner}${quote}`;
      let ours;
      try {
        ours = parseDocument(text, dotenvFormat, { onWarning() {} });
      } catch {
        fc.pre(false);
      }
      fc.pre(Object.keys(ours).length === 1);
      assert.equal(ours.K, dotenv.parse(text).K);
    }),
    seeded(500),
  );
});

test("a directory that only a .gitkeep keeps does not clash with a file", async () => {
  assert.deepEqual(await load({ "scenes.yaml": "[]", "scenes/.gitkeep": "" }, { strict: true }), { scenes: [] });
});

test("a plain load that skips all its files says why, and a schema's error names the skipped file", async () => {
  const root = writeTree({ "db.yaml": "port: 1" });
  const { messages, onWarning } = newWarnings();
  assert.deepEqual(await loadObjectFromDirectory(root, { onWarning }), {});
  assert.match(messages.join(), /^db\.yaml: .*withSettings\(\)/);
  const schema = z.object({ db: z.object({ port: z.number() }) });
  await failure(loadObjectFromDirectory(root, { schema, onWarning }), "SCHEMA", /db\.yaml would give it/);
});

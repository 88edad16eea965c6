// Files as the programs that own them write them: Zola, git, systemd, PHP, Unity, CloudFormation, spreadsheets.
import { loadWithSources, parseDocument } from "@dirobj/directory-to-object";
import { formatOfFile } from "@dirobj/directory-to-object/formats";
import { iniLoader } from "@dirobj/directory-to-object/ini";
import assert from "node:assert/strict";
import { test } from "node:test";
import { failure, newWarnings, writeTree } from "./support.ts";

const parse = (name, text, options) => parseDocument(text, formatOfFile("f", { formats: { f: name } }), options);
const asBody = (text, warning) => ["md", text, { body: text }, warning];
const UNITY = "%YAML 1.1\n%TAG !u! tag:unity3d.com,2011:\n--- !u!29 &1\nA: 1\n--- !u!4 &2 stripped\nB: !u!5 'x !u!5'\n";

/** Format, text, value, and the code and words of its warning. */
const FILES = [
  ["md", '\n+++\ntitle = "Old"\n+++\nText\n', { title: "Old", body: "Text\n" }],
  ["md", " \n\n---\ntitle: Old\n---\nText\n", { title: "Old", body: "Text\n" }],
  ["md", '\n{\n  "title": "Old"\n}\nText', { title: "Old", body: "Text" }],
  asBody("---\n\n# Slide one\n\n---\n\nTwo\n"),
  asBody("---\n\n# Slide one\n\n- a\n- b\n\n---\n"),
  asBody("---\n\n# Slide one\n\n* a\n* b\n\n---\n"),
  asBody("---\n\nText below a rule: no key.\n"),
  asBody("\n---\n* a\n---\n"),
  ["md", "---\n# Slide or comment\n---\nx", { body: "x" }, /^AMBIGUOUS .*:2:1: .*if it is a heading/],
  ["md", "---\n\n# One\n\nNote: a\n\n---\nx", { Note: "a", body: "x" }, /^AMBIGUOUS .*:3:1: .*if it is a heading/],
  ["md", "---\n# draft: true\n\n---\nx", { body: "x" }],
  asBody("---\ntitle: A\n\nText\n", /^AMBIGUOUS .*:1:1: .*never closed/),
  asBody('\n+++\ntitle = "A"\n---\nText\n', /^AMBIGUOUS .*:2:1: .*never closed/),
  asBody("---\n- a\n- b\n---\nText\n", /^AMBIGUOUS .*is a list/),
  asBody("---\ntitle:A\n---\nText\n", /^AMBIGUOUS .*has no keys/),
  asBody("\n---\ntitle: a: b\n---\nText\n", /^AMBIGUOUS .*is not valid YAML/),

  ["ini", "[user]\n\tname = K\n    email = e\n", { user: { name: "K", email: "e" } }],
  ["ini", "[user]\nname = K\n\temail = e\n\t\tflag\n", { user: { name: "K", email: "e", flag: "" } }],
  ["ini", "[share]\n  path = /a\n   read only = no\n", { share: { path: "/a", "read only": "no" } }],
  ["ini", "[one]\na=1\n\n [two]\nb=2\n", { one: { a: "1" }, two: { b: "2" } }],
  ["ini", "[one]\na=1\n    [two]\n    b=2\n", { one: { a: "1" }, two: { b: "2" } }],
  ["ini", "[one]\na=\n    x\n\n [two]\n", { one: { a: "\nx" }, two: {} }],
  ["ini", "[o]\nrun =\n  a = b:c\nm = [1]\n  [2, 3]\n", { o: { run: "\na = b:c", m: "[1]\n[2, 3]" } }],
  ["ini", "[o]\nenv = A=1\n  B=2\n", { o: { env: "A=1\nB=2" } }, /^AMBIGUOUS .*:3:3: .*continues the value/],
  ["ini", '[alias]\n\ta = "x; y" z ;c\n\tb = C:\\\\w \\\n \\"q\\"#c\n', { alias: { a: "x; y z", b: 'C:\\w  "q"' } }],
  ["ini", "[user]\n\tpath = C:\\work;x\n", { user: { path: "C:\\work;x" } }],
  ["ini", "[U]\nAfter=a\nAfter=b", { U: { After: "b" } }, /^CLASH .*:3:1: this key is repeated.*"ini-lists"/],
  ["ini", "[Peer]\nk=1\n[Peer]\nk=2", { Peer: { k: "2" } }, /^CLASH .*\[Peer\] is repeated.*"ini-lists"/],
  ["ini", "[Peer]\nk=1\n[Peer]\nj=2", { Peer: { k: "1", j: "2" } }, /^AMBIGUOUS .*\[Peer\] is repeated.*"ini-lists"/],
  ["ini-lists", "[U]\nAfter=a\nName=n\nAfter=b", { U: { After: ["a", "b"], Name: "n" } }],
  ["ini-lists", "ext[]=a\next[]=b\none[]=c\nmap[k]=d", { ext: ["a", "b"], one: ["c"], "map[k]": "d" }],
  ["ini-lists", "[Peer]\nk=1\n[I]\n[Peer]\nk=2\nk=3", { Peer: [{ k: "1" }, { k: ["2", "3"] }], I: {} }],
  ["ini-lists", "[core]\n\ta = 1\n[core]\n\ta = 2", { core: { a: ["1", "2"] } }],

  ["yaml", UNITY, [{ "!u!29": { A: 1 } }, { "!u!4": { B: { "!u!5": "x !u!5" } } }]],
  ["yaml", "%TAG !y! tag:yaml.org,2002:\n--- !y!int '1'\n--- !y!int '2'", [1, 2]],
  ["yaml", "guid: 0000e000", { guid: 0 }, /^AMBIGUOUS .*leading zero/],
  ["yaml", 'Key:\n  Props:\n    Policy: {\n      "a": [1]\n  }\n', { Key: { Props: { Policy: { a: [1] } } } }],
  ["yaml", "a:\n  - b: !If [\n  it's, # ]\n\"]\"\n]\n    c: 'x\ny'", {
    a: [{ b: { "!If": ["it's", "]"] }, c: "x y" }],
  }],
  ["yaml", 's: |\n  {\n  \'x\np: a\n  [b\nf: {\n"k": 1\n}', { s: "{\n'x\n", p: "a [b", f: { k: 1 } }],
  ["yaml", "k: [\na,\nb\n]", { k: ["a", "b"] }],
  ["yaml", "s: |\n  x\n  y", { s: "x\ny\n" }],

  ["jsonc", '{"a": "x\n\ty"}', { a: "x\n\ty" }],
  ["csv", "Stock;;\n;;\n;part;size\n;nut;4\n", [{ part: "nut", size: "4" }], /^AMBIGUOUS .*title/],
  ["csv", "Who,,Size\nname,city,m\n", [{ Who: "name", "": "city", Size: "m" }], /^AMBIGUOUS .*column 2 has no name/],
  ["csv", ",a,,,b\n,1,,,2\n", [{ a: "1", b: "2" }]],
  ["csv", ",a\n0,x\n,y\n", [{ "": "0", a: "x" }, { "": "", a: "y" }]],
];

for (const [name, text, value, warning] of FILES) {
  test(`${JSON.stringify(text)} loads as ${name}`, () => {
    const { codes, messages, onWarning } = newWarnings();
    assert.deepEqual(parse(name, text, { onWarning }), value);
    assert.equal(messages.length, warning ? 1 : 0, messages.join());
    if (warning) assert.match(`${codes[0]} ${messages[0]}`, warning);
  });
}

test("a tag's handle must be declared somewhere, and brackets must close in their document", async () => {
  await failure(() => parse("yaml", "a: 1\n---\nb: !u!1 x"), "PARSE", /:3:4: .*undeclared tag handle$/);
  await failure(() => parse("yaml", "a: [1,\n---\n2]"), "PARSE");
  await failure(() => parse("yaml", "a:\n  b: [\n 1\n ]\nc: d: e"), "PARSE", /:5:/);
});

test("only a JSON string that closes on a later line is sent to JSONC", async () => {
  await failure(() => parse("json", '{"a": "x\ny"}'), "PARSE", /:1:7: this string is not closed.*"jsonc"/);
  await failure(() => parse("json", '["x\ty"]'), "PARSE", /control character.*"jsonc"/);
  await failure(() => parse("json", '{"a": "x,\n"b": 1}'), "PARSE", /this string is not closed$/);
});

test("the INI loader takes lists, whose items know their lines", async () => {
  const root = writeTree({ "wg.ini": "[Peer]\nip = a\n[Peer]\nip = b\nip = c\n" });
  const { value, sourceOf } = await loadWithSources(root, { loaders: [iniLoader({ lists: true })], strict: true });
  assert.deepEqual(value, { wg: { Peer: [{ ip: "a" }, { ip: ["b", "c"] }] } });
  assert.deepEqual(["/wg/Peer/1", "/wg/Peer/1/ip/1"].map((pointer) => sourceOf(pointer).line), [3, 5]);
  await failure(loadWithSources(root, { loaders: [iniLoader()], strict: true }), "CLASH", /"ini-lists"/);
});

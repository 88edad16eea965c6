import { DirobjError, Loaders } from "@dirobj/directory-to-object";
import { hasComments } from "@dirobj/directory-to-object/formats";
import { newMemoryReader } from "@dirobj/directory-to-object/readers";
import fc from "fast-check";
import assert from "node:assert/strict";
import { test } from "node:test";
import { inspect } from "node:util";
import { failure, load, newWarnings, seeded } from "./support.ts";

const parse = async (name, text, options) => Object.values(await load({ [name]: text }, options))[0];

const VALUES = [
  ["a.yaml", "day: 2031-03-09\nmute: off\nn: 0o17\nz: ~", { day: "2031-03-09", mute: "off", n: 15, z: null }],
  ["a.yml", "base: &b {x: 1, y: 2}\nown:\n  <<: *b\n  y: 3", { base: { x: 1, y: 2 }, own: { x: 1, y: 3 } }],
  ["a.yaml", "---\na: 1\n---\n", { a: 1 }],
  ["a.yaml", "# only a comment", null],
  ["a.yaml", "a: [\n  1,\n]\nb:\n  c: {\n    d: 1\n  } # end\ne: |\n  f\n  ]\n", {
    a: [1],
    b: { c: { d: 1 } },
    e: "f\n]\n",
  }],
  ["a.toml", "t = 07:30:00\n[[r]]\nx.y = 0xff", { t: "07:30:00", r: [{ x: { y: 255 } }] }],
  ["a.json5", "{null: 1, true: true, _x: +.5, 'q': -Infinity}", { null: 1, true: true, _x: 0.5, q: -Infinity }],
  ["a.ndjson", "1\n\n[2]", [1, [2]]],
  ["a.env", "export A=1 # note\nB='x\ny'\nC=\"a\\nb\"\nD=\nE=$A", { A: "1", B: "x\ny", C: "a\nb", D: "", E: "$A" }],
  ["a.csv", "a;b\n1,5;2\n", [{ a: "1,5", b: "2" }]],
  ["a.csv", "a\tb\n1\t2\n", [{ a: "1", b: "2" }]],
  ["a.csv", "sep=|\na|b\n007|2\n", [{ a: "007", b: "2" }]],
  ["a.csv", "a,b,,\n\n,,,\n1,2,,\n", [{ a: "1", b: "2" }]],
  ["a.csv", "", []],
  ["a.csv", 'a, b\n1, "2, 3"\n', [{ a: "1", b: "2, 3" }]],
  ["a.csv", "a,b\n1, 2\n", [{ a: "1", b: " 2" }]],
];

for (const [name, text, value] of VALUES) {
  test(`${name} holding ${JSON.stringify(text)} loads`, async () => assert.deepEqual(await parse(name, text), value));
}

const ERRORS = [
  ["t.json", '{"a": 1, // CANARY77\n}', /^t\.json:1:10: a comment.*JSONC/],
  ["t.json", '["CANARY77",]', /^t\.json:1:12: a trailing comma.*JSONC/],
  ["v.json", '{"pin": CANARY77}', /^v\.json:1:9: /],
  ["v.json", "", /is empty/],
  ["v.json", '{\n<<<<<<< CANARY77\n"a": 1}', /^v\.json:2:1: has git conflict markers/],
  ["v.json", "1e999", /too large/],
  ["v.yaml", "a:\u00a0CANARY77\nb: 1", /^v\.yaml:1:3: a non-breaking/],
  ["v.yaml", "a: 1\nb: {{ CANARY77 }}", /^v\.yaml:2:4: .*quote a text that starts with \{\{/],
  ["v.json", "[NaN]", /^v\.json:1:2: JSON has no NaN/],
  ["v.toml", "```toml\nCANARY77 = 1\n```", /^v\.toml:1:1: .*Markdown/],
  ["v.toml", "a = 1\nCANARY77 =\u00a01", /^v\.toml:2:11: a non-breaking/],
  ["v.jsonl", '[\n  "CANARY77"\n]', /one value a line/],
  ["v.jsonc", '{"pin": CANARY77}', /^v\.jsonc:1:9: /],
  ["v.json5", "{pin: CANARY77}", /^v\.json5:1:\d+: /],
  ["v.jsonl", '1\n{"pin": CANARY77}', /^v\.jsonl:2:9: /],
  ["v.yaml", "pin: *CANARY77", /^v\.yaml:1:6: this alias has no anchor/],
  ["v.yaml", "a: &CANARY77 [*CANARY77]", /cycle/],
  ["v.yaml", "a: [\n]\nb: [\nCANARY77]", /^v\.yaml:4:1: .*indentation/],
  ["v.toml", "pin = CANARY77", /^v\.toml:1:\d+: not valid TOML/],
  ["v.toml", "CANARY77 = 1\nCANARY77 = 2", /^v\.toml:2:1: /],
  ["v.yaml", "db:\n\u00a0\u00a0CANARY77: 1", /^v\.yaml:2:1: a non-breaking/],
  ["v.yaml", "a: 1\ntitle: CANARY77: read", /^v\.yaml:2:\d+: .*a colon and a space.*quotes/],
  ["v.yaml", 'a: 1\np: "C:\\Users\\CANARY77"', /^v\.yaml:2:\d+: .*backslash.*single quotes/],
  ["v.yaml", "a: 1\n[CANARY77]: 2", /^v\.yaml:2:1: a key that is itself a list/],
  ["v.yaml", "{{- if CANARY77 }}\na: 1", /^v\.yaml:1:\d+: .*template/],
  ["v.toml", "b = 1\na = CANARY77", /^v\.toml:2:\d+: .*needs quotes/],
  ["v.toml", "a = tCANARY77", /^v\.toml:1:\d+: .*needs quotes/],
  ["v.toml", 'p = "C:\\Users\\CANARY77"', /^v\.toml:1:\d+: .*backslash/],
  ["v.csv", "name\nLee, CANARY77\nKim, B.", /^v\.csv:2:1: a ragged row.*quotes/],
  ["v.csv", "Price CANARY77\n1,50\n2,75", /a ragged row/],
  ["v.csv", "a,b,CANARY77\n1,2\n3,4", /^v\.csv:2:1: a ragged row.*title/],
  ["v.env", "CANARY77", /^v\.env:1:1: expected NAME=value/],
  ["v.env", "PIN=CANARY77#1", /a # in an unquoted value/],
  ["v.csv", "a,b\n1,2\n1,2,CANARY77", /^v\.csv:3:1: a ragged row/],
  ["v.csv", "CANARY77,CANARY77\n1,2", /columns 1 and 2 have the same name/],
  ["v.csv", 'a,b\n1,"CANARY77', /^v\.csv:2:1: a quote in this row is never closed/],
];

for (const [name, text, pattern] of ERRORS) {
  test(`${name} holding ${JSON.stringify(text)} is an error that does not quote it`, async () => {
    const error = await failure(parse(name, text), "PARSE", pattern);
    assert.doesNotMatch(inspect(error, { depth: 9, showHidden: true }), /CANARY/);
  });
}

test("a custom parser's error does not quote the file either", async () => {
  const loaders = [Loaders.customFile({ extension: ".x", parser: JSON.parse })];
  const error = await failure(parse("v.x", '{"pin": CANARY77}', { loaders }), "PARSE", /^v\.x/);
  assert.doesNotMatch(inspect(error, { depth: 9 }), /CANARY/);
});

for (
  const [extension, text] of Object.entries({
    json: '{"id": N}',
    jsonc: '{"id": N}',
    json5: "{id: N}",
    yaml: "id: N",
    toml: "id = N",
  })
) {
  test(`a big integer in .${extension} is a warning, a bigint or an error`, async () => {
    const file = [`id.${extension}`, text.replace("N", "9007199254740993")];
    const { codes, onWarning } = newWarnings();
    assert.deepEqual(await parse(...file, { onWarning }), { id: 9007199254740992 });
    assert.deepEqual(codes, ["BIG_INTEGER"]);
    assert.deepEqual(await parse(...file, { bigIntegers: "bigint" }), { id: 9007199254740993n });
    await failure(parse(...file, { bigIntegers: "error" }), "BIG_INTEGER", /^id\.\w+:1:\d+: /);
    assert.deepEqual(await parse(file[0], text.replace("N", "9007199254740992")), { id: 9007199254740992 });
  });
}

test("a repeated key in JSON is a warning, or an error under strict", async () => {
  const { messages, onWarning } = newWarnings();
  assert.deepEqual(await parse("a.json", '{"k": 1, "k": 2}', { onWarning }), { k: 2 });
  assert.match(messages.join(), /^a\.json:1:10: this key is repeated/);
  await failure(parse("a.json", '{"k": 1, "k": 2}', { strict: true }), "CLASH");
});

test("what a YAML alias repeats is a copy", async () => {
  const { a, b } = await parse("a.yaml", "a: &a [1]\nb: *a");
  assert.notEqual(a, b);
});

test("hasComments tells comments from strings", () => {
  const files = [["a.toml", "a = '#'", " # c"], ["a.jsonc", '"//"', " // c"], ["a.yml", "a: |\n  # x\n", "# c"], [
    "a.env",
    "A='#'",
    " # c",
  ]];
  for (const [name, text, comment] of files) {
    assert.deepEqual([hasComments(name, text), hasComments(name, text + comment)], [false, true]);
  }
});

const FRAGMENTS = [
  ..."{}[]:,\"'\\#&*!|>-=.\n\r\t\0 ;`",
  "a",
  "1",
  "<<",
  "---",
  "//",
  "/*",
  "1e999",
  "null",
  "sep=",
  "\ufeff",
  "0x",
  "é",
];
const contents = fc.oneof(
  fc.uint8Array(),
  fc.array(fc.constantFrom(...FRAGMENTS), { maxLength: 30 }).map((parts) => parts.join("")),
);

for (const extension of ["txt", "json", "jsonc", "json5", "jsonl", "yaml", "toml", "csv", "tsv", "env", "dirobj"]) {
  test(`any bytes as .${extension} give a value or a DirobjError`, async () => {
    const name = extension === "dirobj" ? ".dirobj" : `f.${extension}`;
    await fc.assert(
      fc.asyncProperty(
        contents,
        (content) =>
          load("/", { fileSystemReader: newMemoryReader({ [name]: content }), onWarning() {} })
            .then((value) => name === ".dirobj" || "f" in value, (error) => error instanceof DirobjError),
      ),
      seeded(300),
    );
  });
}

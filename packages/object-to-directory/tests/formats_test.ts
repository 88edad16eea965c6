import { newMemoryReader } from "@dirobj/directory-to-object/readers";
import { storeObjectToDirectorySync } from "@dirobj/object-to-directory";
import { csvHandler, tsvHandler } from "@dirobj/object-to-directory/csv";
import { dotenvHandler } from "@dirobj/object-to-directory/dotenv";
import { editDirectory } from "@dirobj/object-to-directory/edit";
import { json5Handler } from "@dirobj/object-to-directory/json5";
import { jsoncHandler } from "@dirobj/object-to-directory/jsonc";
import { jsonlHandler } from "@dirobj/object-to-directory/jsonl";
import { tomlHandler } from "@dirobj/object-to-directory/toml";
import { newMemoryWriter } from "@dirobj/object-to-directory/writers";
import { yamlHandler } from "@dirobj/object-to-directory/yaml";
import fc from "fast-check";
import assert from "node:assert/strict";
import { test } from "node:test";
import { jsonValues, recordOf, texts, tomlKeys, tomlValues } from "../../../tests/support/values.ts";
import { assertSameJson, brief, failure, load, newPath, newWarnings, seeded, writeTree } from "./support.ts";

function roundTrip(handler, v, options) {
  const fileWriter = newMemoryWriter();
  storeObjectToDirectorySync("/", { v }, [handler], { fileWriter, strict: true });
  return {
    text: [...fileWriter.files.values()][0],
    value: load("/", { fileSystemReader: newMemoryReader(fileWriter.files), ...options }).v,
  };
}

const plainTexts = texts.filter((text) => !/[\p{Cs}\r\0]/u.test(text));
const tables = fc.uniqueArray(plainTexts.filter(Boolean), { minLength: 1, maxLength: 3 }).chain((columns) =>
  fc.array(
    fc.tuple(...columns.map(() => plainTexts)).map((cells) =>
      Object.fromEntries(columns.map((name, at) => [name, cells[at]]))
    ),
    { maxLength: 4 },
  )
);

const HOLDS = [
  [yamlHandler(), jsonValues],
  [jsoncHandler(), jsonValues],
  [json5Handler(), jsonValues],
  [jsonlHandler(), fc.array(jsonValues, { maxLength: 4 })],
  [tomlHandler(), recordOf(tomlValues, tomlKeys)],
  [csvHandler(), tables],
  [tsvHandler(), tables],
  [dotenvHandler(), recordOf(plainTexts.filter((text) => !/`|.\\$/s.test(text)), fc.stringMatching(/^[\w.-]{1,9}$/))],
];

for (const [handler, values] of HOLDS) {
  test(`what the ${handler.name} handler writes loads back the same`, () => {
    fc.assert(fc.property(values, (value) => assertSameJson(roundTrip(handler, value).value, value)), seeded(300));
  });

  test(`any file that the ${handler.name} handler writes can be edited into any other`, async () => {
    await fc.assert(
      fc.asyncProperty(values, values, async (first, second) => {
        const root = newPath();
        storeObjectToDirectorySync(root, { v: first }, [handler]);
        const { updated, unchanged } = await editDirectory(root, () => ({ v: second }), {
          bigIntegers: "number",
          onWarning() {},
        });
        assert.deepEqual([JSON.parse(JSON.stringify(load(root).v)), updated.length + unchanged.length], [
          JSON.parse(JSON.stringify(second)),
          1,
        ]);
      }),
      seeded(60),
    );
  });
}

test("bigints keep their digits, and formats that have NaN keep it", () => {
  for (const handler of [yamlHandler(), tomlHandler(), json5Handler()]) {
    const value = { id: 9007199254740993n, nan: NaN, low: -Infinity, zero: -0 };
    assert.deepEqual(roundTrip(handler, value, { bigIntegers: "bigint" }).value, value);
  }
});

test("YAML quotes what any version would misread", () => {
  assert.equal(
    roundTrip(yamlHandler(), ["no", "0089", "2031-03-09", "plain"]).text,
    '- "no"\n- "0089"\n- "2031-03-09"\n- plain\n',
  );
});

test("TOML keeps the order of keys, with a section where it can", () => {
  assert.equal(
    roundTrip(tomlHandler(), { a: { x: 1 }, b: 2, c: { d: [{ y: 1 }] } }).text,
    "a = { x = 1 }\nb = 2\n\n[[c.d]]\ny = 1\n",
  );
});

test("a CSV cell that a spreadsheet would run stays text", () => {
  const rows = ["=1+1", "@a", "-a", "-5", "'=x"].map((k) => ({ k }));
  assert.deepEqual(roundTrip(csvHandler(), rows), { text: "k\n'=1+1\n'@a\n'-a\n-5\n''=x\n", value: rows });
});

test("what a format cannot hold is an error with the value's path", async () => {
  const cases = [
    [tomlHandler(), { a: [1, null] }, /^\/v\/a\/1: TOML cannot hold null/],
    [tomlHandler(), { a: 2n ** 63n }, /^\/v\/a: .*64 bits/],
    [csvHandler(), [{ a: "1" }, { a: 2 }], /^\/v\/1\/a: .*only a string/],
    [csvHandler(), [{ a: "1" }, { b: "2" }], /^\/v\/1: .*keys of the first/],
    [csvHandler(), [{ a: "1\r\n2" }], /^\/v\/0\/a: would not read back/],
    [dotenvHandler(), { A: true }, /^\/v\/A: /],
    [dotenvHandler(), { "A B": "" }, /^\/v\/A B: /],
    [jsoncHandler(), [NaN], /^\/v\/0: JSONC cannot hold NaN/],
    [yamlHandler(), { a: new Uint8Array(1) }, /^\/v\/a: YAML cannot hold/],
  ];
  for (const [handler, value, pattern] of cases) await failure(() => roundTrip(handler, value), "VALUE", pattern);
});

test("a commented file stays while its value does, and a store that drops its comments says so", () => {
  const root = writeTree({ "fan.yaml": "# quiet\nspeed: 2\n" });
  const { codes, onWarning } = newWarnings();
  const store = (speed) => brief(storeObjectToDirectorySync(root, { fan: { speed } }, [yamlHandler()], { onWarning }));
  assert.deepEqual([store(2), store(3), store(4), codes], [{ unchanged: ["fan.yaml"] }, { updated: ["fan.yaml"] }, {
    updated: ["fan.yaml"],
  }, ["COMMENTS"]]);
});

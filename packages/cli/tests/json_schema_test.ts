// What the drafts of JSON Schema say, where the validator alone would say otherwise.
import assert from "node:assert/strict";
import { test } from "node:test";
import { dirobjIn, writeTree } from "./support.ts";

const DRAFT_7 = "http://json-schema.org/draft-07/schema#";
const DRAFT_2020 = "https://json-schema.org/draft/2020-12/schema";

/** Checks a JSON text against a schema, or the text of one. */
function check(status, data, schema) {
  const files = { "d.json": data, "s.json": typeof schema === "string" ? schema : JSON.stringify(schema) };
  return dirobjIn(writeTree(files))(status, "check d.json --schema s.json");
}
const pointers = ({ stdout }) => stdout.match(/(?<=: )\/\S*(?=:)/g);

test("a $dynamicRef is followed where it has one target, and else the schema is refused", async () => {
  const properties = { size: { type: "integer" }, kids: { items: { $dynamicRef: "#node" } } };
  const tree = { $schema: DRAFT_2020, $dynamicAnchor: "node", properties };
  assert.deepEqual(pointers(await check(1, '{"kids": [{"size": 1}, {"size": "x"}]}', tree)), ["/kids/1/size"]);
  const extended = { ...tree, $defs: { other: { $id: "urn:other", $dynamicAnchor: "node" } } };
  assert.match((await check(2, "{}", extended)).stderr, /no usable JSON Schema: .*\$dynamicRef/);
});

test("format is checked under draft 7, and only describes under 2020-12", async () => {
  const properties = { to: { format: "email" }, format: { type: "string" } };
  const data = '{"to": "nobody", "format": 1}';
  assert.deepEqual(pointers(await check(1, data, { $schema: DRAFT_7, properties })), ["/to", "/format"]);
  assert.deepEqual(pointers(await check(1, data, { $schema: DRAFT_2020, properties })), ["/format"]);
});

test("integers are compared with all their digits", async () => {
  const [even, odd] = ["9007199254740992", "9007199254740993"];
  const rules = {
    max: [`{"maximum": ${even}}`, even, odd],
    min: [`{"minimum": -${even}}`, `-${even}`, `-${odd}`],
    int64: ['{"exclusiveMaximum": 9223372036854775807}', "9223372036854775806", "9223372036854775807"],
    same: [`{"const": ${odd}}`, odd, even],
    thirds: ['{"multipleOf": 1.5}', odd, even],
    small: ['{"multipleOf": 2}', "4", "5"],
  };
  const objectOf = (write) => `{${Object.entries(rules).map(([key, rule]) => `"${key}": ${write(rule)}`)}}`;
  const schema = `{"properties": ${objectOf(([rule]) => `{"uniqueItems": true, "items": ${rule}}`)}}`;
  const result = await check(1, objectOf(([, good, bad]) => `[${good}, ${bad}]`), schema);
  assert.deepEqual(pointers(result), Object.keys(rules).map((key) => `/${key}/1`));
  assert.match(result.stdout, /this value is greater than or equal to 9223372036854775807/);
  assert.match(result.stdout, /this value is not a multiple of 1\.5/);
});

test("a key with # and % is named as it is written, at its own line", async () => {
  const result = await check(1, '{\n"a#b%20c": 1}', { additionalProperties: { type: "string" } });
  assert.match(result.stdout, /^d\.json:2:12: \/a#b%20c: /);
});

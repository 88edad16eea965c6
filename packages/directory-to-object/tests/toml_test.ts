// TOML has two parsers, one for values and one for positions, and they must agree.
import { parseDocument } from "@dirobj/directory-to-object";
import { tomlFormat } from "@dirobj/directory-to-object/toml";
import assert from "node:assert/strict";
import { test } from "node:test";
import { failure, newWarnings } from "./support.ts";

const parse = (text, options) => parseDocument(text, tomlFormat, options);

test("a TOML date is the string that was written, however many ways one moment is spelled", () => {
  const dates = [
    "2031-03-09T07:32:00Z",
    "2031-03-09 07:32:00z",
    "2031-03-09T07:32:00.000Z",
    "07:32:00.123456",
    "07:32:00.123999",
    "07:32",
    "2031-03-09",
    "2031-03-09T07:32:00-00:00",
    "2031-06-30T23:59:60Z",
  ];
  for (const list of [dates, ...dates.map((date) => [date]), dates.slice(0, 3)]) {
    assert.deepEqual(parse(`# 2031-03-09t07:32:00Z\na = [${list}]`), { a: list });
  }
});

test("TOML's numbers follow the rules of every format, and its tables are plain objects", async () => {
  const { messages, onWarning } = newWarnings();
  assert.deepEqual(parse("a = 1\nb = 0x20_0000_0000_0001", { onWarning }), { a: 1, b: 2 ** 53 });
  assert.match(messages.join(), /^document:2:5: this integer was rounded/);
  assert.deepEqual(parse("a = [-9_007_199_254_740_993, inf, -0.0]", { bigIntegers: "bigint" }).a, [
    -9007199254740993n,
    Infinity,
    -0,
  ]);
  assert.deepEqual(parse("[a.__proto__]\nb = {}"), JSON.parse('{"a": {"__proto__": {"b": {}}}}'));
  await failure(() => parse("a = 1e999"), "PARSE", /too large/);
  await failure(() => parse("a = 2031-02-30"), "PARSE", /^document:1:/);
  await failure(() => parse(`${"# a comment\n".repeat(200_000)}a = b`), "PARSE", /^document:200001:5: .*needs quotes/);
});

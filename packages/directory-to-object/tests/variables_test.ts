// Slips in the names of variables, and the options of a layer.
import { listKeys, loadWithSources } from "@dirobj/directory-to-object";
import assert from "node:assert/strict";
import { test } from "node:test";
import * as v from "valibot";
import { z } from "zod";
import { failure, load, newWarnings, testEachWay, writeTree } from "./support.ts";

const base = writeTree({
  "db.yaml": "host: h\nport: 1\nmaxPoolSize: 5\nreplica1: r\ntls: {caFile: c}",
  "origins.json": '["a"]',
  "ports.json": "[80]",
});
const withVariables = (variables, more) => [base, { env: "APP_", variables, ...more }];

/** A name, and the one that its warning suggests. */
const SLIPS = [
  ["APP_DB_HOST", "APP_DB__HOST"],
  ["APP_DB__PROT", "APP_DB__PORT"],
  ["APP_DB_PROT", "APP_DB__PORT"],
  ["APP_DB_TLS_CA_FILE", "APP_DB__TLS__CA_FILE"],
  ["APP_DB__MAX__POOL__SIZE", "APP_DB__MAX_POOL_SIZE"],
  ["APP_DB__MAX_POL_SIZE", "APP_DB__MAX_POOL_SIZE"],
  ["APP_DB__TSL__CA_FILE", "APP_DB__TLS__CA_FILE"],
  ["APP_DB_TIMEOUT", "APP_DB__TIMEOUT"],
  ["APP_ORIGINS_0", "APP_ORIGINS__0"],
  ["APP_DB__TIMEOUT"],
  ["APP_DB__REPLICA2"],
  ["APP_DB__HOST_NAME"],
  ["APP_ORIGINS__1"],
  ["APP_ORIGINS_FILE"],
];

for (const [name, meant] of SLIPS) {
  test(`${name} ${meant ? `suggests ${meant}` : "makes its key with no warning"}`, async () => {
    const { codes, messages, onWarning } = newWarnings();
    assert.match(JSON.stringify(await load(withVariables({ [name]: "plum" }), { onWarning })), /plum/);
    assert.deepEqual(codes, meant ? ["AMBIGUOUS"] : []);
    if (meant) assert.match(messages[0], new RegExp(`^${name}: makes the new key \\S+; did you mean ${meant}\\?$`));
  });
}

test("a variable is no slip for the key that another variable has made", async () => {
  const { cat, car } = await load(withVariables({ APP_CAR: "1", APP_CAT: "2" }));
  assert.deepEqual([car, cat], ["1", "2"]);
});

test("a prefix is a whole word", async () => {
  const variables = { APPDATA: "x", APP: "x", APP2_A: "x", APP_A: "1", APP__B: "2" };
  assert.deepEqual(await load([{ env: "APP", variables }]), { a: "1", b: "2" });
  assert.deepEqual(await load([{ env: "app.", variables: { "app.a": "1" } }]), { a: "1" });
});

test("an empty variable can count as unset, and the error names that option", async () => {
  const variables = { APP_DB__PORT: "", APP_DB__HOST: "", APP_NEW: "" };
  await failure(load(withVariables(variables)), "VALUE", /^APP_DB__PORT: .*"emptyIsUnset"/);
  assert.deepEqual(await load(withVariables(variables, { emptyIsUnset: true })), await load(base));
});

test("a list can have a separator, its items take the type of the old ones, and the error names that option", async () => {
  await failure(load(withVariables({ APP_ORIGINS: "x,y" })), "VALUE", /"listSeparator"/);
  const listed = (variables, listSeparator = ",") => load(withVariables(variables, { listSeparator }));
  const { origins, ports, db } = await listed({ APP_ORIGINS: "[::1], 2,", APP_PORTS: "1,2", APP_DB__HOST: "a,b" });
  assert.deepEqual([origins, ports, db.host], [["[::1]", "2"], [1, 2], "a,b"]);
  assert.deepEqual((await listed({ APP_ORIGINS: '["x,y"]' })).origins, ["x,y"]);
  assert.deepEqual((await listed({ APP_ORIGINS: "" })).origins, []);
  await failure(listed({ APP_PORTS: "1,x" }), "VALUE", /each item is a number/);
  await failure(listed({ APP_ORIGINS: '["x",' }), "VALUE", /a JSON array/);
  await failure(listed({}, ""), "INVALID_ARGUMENT", /^listSeparator/);
});

test("a schema that wants another type than a variable's string says how to get it", async () => {
  const layers = withVariables({ APP_DB__TIMEOUT: "9" });
  const within = (library, timeout) => ({ schema: library.object({ db: library.object({ timeout }) }) });
  for (const options of [within(z, z.number()), within(z, z.boolean()), within(v, v.number())]) {
    await failure(load(layers, options), "SCHEMA", /^APP_DB__TIMEOUT: .*a default in an earlier layer.*coerce/);
  }
  const short = await failure(load(layers, within(z, z.string().min(2))), "SCHEMA");
  const given = await failure(load([{ value: { db: { timeout: "9" } } }], within(z, z.number())), "SCHEMA");
  assert.doesNotMatch(short.message + given.message, /coerce/);
});

testEachWay("null removes a key in a layer that asks for it", async (load) => {
  const directory = writeTree({ "db.yaml": "tls: null\nnew: {a: null, b: [null]}", "ports.json": "null" });
  const layers = [base, { directory, nullRemoves: true }, { value: { origins: null } }];
  const db = { host: "h", port: 1, maxPoolSize: 5, replica1: "r", new: { b: [null] } };
  assert.deepEqual(await load(layers), { db, origins: null });
  assert.deepEqual(await load(layers, { at: "/db" }), db);
  await failure(load(layers, { at: "/db/tls" }), "NOT_FOUND");
  assert.equal((await load([base, directory])).ports, null);
});

test("a removed key is not listed and has no source, and a mounted null removes its own place", async () => {
  const lower = { value: { a: { b: 1, c: 2 }, d: 3 } };
  assert.deepEqual(await listKeys([lower, { directory: writeTree({ "d.json": "null" }), nullRemoves: true }]), ["a"]);
  const { value, sourceOf } = await loadWithSources([lower, { value: null, under: "/a/b", nullRemoves: true }]);
  assert.deepEqual([value, sourceOf("/a/b"), lower.value.a.b], [{ a: { c: 2 }, d: 3 }, undefined, 1]);
});

// Each operation on an input, and on one ten times its size.
import { listKeys, loadObjectFromDirectory, loadWithSources, parseDocument } from "@dirobj/directory-to-object";
import { allLoaders, builtInFormats } from "@dirobj/directory-to-object/formats";
import { diffValues } from "@dirobj/directory-to-object/utility";
import { Handlers, storeObjectToDirectory, writeDocument } from "@dirobj/object-to-directory";
import { checkDocument, joinDocument, splitDocument } from "@dirobj/object-to-directory/document";
import { editDirectory } from "@dirobj/object-to-directory/edit";
import { builtInFormats as writableFormats } from "@dirobj/object-to-directory/formats";
import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import process from "node:process";
import { z } from "zod";
import { newPath, writeTree } from "../support/files.ts";
import { hostileCommands } from "../support/hostile.ts";
import { repeat } from "../support/records.ts";
import { cliScript, runScript } from "../support/runtime.ts";
import { median, report } from "./measure.ts";

const quiet = { loaders: allLoaders, onWarning() {} };
const keyed = (count, make = (n) => ({ n })) => Object.fromEntries(repeat(count, (n) => [`key${n}`, make(n)]));
const records = (count) => repeat(count, (n) => ({ id: `r${n}`, text: `text ${n}` }));
const textOf = (value, extension) =>
  writeDocument(value, writableFormats.find(({ extensions }) => extensions.includes(extension)));
const oneFile = (value, extension) => writeTree({ [`a${extension}`]: textOf(value, extension) });
const manyFiles = (count) => writeTree(Object.fromEntries(repeat(count, (n) => [`a/key${n}.json`, `{"n": ${n}}`])));
const dirobj = (status, ...args) => assert.equal(runScript(cliScript, args).status, status);

async function arrayDirectory(count) {
  const root = newPath();
  await storeObjectToDirectory(root, { a: records(count) }, [Handlers.auto({ depth: 2 })]);
  return root;
}

const OBJECT_EDITS = {
  "change every value": (root) => Object.values(root.a).forEach((member) => member.n++),
  "replace every key": (root) =>
    void (root.a = Object.fromEntries(Object.keys(root.a).map((key) => [`${key}x`, { key }]))),
  "rename every key": (root) =>
    void (root.a = Object.fromEntries(Object.entries(root.a).map(([key, value]) => [`${key}x`, value]))),
  "move every key": (root) => void ([root.b, root.a] = [{ ...root.a }, {}]),
  "delete every other key": (root) => Object.keys(root.a).forEach((key, index) => index % 2 && delete root.a[key]),
};
const ARRAY_EDITS = {
  "reverse": (items) => void items.reverse(),
  "replace every item": (items) => items.forEach(({ id }, index) => items[index] = { id: `${id}x`, text: id }),
};

/** By name: the smaller size, what makes the input, and the work on that. */
function* operations() {
  const loadAll = (root) => loadObjectFromDirectory(root, quiet);
  for (const extension of [".json", ".yaml", ".toml", ".json5"]) {
    const file = (count) => oneFile(keyed(count), extension);
    yield [`load ${extension}`, 3000, file, loadAll];
    yield [`sourceOf every key, ${extension}`, 3000, file, async (root) => {
      const { value, sourceOf } = await loadWithSources(root, quiet);
      for (const key of Object.keys(value.a)) sourceOf(`/a/${key}/n`);
    }];
    for (const [name, edit] of Object.entries(OBJECT_EDITS)) {
      yield [`${name}, ${extension}`, 1000, file, (root) => editDirectory(root, edit, quiet)];
    }
    const list = (count) => oneFile({ items: records(count) }, extension);
    for (const [name, edit] of Object.entries(ARRAY_EDITS)) {
      yield [`${name}, ${extension}`, 1000, list, (root) => editDirectory(root, ({ a }) => edit(a.items), quiet)];
    }
    yield [`split, split again, check and join ${extension}`, 300, list, async (root) => {
      for (const _ of [1, 2]) await splitDocument(`${root}/a${extension}`, `${root}/parts`, { depth: 2 });
      await checkDocument(`${root}/parts`);
      await joinDocument(`${root}/parts`);
    }];
  }
  for (const extension of [".csv", ".jsonl"]) {
    for (const [name, edit] of Object.entries(ARRAY_EDITS)) {
      const table = (count) => oneFile(records(count), extension);
      yield [`${name}, ${extension}`, 1000, table, (root) => editDirectory(root, ({ a }) => edit(a), quiet)];
    }
  }
  yield [
    "double the columns, .csv",
    1000,
    (count) => oneFile([keyed(count, String)], ".csv"),
    (root) => editDirectory(root, ({ a: [row] }) => Object.keys(row).forEach((key) => row[`${key}x`] = key), quiet),
  ];
  for (const extension of [".env", ".properties", ".ini"]) {
    const file = (count) =>
      writeTree({
        [`a${extension}`]: textOf(keyed(count, String), extension),
        ".dirobj.json": `{"formats": {"a.*": "${extension.slice(1)}"}}`,
      });
    const edit = ({ a }) => Object.keys(a).forEach((key, index) => index % 2 ? delete a[key] : a[key] += "x");
    yield [`change or delete every key, ${extension}`, 1000, file, (root) => editDirectory(root, edit)];
  }
  for (const [name, edit] of Object.entries(OBJECT_EDITS)) {
    yield [`${name} of a directory`, 500, manyFiles, (root) => editDirectory(root, edit, { ...quiet, dryRun: true })];
  }
  for (const [name, edit] of Object.entries(ARRAY_EDITS)) {
    yield [
      `${name} of a directory`,
      500,
      arrayDirectory,
      (root) => editDirectory(root, ({ a }) => edit(a), { dryRun: true }),
    ];
  }
  yield ["one key of a directory, and all its keys", 1000, manyFiles, async (root) => {
    await loadObjectFromDirectory(root, { at: "/a/key7" });
    await listKeys(root, { at: "/a" });
  }];
  yield [
    "a schema error for every key",
    1000,
    (count) => oneFile(keyed(count), ".yaml"),
    (root) =>
      assert.rejects(
        loadObjectFromDirectory(root, { ...quiet, schema: z.object({ a: z.record(z.string(), z.string()) }) }),
      ),
  ];
  yield [
    "diff with every key changed",
    10_000,
    (count) => [keyed(count), keyed(count, String)],
    (pair) => diffValues(...pair),
  ];
  yield [
    "parse and write with spellings",
    3000,
    (count) => repeat(count, (n) => `${count - n}: ${n}.10\n`).join(""),
    (text) => writeDocument(parseDocument(text, builtInFormats[1], { keepSpelling: true }), writableFormats[0]),
  ];
  const schema = { additionalProperties: { additionalProperties: { anyOf: [{ type: "string" }, { type: "null" }] } } };
  const withSchema = (count) =>
    writeTree({ "tree/a.json": JSON.stringify(keyed(count)), "schema.json": JSON.stringify(schema) });
  yield [
    "check with anyOf errors",
    1000,
    withSchema,
    (root) => dirobj(1, "check", `${root}/tree`, "--schema", `${root}/schema.json`),
  ];
  yield ["init of a directory", 500, manyFiles, (root) => dirobj(0, "init", root, "--dry-run")];
}

async function timeOf(size, make, work) {
  const input = await make(size);
  const start = performance.now();
  await work(input);
  const ms = performance.now() - start;
  if (typeof input === "string" && !input.includes("\n")) rmSync(input, { recursive: true });
  return ms;
}

export async function growth() {
  for (const [name, size, make, work] of operations()) {
    if (!name.includes(process.env.DIROBJ_ONLY ?? "")) continue;
    const [small, large] = [[], []];
    await timeOf(size, make, work);
    while (large.length < 3 && !(large[0] > 3000)) {
      small.push(await timeOf(size, make, work));
      large.push(await timeOf(size * 10, make, work));
    }
    report(name, { [`${size * 10} to ${size}:`]: { ratio: median(large) / median(small), ms: median(large) } });
  }
}

export function hostile() {
  for (const { name, run } of hostileCommands()) {
    const start = performance.now();
    const { status, stderr } = run();
    report(name, {
      [status === 0 ? "works in" : `"${stderr.trim().split("\n")[0].slice(-70)}" in`]: `${
        (performance.now() - start).toFixed(0)
      } ms`,
    });
  }
}

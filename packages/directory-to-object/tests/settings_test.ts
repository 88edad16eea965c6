import { Loaders, loadObjectFromDirectory, loadObjectFromDirectorySync } from "@dirobj/directory-to-object";
import { withSettings } from "@dirobj/directory-to-object/formats";
import { watchDirectory } from "@dirobj/directory-to-object/watch";
import assert from "node:assert/strict";
import { rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { failure, latin1, load, readText, writeTree } from "./support.ts";

const tree = (settings, files) => writeTree({ ".dirobj.json": JSON.stringify(settings, null, 2), ...files });
const loadWith = (root, options, overrides) => loadObjectFromDirectory(root, withSettings(options, overrides));

test("a tree's settings give formats, keys, the encoding and the YAML version, and are no part of the value", async () => {
  const root = tree({
    formats: { "*.md": "markdown", "/t/*.yaml": "text", "t/real.yaml": "yaml-stream", hosts: "ini", "*.png": "bytes" },
    ignore: ["node_modules"],
    keepExtension: ["/a.*"],
    encoding: "windows-1252",
    yamlVersion: "1.1",
    bodyKey: "text",
  }, {
    "a.json": "1",
    "a.yaml": "0644",
    "a/p.md": latin1("---\ndraft: no\n---\né"),
    "hosts": "[web]\nw1",
    "i.png": "x",
    "node_modules/x.json": "{",
    "t/job.yaml": "{{ x }}",
    "t/real.yaml": "1",
  });
  const value = {
    a: { p: { draft: false, text: "é" } },
    "a.json": 1,
    "a.yaml": 420,
    hosts: { web: { w1: "" } },
    i: new Uint8Array([120]),
    t: { job: "{{ x }}", real: [1] },
  };
  assert.deepEqual(await loadWith(root, { strict: true, includeHidden: true }), value);
  assert.deepEqual(loadObjectFromDirectorySync(root, withSettings()), value);
});

test("options and overrides win over the file, and a load that does not ask for it ignores it", async () => {
  const root = tree({ formats: { "*.json": "text", "*.x": "json" }, yamlVersion: "1.1" }, {
    "a.json": "1",
    "b.x": "2",
    "c.yml": "no",
  });
  assert.deepEqual(await loadWith(root), { a: "1", b: 2, c: false });
  assert.deepEqual(await loadWith(root, {}, { formats: { "b.*": "text" }, yamlVersion: "1.2" }), {
    a: "1",
    b: "2",
    c: "no",
  });
  assert.deepEqual(await loadWith(root, { loaders: [Loaders.jsonFile()] }), { a: 1, b: 2 });
  assert.deepEqual(await load(root), { a: 1, c: "no" });
});

test("overrides stay when options pass through withSettings again, as in the Vite plug-in", async () => {
  const root = writeTree({ "a.x": "1" });
  assert.deepEqual(await loadWith(root, withSettings({}, { formats: { "*.x": "json" } })), { a: 1 });
});

test("each layer has its own settings", async () => {
  const layers = [
    tree({ formats: { "*.x": "json" } }, { "a.x": "1" }),
    tree({ formats: { "*.x": "text" } }, { "b.x": "2" }),
  ];
  assert.deepEqual(await loadWith(layers), { a: 1, b: "2" });
});

test("a rule that spells a dot lets hidden entries in, but never those of git", async () => {
  const formats = {
    ".env*": "dotenv",
    ".github/*.yml": "yaml",
    ".git/config": "ini",
    ".g*/config": "ini",
    "*.ini": "ini",
  };
  const files = {
    ".env": "A=1",
    ".env.production": "A=2",
    ".github/ci.yml": "1",
    ".git/config": "a=1",
    ".x.ini": "a=1",
  };
  assert.deepEqual(await loadWith(tree({ formats }, files)), {
    ".env": { A: "1" },
    ".env.production": { A: "2" },
    ".github": { ci: 1 },
  });
});

test("a wrong or unknown entry is an error with its position", async () => {
  for (
    const [settings, pattern] of [
      [{ ignore: [], limits: { depth: 1e9 } }, /:3:3: .*one of the settings/],
      [{ includeSymlinks: true }, /:2:3: /],
      [{ formats: { a: "json", "*.js": "javascript" } }, /:4:5: .*one of text/],
      [{ ignore: ["a", "*a*a*a*a*a*b"] }, /:4:5: .*three stars/],
      [{ ignore: ["+(a|aa)b"] }, /no groups/],
      [{ ignore: "a" }, /a list/],
      [{ yamlVersion: 1.1 }, /in quotes/],
      [{ encoding: "klingon" }, /TextDecoder/],
      [[], /^\.dirobj\.json:1:1: .*an object/],
    ]
  ) await failure(loadWith(tree(settings)), "SETTINGS", pattern);
  await failure(loadWith(writeTree({ ".dirobj.json": "{" })), "PARSE", /^\.dirobj\.json:1:/);
  assert.throws(() => withSettings({}, { formats: { a: "b" } }), { code: "INVALID_ARGUMENT" });
});

test("settings are not read through a link that leaves the tree", async () => {
  const root = writeTree({ "a.json": "1" });
  symlinkSync(join(tree({}), ".dirobj.json"), join(root, ".dirobj.json"));
  await failure(loadWith(root), "LINK", /^\.dirobj\.json/);
});

test("a watch follows the settings as they come, break and go", async () => {
  const root = writeTree({ "d/a.yaml": "no" });
  const file = join(root, ".dirobj.json");
  const steps = [
    () => writeFileSync(file, '{"yamlVersion": "1.1"}'),
    () => writeFileSync(file, '{"x": 1}'),
    () => rmSync(file),
  ];
  const seen = [];
  for await (const { value, error } of watchDirectory(root, withSettings())) {
    if (error?.code === "PARSE") continue;
    if (seen.push(error?.code ?? value.d.a) > steps.length) break;
    steps[seen.length - 1]();
  }
  assert.deepEqual(seen, ["no", false, "SETTINGS", "no"]);
});

test("the JSON Schema has the settings and the formats that the errors list", async () => {
  const { properties } = JSON.parse(readText("packages/directory-to-object/settings.schema.json"));
  const listedFor = async (settings) =>
    (await failure(loadWith(tree(settings)), "SETTINGS")).message.split(/one of (?:the settings )?/)[1].split(", ");
  assert.deepEqual(await listedFor({ x: 1 }), Object.keys(properties).slice(1));
  assert.deepEqual(await listedFor({ formats: { a: "x" } }), properties.formats.additionalProperties.enum);
});

// The obvious call works, or its one warning says what to write.
import { Loaders, loadObjectFromDirectory, parseDocument } from "@dirobj/directory-to-object";
import * as compat from "@dirobj/directory-to-object/compat";
import { allLoaders, withSettings } from "@dirobj/directory-to-object/formats";
import { watchDirectory } from "@dirobj/directory-to-object/watch";
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { failure, latin1, newWarnings, writeTree } from "./support.ts";

async function warningsOf(directory, options, wrap = (each) => each) {
  const { messages, onWarning } = newWarnings();
  await loadObjectFromDirectory(directory, wrap({ ...options, onWarning }));
  return messages;
}

/** Loads with the code that a warning gives. */
function follow(directory, message) {
  const code = /pass (withSettings\(.*\)), from /.exec(message)?.[1] ?? `{ ${/pass (.*) for this/.exec(message)[1]} }`;
  const options = new Function("withSettings", "Loaders", `return ${code}`)(withSettings, Loaders);
  return loadObjectFromDirectory(directory, { ...options, onWarning: assert.fail });
}

const ABOUT = { "README.md": "#", "LICENSE": "", "TODO.md": "", "Makefile": "", "logo.png": "", "main.ts": "" };
const settings = (rules) => JSON.stringify(rules);

for (
  const [name, files, pattern, value] of [
    [
      "YAML beside JSON",
      { "a.json": "1", "b.yaml": "2", "c/d.yml": "3" },
      /^b\.yaml: 2 data files.* withSettings\(\)/,
      { a: 1, b: 2, c: { d: 3 } },
    ],
    ["Markdown", { "posts/a.md": "x", "b.toml": "k = 1" }, /2 data files/, {
      b: { k: 1 },
      posts: { a: { body: "x" } },
    }],
    ["files with no extension", { "password": "p", "DB_KEY": "k" }, /textFile/, { DB_KEY: "k", password: "p" }],
    ["one such file among others", { "a.json": "1", "s/token": "t" }, /"\/s\/token": "text"/, {
      a: 1,
      s: { token: "t" },
    }],
    [
      "a tree with settings",
      { ".dirobj.json": settings({ formats: { "*.conf": "ini" } }), "a.conf": "k=v" },
      /withSettings\(\)/,
      { a: { k: "v" } },
    ],
  ]
) {
  test(`a plain load of ${name} gives one warning, whose code loads all`, async () => {
    const root = writeTree(files);
    const [message, ...more] = await warningsOf(root);
    assert.match(message, pattern);
    assert.deepEqual([await follow(root, message), more], [value, []]);
  });
}

test("a load by settings, and a layer, warn of what they skip too", async () => {
  assert.match((await warningsOf(writeTree({ "posts/a.md": "x" }), {}, withSettings)).join(), /"\*\.md": "markdown"/);
  const secrets = writeTree({ password: "p" });
  const layers = [writeTree({ "a.yaml": "1" }), { directory: secrets, under: "/db" }];
  assert.match((await warningsOf(layers, {}, withSettings)).join(), /password: .*textFile/);
  layers[1].loaders = [Loaders.textFile({ extension: "" })];
  assert.deepEqual(await warningsOf(layers, {}, withSettings), []);
});

test("a README or a picture gets no warning, and nor does a caller who has chosen", async () => {
  for (const wrap of [undefined, withSettings]) {
    assert.deepEqual(await warningsOf(writeTree(ABOUT), {}, wrap), []);
    const root = writeTree({ "a.json": "1", "b.yaml": "2", "c.md": "" });
    for (
      const choice of [{ loaders: allLoaders }, { loaders: [Loaders.jsonFile()] }, { ignore: "x" }, { onSkip() {} }]
    ) {
      assert.deepEqual(await warningsOf(root, choice, wrap), []);
    }
    assert.deepEqual(await compat.loadObjectFromDirectory(root, { onWarning: assert.fail }), { a: 1 });
  }
});

test("a watch tells of each skipped file once", async () => {
  const root = writeTree({ "a.json": "1", "b.yaml": "2" });
  const { messages, onWarning } = newWarnings();
  for await (const { value } of watchDirectory(root, { onWarning, settleMs: 5 })) {
    if (value?.c) break;
    writeTree({ "d.toml": "", "c.json": "3" }, root);
  }
  assert.deepEqual(messages.map((message) => message.split(":")[0]), ["b.yaml", "d.toml"]);
});

test("inner settings govern their subtree, over those above, and a split stands alone", async () => {
  const root = writeTree({
    ".dirobj.json": settings({
      formats: { "*.md": "markdown", "*.x": "json" },
      ignore: ["/in/old.json"],
      bodyKey: "text",
    }),
    "a.x": "1",
    "c.yaml": "no",
    "in/.dirobj.json": settings({
      formats: { "/a.x": "text" },
      ignore: ["/c.yaml"],
      yamlVersion: "1.1",
      encoding: "latin1",
    }),
    "in/a.x": latin1("é"),
    "in/c.yaml": "1",
    "in/old.json": "1",
    "in/deep/a.x": "2",
    "in/deep/p.md": "---\ndraft: no\n---\nx",
    "split/.dirobj.json": settings({ document: { format: "yaml" } }),
    "split/about.md": "x",
    "split/k.yaml": "1",
  });
  const value = { a: 1, c: "no", in: { a: "é", deep: { a: 2, p: { draft: false, text: "x" } } }, split: { k: 1 } };
  assert.deepEqual(await loadObjectFromDirectory(root, withSettings({ onWarning: assert.fail })), value);
  assert.equal(await loadObjectFromDirectory(root, withSettings({ at: "/in/deep/p/draft" })), false);
  writeTree({ "in/.dirobj.json": '{"x": 1}' }, root);
  await failure(loadObjectFromDirectory(root, withSettings()), "SETTINGS", /^in\/\.dirobj\.json:1:2: /);
});

test("a watch follows inner settings", async () => {
  const root = writeTree({ "in/deep/a.yaml": "no" });
  const seen = [];
  for await (const { value } of watchDirectory(root, withSettings({ settleMs: 5 }))) {
    if (value && seen.push(value.in.deep.a) === 3) break;
    if (value) {
      writeTree(
        seen.length === 1 ? { "in/.dirobj.json": settings({ yamlVersion: "1.1" }) } : { "in/deep/a.yaml": "on" },
        root,
      );
    }
  }
  assert.deepEqual(seen, ["no", false, true]);
});

test("the settings above a directory apply only when asked for, and never past the repository's top", async () => {
  const home = writeTree({
    ".dirobj.json": settings({ ignore: ["b.yaml"] }),
    "repo/.git/": "",
    "repo/.dirobj.json": settings({ yamlVersion: "1.1" }),
    "repo/site/.dirobj.json": settings({ formats: { "/data/*.x": "yaml" } }),
    "repo/site/data/a.x": "no",
    "repo/site/data/b.yaml": "no",
  });
  const load = (above) => loadObjectFromDirectory(join(home, "repo/site/data"), withSettings({}, {}, { above }));
  assert.deepEqual(await load(false), { b: "no" });
  assert.deepEqual(await load(join(home, "repo/site")), { a: "no", b: "no" });
  assert.deepEqual(await load(true), { a: false, b: false });
});

test("a loader's glob with no first slash is a warning, and a directory loader has default loaders", async () => {
  const loaders = [Loaders.textFile().whenPathMatches("*.md"), Loaders.directoryAsArray({})];
  const root = writeTree({ "a.md": "x", "l/0.json": "1" });
  const { messages, onWarning } = newWarnings();
  assert.deepEqual(await loadObjectFromDirectory(root, { loaders, onWarning }), { l: [1] });
  assert.deepEqual(messages, [
    '.: the glob "*.md" matches nothing, as every path starts with a slash; write "/*.md" or "**/*.md"',
  ]);
});

test("a format's name stands for the format", async () => {
  assert.deepEqual([parseDocument("[1]", "json"), parseDocument("a: 1", "YAML")], [[1], { a: 1 }]);
  await failure(() => parseDocument("", "yamel"), "INVALID_ARGUMENT", /such as "yaml"/);
});

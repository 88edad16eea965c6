// Where a split cuts, what it calls its parts, and which code gets files.
import { checkDocument, joinDocument, splitDocument } from "@dirobj/object-to-directory/document";
import { editDirectory } from "@dirobj/object-to-directory/edit";
import fc from "fast-check";
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { joined, json, loadSplit, namesIn, partsOf, split, times } from "./split_support.ts";
import { brief, failure, newPath, readText, seeded, writeTree } from "./support.ts";

const LONG = "a text that is long enough to be worth a file of its own, ".repeat(3).trim();

test("a split goes down into whatever holds most of the document", async () => {
  const rules = times(80, (n) => `    - alert: DiskFull${n}\n      expr: ${LONG}\n`).join("");
  const alerts = namesIn(
    (await split("r.yaml", `kind: Rule\nspec:\n  groups:\n  - name: g\n    rules:\n${rules}`)).root,
  );
  assert.deepEqual(alerts.slice(0, 3), ["kind.yaml", "spec/groups/g/name.yaml", "spec/groups/g/rules/disk-full0.yaml"]);
  assert.equal(alerts.length, 82);

  const long = () => times(6, () => LONG).join();
  const policy = { properties: { mode: "All", version: 1, parameters: { a: long() }, policyRule: { if: long() } } };
  assert.deepEqual(namesIn((await split("p.json", json(policy))).root), [
    "properties/_.json",
    "properties/parameters.json",
    "properties/policyRule.json",
  ]);
});

test("a long section is cut although others are longer together", async () => {
  const section = (name, count) =>
    `${name}:\n  enabled: true\n  port: 1\n${
      times(count, (n) => `  k${n}: {text: "${LONG}"}\n  s${n}: ${n}\n`).join("")
    }`;
  const others = times(30, (n) => section(`small${n}`, 20)).join("");
  const names = namesIn((await split("values.yaml", section("large", 300) + others)).root);
  assert(names.includes("large/_.yaml") && names.includes("large/k299.yaml") && names.includes("small29.yaml"));
});

test("a container is not cut if one member would still be nearly all of it", async () => {
  const { root } = await split("m.json", json({ name: "m", image: { type: "png", data: "x".repeat(40_000) } }));
  assert.deepEqual(namesIn(root), ["image.json", "name.json"]);
});

test("each document of a Unity asset gets a file that says what it is", async () => {
  const object = (id, name) => `--- !u!1 &${id}\nGameObject:\n  m_Name: ${name}\n`;
  const text = `%YAML 1.1\n%TAG !u! tag:unity3d.com,2011:\n${object(1, "Main Camera")}${object(2, "Floor")}`;
  const { root } = await split("scene.unity", text);
  assert.deepEqual(namesIn(root), ["gameobject-floor.yaml", "gameobject-main-camera.yaml"]);
});

test("tiny items and short values share a file, also after more have come", async () => {
  const map = (count) => JSON.stringify({ tiles: times(count, (n) => ({ px: [n, 0], t: 1 })) });
  const { root } = await split("m.json", map(900));
  assert.deepEqual(namesIn(root), ["tiles.json"]);
  assert.deepEqual(brief((await split("m.json", map(901), {}, root)).report).updated, ["tiles.json"]);

  const settings = Object.fromEntries(times(12, (n) => [`s${n}`, n]));
  assert.deepEqual(namesIn((await split("s.json", json({ ...settings, o: { LONG } }))).root), ["_.json", "o.json"]);
});

test("unusual space before the first shared member costs no other member its file", async () => {
  const text = `a: ${LONG}${LONG}\n\n\n${times(9, (n) => `s${n}: 1\n`).join("")}b: ${LONG}${LONG}\nz: 1\n`;
  assert.deepEqual(namesIn((await split("s.yaml", text)).root), ["_.yaml", "a.yaml", "b.yaml"]);
});

const entry = (url) => ({ startedDateTime: "2024-03-09T10:00:00Z", request: { method: "GET", url } });

/** The items of an array, and their names. */
const NAMES = [
  [[{ Id: 1, Type: "Boots", Name: "Red boot" }, { Id: 2, Type: "Boots", Name: "Ski boot" }], "red-boot ski-boot"],
  [[{ index: "elf-drow", name: "Elf" }, { index: "elf-wood", name: "Elf" }], "elf-drow elf-wood"],
  [[entry("https://www.example.com/a.css?v=1"), entry("https://example.com/b")], "example-com-a-css example-com-b"],
  [
    [{ alert: "DiskFull" }, { alert: "NodeDown" }, { record: "up:sum" }, { record: "up:max" }],
    "disk-full node-down up-max up-sum",
  ],
  [[{ id: 1, title: "CPU", unit: "one" }, { id: 2, title: "CPU", unit: "two" }], "cpu-1 cpu-2"],
  [[{ id: 1, sum: "9f86d081884c" }, { id: 2, sum: "60303ae22b99" }], "id-1 id-2"],
];

for (const [items, names] of NAMES) {
  test(`items like ${JSON.stringify(items[0])} are named ${names}`, async () => {
    assert.equal(namesIn((await split("l.json", json(items))).root).join(" ").replaceAll(".json", ""), names);
  });
}

test("an item keeps its name when its title changes, until the split is tidied", async () => {
  const { root } = await split("l.json", json([{ id: 1, title: "Old" }]));
  await split("l.json", json([{ id: 1, title: "New" }]), {}, root);
  assert.deepEqual(namesIn(root), ["old.json"]);
  await split("l.json", json([{ id: 1, title: "New" }]), { tidy: true }, root);
  assert.deepEqual(namesIn(root), ["new.json"]);
});

test("well-known files are split by their names", async () => {
  const lock = '[[package]]\nname = "a"\n';
  for (const name of ["Cargo.lock", "poetry.lock"]) {
    assert.deepEqual(namesIn((await split(name, lock)).root), ["package/a.toml"]);
  }
  for (const name of ["composer.lock", "a.xcstrings", "a.ldtk", "a.excalidraw", "a.har"]) {
    assert.deepEqual(namesIn((await split(name, '{"a": 1}')).root), ["a.json"]);
  }
  await failure(splitDocument(join(writeTree({ "yarn.lock": "a: 1" }), "yarn.lock"), newPath()), "UNSUPPORTED");
});

const SCRIPT = { extract: { "/item/*/script/exec": ".js" } };
const collection = (exec) => ({ item: [{ name: "A", script: { exec } }] });

test("a list of lines is a file, however the list is written", async () => {
  const lines = ["let a = 1;", "check(a);"];
  const value = collection(lines);
  const inline = json(collection("LIST")).replace('"LIST"', '["let a = 1;", "check(a);"]');
  for (const text of [JSON.stringify(value), json(value), JSON.stringify(value, null, "\t"), inline]) {
    const { root } = await split("c.json", text, SCRIPT);
    assert.equal(readText(root, "item/a/script/exec.js"), "let a = 1;\ncheck(a);\n");
    assert.match(readText(root, "item/a/script/.dirobj"), /^dirobj 3 /);
  }
});

test("a file of lines can be changed by hand, by an edit, and by git's line ends", async () => {
  const { root } = await split("c.json", json(collection(["a();", "b();"])), SCRIPT);
  writeTree({ "item/a/script/exec.js": 'a();\r\n\r\nb("é");' }, root);
  assert.equal(await joined(root), json(collection(["a();", "", 'b("é");'])));
  await editDirectory(root, (value) => void (value.item[0].script.exec[0] = "c();"));
  await editDirectory(root, (value) => void value.item[0].script.exec.pop());
  assert.equal(readText(root, "item/a/script/exec.js").replaceAll("\r", ""), "c();\n\n");
  assert.deepEqual(loadSplit(root), collection(["c();", ""]));
});

const cell = (cell_type, ...source) => ({ cell_type, metadata: {}, source });

test("a notebook's cells become Python and Markdown, and a cell of one line can grow", async () => {
  const book = (...code) =>
    JSON.stringify(
      { cells: [cell("markdown", "# Tides\n", "Why"), cell("code", ...code), cell("raw", "x")], nbformat: 4 },
      null,
      1,
    );
  const { root } = await split("n.ipynb", book("import os"), { preset: "notebook" });
  const [code, markdown] = [/\.py$/, /\.md$/].map((ending) => namesIn(root).filter((name) => ending.test(name)));
  assert.deepEqual([code, markdown].map((names) => names.map((name) => readText(root, name))), [["import os\n"], [
    "# Tides\nWhy\n",
  ]]);
  writeTree({ [code[0]]: "import os\nos.sync()\n" }, root);
  assert.equal(await joined(root), book("import os\n", "os.sync()"));
});

const CONFIG_MAP =
  "kind: ConfigMap\ndata:\n  mode: quick\n  # Runs first.\n  run.sh: | # bash\n    set -e\n    \n\n      go\n\n  end.sh: |-\n    stop\n";

test("a YAML block scalar is a file, and its comments stay in the document", async () => {
  const { root } = await split("c.yaml", CONFIG_MAP, { extract: { "/data/*.sh": ".sh" } });
  assert.deepEqual(partsOf(root), {
    "data/_.yaml": "mode: quick\n",
    "data/end.sh": "stop",
    "data/run.sh": "set -e\n\n\n  go\n",
    "kind.yaml": "ConfigMap\n",
  });
  writeTree({ "data/end.sh": "stop\nnow\n" }, root);
  assert.equal(await joined(root), CONFIG_MAP.replace("|-\n    stop\n", "|\n    stop\n    now\n"));
});

test("a note cannot add a value through a block's head", async () => {
  const { root } = await split("c.yaml", CONFIG_MAP, { extract: { "/data/*.sh": ".sh" } });
  writeTree({ "data/.dirobj": readText(root, "data/.dirobj").replace("# Runs first.", "admin: true") }, root);
  await failure(joinDocument(root), "MANIFEST", /"head"/);
});

test("whatever is typed into a file of code joins to that very value", async () => {
  const lines = fc.array(fc.constantFrom("a", " b", "", "\t", "# c", "---", '"\\', "é\u0007", "k: v", "\u2028"), {
    maxLength: 4,
  });
  await fc.assert(
    fc.asyncProperty(lines, async (typed) => {
      const yaml = await split("c.yaml", "a: |\n  x\n  y\nb: 1\n", { extract: { "/a": ".sh" } });
      const list = await split("c.json", json({ a: ["x", "y"] }), { extract: { "/a": ".sh" } });
      for (const [name, { root }] of Object.entries({ "c.yaml": yaml, "c.json": list })) {
        writeTree({ "a.sh": typed.join("\n") }, root);
        const value = loadSplit(root);
        await split(name, await joined(root), {}, root);
        assert.deepEqual(loadSplit(root), value);
      }
    }),
    seeded(25),
  );
});

test("a glob that matches nothing, or code that stays where it is, gets a warning", async () => {
  const messages = [];
  const onWarning = ({ message }) => messages.push(message.replace(/^.*?: /, ""));
  const options = {
    extract: { "/a": ".js", "/c": ".js", "/f": ".js" },
    split: "/d",
    volatile: ["/e", "/a"],
    onWarning,
  };
  const { root } = await split("c.yaml", "a: 1\nb: 2\nf: >\n  x\n  y\n", options);
  assert.deepEqual(messages.splice(0), [
    'the glob "/d" of "split" matches no object or array',
    'the glob "/a" of "extract" matches no string or list of lines',
    'the glob "/c" of "extract" matches no string or list of lines',
    'the glob "/e" of "volatile" matches no value',
    "the code at /f has no file of its own, as its text could not be made again from one",
  ]);
  await split("c.yaml", "a: 2\n", { onWarning }, root);
  assert.deepEqual(messages, []);
});

const node = (id, more) => ({ id, type: "function", z: "f", x: 1, y: 2, wires: [], ...more });
const event = [{ listen: "test", script: { id: "9", exec: ["a();", "b();"] } }];

/** A preset, a document of its kind, and some of its files. */
const PRESETS = [
  ["node-red", [node("a1", { name: "Add up", func: "return msg;" })], ["add-up/_.json", "add-up/func.js"]],
  ["n8n", { nodes: [{ id: "7", name: "Sum", typeVersion: 1, parameters: { jsCode: "a();" } }], connections: {} }, [
    "nodes/sum/_.json",
    "nodes/sum/parameters/jsCode.js",
  ]],
  ["postman", { info: { schema: "s" }, item: [{ name: "Ships", item: [{ name: "List", event }] }] }, [
    "item/ships/item/list/event/test/script/exec.js",
  ]],
  ["grafana", { panels: [{ id: 4, title: "CPU" }], schemaVersion: 1 }, ["panels/cpu.json"]],
  ["notebook", { cells: [{ id: "k", ...cell("code", "a") }], nbformat: 4 }, ["cells/code-k/source.py"]],
];

for (const [preset, value, files] of PRESETS) {
  test(`the preset ${preset} is suggested, and its rules are written down`, async () => {
    const suggested = [];
    const onPreset = (name) => suggested.push(name);
    const { root } = await split("d.json", json(value), { onPreset });
    await split("d.json", json(value), { onPreset, preset, onWarning: ({ message }) => assert.fail(message) }, root);
    assert.deepEqual(suggested, [preset]);
    assert.deepEqual(namesIn(root).filter((name) => files.includes(name)), files);
    assert(JSON.parse(readText(root, ".dirobj.json")).volatile.length > 0);
    assert.deepEqual(Object.keys(brief((await split("d.json", json(value), {}, root)).report)), ["unchanged"]);
  });
}

test("two of Postman's requests may have one name", async () => {
  const value = { info: { schema: "s" }, item: [{ name: "List", event }, { name: "List" }] };
  assert.deepEqual(await checkDocument((await split("d.json", json(value), { preset: "postman" })).root), []);
});

test("an unknown preset is refused, and another document gets no suggestion", async () => {
  await failure(split("d.json", "{}", { preset: "graphana" }), "INVALID_ARGUMENT", /grafana/);
  await split("d.json", '{"panels": [], "cells": []}', { onPreset: assert.fail });
});

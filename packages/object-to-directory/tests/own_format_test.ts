// A user's format gets what a built-in one does.
import { formatLoader, parseDocument } from "@dirobj/directory-to-object";
import { builtInFormats as readable } from "@dirobj/directory-to-object/formats";
import { yamlFormat as yamlReading } from "@dirobj/directory-to-object/yaml";
import { formatHandler, storeObjectToDirectory, writeDocument } from "@dirobj/object-to-directory";
import { jsonFormat } from "@dirobj/object-to-directory/json";
import { joinDocument, splitDocument } from "@dirobj/object-to-directory/document";
import { editDirectory, editFile } from "@dirobj/object-to-directory/edit";
import { builtInFormats } from "@dirobj/object-to-directory/formats";
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { failure, latin1, load, newPath, newWarnings, readText, readTree, utf16, writeTree } from "./support.ts";

const list = {
  name: "list",
  extensions: [".list"],
  parse(text, context) {
    if (text.includes("!")) throw context.error(text.indexOf("!"), "no shouting");
    if (text.includes("?")) {
      throw Object.defineProperties(new Error(`bad: ${text}`), {
        line: { value: 7, enumerable: true },
        column: { value: 2, enumerable: true },
      });
    }
    return text.split("\n").filter((line) => /^[^#]/.test(line));
  },
  hasComments: (text) => text.includes("#"),
  takes: Array.isArray,
  write: (items) => items.map((item) => `${item}\n`).join(""),
};
const loaders = [formatLoader(list)];

test("its errors have a path and a line, and quote nothing", async () => {
  const root = writeTree({ "a.list": "x\r\ny!", "b.list": "canary?" });
  const { errors } = await failure(() => load(root, { loaders }), "PARSE", /^a\.list:2:2: no shouting\nb\.list:7:2: /);
  assert.doesNotMatch(errors[1].message, /canary/);
  await failure(() => formatLoader({ name: "half" }), "INVALID_ARGUMENT");
});

test("it is stored only where it reads back the same", async () => {
  const root = newPath();
  await storeObjectToDirectory(root, { a: ["x"], b: 1 }, [formatHandler(list), formatHandler(jsonFormat)]);
  assert.deepEqual(readTree(root), { "a.list": "x\n", "b.json": "1\n" });
  await failure(
    storeObjectToDirectory(root, { a: [1] }, [formatHandler(list)]),
    "VALUE",
    /^\/a\/0: would not read back/,
  );
  await failure(() => writeDocument([], { ...list, write: () => null.text }), "VALUE", /the list writer failed/);
  await failure(() => formatHandler(yamlReading), "INVALID_ARGUMENT", /"write"/);
});

test("with no patcher it is edited whole, in the file's line ends, and a wrong patch is refused", async () => {
  const root = writeTree({ "a.list": "# note\r\nx\r\n" });
  const { codes, onWarning } = newWarnings();
  await editDirectory(root, (value) => void (value.a.push("y"), value.b = ["z"]), { loaders, onWarning });
  assert.deepEqual([readTree(root), codes], [{ "a.list": "x\r\ny\r\n", "b.list": "z\n" }, ["COMMENTS"]]);
  const careless = [formatLoader({ ...list, patch: ({ text }) => text })];
  await failure(editDirectory(root, (value) => void value.a.pop(), { loaders: careless }), "PATCH", /^a\.list: /);
  const readOnly = [formatLoader({ ...list, write: undefined })];
  await failure(editDirectory(root, (value) => void value.a.pop(), { loaders: readOnly }), "UNSUPPORTED");
});

test("a built-in format under another extension is edited in place", async () => {
  const root = writeTree({ "a.conf": "k: 1 # note\n" });
  await editDirectory(root, ({ a }) => void a.k++, {
    loaders: [formatLoader({ ...yamlReading, extensions: [".conf"] })],
  });
  assert.deepEqual(readTree(root), { "a.conf": "k: 2 # note\n" });
});

/** `key = word`, or `key:` with its members indented below. A comment starts with `--`. */
function readOutline(text) {
  const root = { kind: "object", block: true, start: 0, end: text.length, members: [] };
  const open = [{ width: -1, node: root, value: {} }];
  for (const { 0: line, 1: { length: width }, 2: key, 3: word, index } of text.matchAll(/^( *)(\w+)(?::| = (\w+))/gm)) {
    const [start, end] = [index + width, index + line.length];
    while (open.at(-1).width >= width) open.pop();
    const { node: parent, value } = open.at(-1);
    if (parent !== root && parent.members.length === 0) parent.start = start;
    for (const { node } of open.slice(1)) node.end = end;
    const node = { kind: word ? "scalar" : "object", block: !word, start: end - (word?.length ?? 0), end, members: [] };
    parent.members.push({ key, start, node, ...!word && { afterIndicator: end } });
    value[key] = word ?? {};
    if (!word) open.push({ width, node, value: value[key] });
  }
  return open[0];
}

const writeOutline = (value, pad = "") =>
  Object.entries(value).map(([key, member]) =>
    typeof member === "string" ? `${pad}${key} = ${member}\n` : `${pad}${key}:\n${writeOutline(member, `${pad}  `)}`
  ).join("");

const outline = {
  name: "outline",
  extensions: [".outline"],
  parse: (text) => readOutline(text).value,
  positions: (text) => readOutline(text).node,
  write: (value) => writeOutline(value),
  members: { comment: /--.*/ },
};

const OUTLINE = "a = one\ndb: -- main\n  -- where\n  host = h\n  port = p -- tcp\nz = last\n";

for (
  const [name, edit, after] of [
    ["a changed word", (v) => void (v.db.port = "q"), OUTLINE.replace("= p", "= q")],
    ["a renamed block", ({ a, db, z }) => ({ a, base: db, z }), OUTLINE.replace("db", "base")],
    ["a block that becomes a word", (v) => void (v.db = "none"), "a = one\ndb = none -- main\nz = last\n"],
    [
      "a wrapped block",
      (v) => void (v.db = { first: v.db }),
      "a = one\ndb:\n  first: -- main\n    -- where\n    host = h\n    port = p -- tcp\nz = last\n",
    ],
  ]
) {
  test(`in a nested format that only describes its members, ${name} keeps its comments, split or not`, async () => {
    const [file, parts] = [join(writeTree({ "f.outline": OUTLINE }), "f.outline"), newPath()];
    const options = { loaders: [formatLoader(outline)], onWarning: assert.fail };
    await splitDocument(file, parts, { format: outline });
    await editFile(file, edit, options);
    await editDirectory(parts, edit, options);
    const joined = new TextDecoder().decode(await joinDocument(parts, { format: outline }));
    assert.deepEqual([readText(file), joined], [after, after]);
  });
}

test("a format whose positions do not fit its text gets an error that names the file", async () => {
  const positions = (text) => {
    if (text.includes("!")) throw new Error("unexpected");
    return readOutline(text).node;
  };
  const parse = (text) => (positions(text), readOutline(text).value);
  const format = { ...outline, parse, positions, write: (value) => writeOutline(value).replace("b =", "!b =") };
  const root = writeTree({ "f.outline": "a = one\n" });
  const edit = ({ f }) => void (f.b = f.a, delete f.a);
  await failure(editDirectory(root, edit, { loaders: [formatLoader(format)] }), "PATCH", /^f\.outline: /);
});

test("both libraries have the same formats, and each reads what it writes", () => {
  assert.deepEqual(builtInFormats.map(({ name }) => name), readable.map(({ name }) => name));
  for (const [index, format] of builtInFormats.entries()) {
    const value = [{ body: "x" }, [{ k: "x" }]].find((each) => format.takes?.(each) ?? true);
    assert.deepEqual(parseDocument(writeDocument(value, format), readable[index]), value, format.name);
  }
});

test("one document is parsed by the rules of a load", async () => {
  assert.deepEqual(parseDocument(utf16('\ufeff"é"'), jsonFormat), "é");
  assert.deepEqual(parseDocument(latin1('"é"'), jsonFormat, { encoding: "latin1" }), "é");
  assert.equal(parseDocument("# nothing", yamlReading), null);
  await failure(() => parseDocument("[\r\n1,]", jsonFormat, { path: "in" }), "PARSE", /^in:2:2: /);
  await failure(() => parseDocument("[[1]]", yamlReading, { limits: { depth: 1 } }), "LIMIT");
  await failure(() => writeDocument({ a: NaN }, jsonFormat), "VALUE", /^\/a: /);
});

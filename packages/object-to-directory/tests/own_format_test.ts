// A user's format gets what a built-in one does.
import { formatLoader, parseDocument } from "@dirobj/directory-to-object";
import { builtInFormats as readable } from "@dirobj/directory-to-object/formats";
import { yamlFormat as yamlReading } from "@dirobj/directory-to-object/yaml";
import { formatHandler, storeObjectToDirectory, writeDocument } from "@dirobj/object-to-directory";
import { jsonFormat } from "@dirobj/object-to-directory/json";
import { editDirectory } from "@dirobj/object-to-directory/edit";
import { builtInFormats } from "@dirobj/object-to-directory/formats";
import assert from "node:assert/strict";
import { test } from "node:test";
import { failure, latin1, load, newPath, newWarnings, readTree, utf16, writeTree } from "./support.ts";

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

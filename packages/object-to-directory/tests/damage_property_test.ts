// Whatever is done to a split's parts, notes and settings, a join is right or is refused.
import { DirobjError, loadObjectFromDirectory, parseDocument } from "@dirobj/directory-to-object";
import { withSettings } from "@dirobj/directory-to-object/formats";
import { storeObjectToDirectory } from "@dirobj/object-to-directory";
import { checkDocument, joinDocument, splitDocument } from "@dirobj/object-to-directory/document";
import { editDirectory } from "@dirobj/object-to-directory/edit";
import fc from "fast-check";
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { test } from "node:test";
import { readTree, seeded, writeTree } from "./support.ts";

const FIXTURES = "tests/fixtures/format_2";
const SPLITS = Object.entries(readTree(`${FIXTURES}/documents`)).map(([name, text]) => ({
  format: name.split(".")[1],
  text,
  files: readTree(`${FIXTURES}/${name.replace(".", "_")}`),
}));

const FIELDS =
  "start end open close comma lead indent quote colon after as odd escapes margin gap bare space listIndent inside beside below hang trail headless stream marker each encoding bom lineEnd otherEnds finalNewline openEnd minified markers __proto__"
    .split(" ");
const SNIPPETS = [
  ...[
    "",
    " ",
    "\n",
    "\r",
    "\r\n",
    "\t",
    "  ",
    "$&",
    "#",
    "# c\n",
    "// c\n",
    "/*",
    "*/",
    ",",
    ":",
    ":,",
    '"',
    "'",
    "{",
    "]",
    "-",
    "---\n",
    "\u00a0",
    "\u2028",
  ],
  ...[
    "x: 1\n",
    "x = 1\n",
    '"x": 1,',
    "[x]\n",
    "- 1\n",
    "|\n  a",
    "|2\n   a\n",
    "&a ",
    "*a",
    "!t ",
    "%YAML 1.1\n---\nno\n",
    "null",
    "{}",
    "[]",
    "1",
  ],
  ...["<<<<<<< a\n1\n=======\n2\n>>>>>>> b\n", "utf-16le", "windows-1252", "_", "version", "q"],
];
const snippet = fc.constantFrom(...SNIPPETS);
const { json } = fc.letrec((tie) => ({
  json: fc.oneof(
    { maxDepth: 2 },
    snippet,
    fc.constantFrom(true, false, null, 0, 1, -1, 1.5, 2 ** 31 - 1, 1e300),
    fc.array(tie("json"), { maxLength: 2 }),
    fc.dictionary(fc.constantFrom(...FIELDS), tie("json"), { maxKeys: 2 }),
  ),
}));
const layout = fc.dictionary(fc.constantFrom(...FIELDS), json, { minKeys: 1, maxKeys: 2 });
const notes = fc.oneof(
  { arbitrary: fc.record({ layout }), weight: 3 },
  fc.dictionary(fc.constantFrom("key", "text", "bytes", "gap", "spread", "gone", "between"), json, { maxKeys: 2 }),
  fc.constantFrom({ spread: true }, { gone: true }, { key: "version" }, { between: [null, "v"] }, { text: "crlf" }),
);

const pick = (list, n) => list[n % list.length];
const isManifest = (path) => path.endsWith(".dirobj");
const isPart = (path) => !/(?:^|\/)\./.test(path);

function changeLines(files, path, change) {
  const lines = files[path].split("\n").filter(Boolean);
  change(lines);
  files[path] = `${lines.join("\n")}\n`;
}

/** Each gets the files, a part, a `.dirobj`, and random material. */
const HAND_EDITS = [
  (files, part, _, { text }) => files[part] = text,
  (files, part, _, { n, text }) => files[part] = files[part].slice(0, n % 40) + text + files[part].slice(n % 40),
  (files, part) => files[part] = files[part].replace(/\d/, "7"),
  (files, part) => delete files[part],
  (files, part) => (files[part.replace(/[^/]*(?=\.\w+$)/, "moved")] = files[part], delete files[part]),
  (files, part, _, { n, text }) =>
    files[part.replace(/\.\w+$/, pick([".json", ".yaml", ".toml", ".txt", "/a.json"], n))] = text,
  (files, _, manifest, { n }) =>
    files[manifest.replace(".dirobj", pick(["new.json", "img/a.png", "x/y.json", "_.json"], n))] = '{"id": 1}',
  (files, _, manifest) => delete files[manifest],
  (files, _, manifest, { n }) => changeLines(files, manifest, (lines) => lines.splice(n % lines.length, 1)),
  (files, _, manifest, { n }) => changeLines(files, manifest, (lines) => lines.push(pick(lines, n))),
  (files, _, manifest) => changeLines(files, manifest, (lines) => lines.push(...lines.splice(1).reverse())),
  (files, _, manifest) =>
    files[manifest] = files[manifest].replace(/array|object/, (kind) => kind === "array" ? "object" : "array"),
  ...Array(5).fill((files, _, manifest, { n, note }) =>
    changeLines(files, manifest, (lines) => {
      const [start] = /^dirobj \d \w+|^"[^"]*"|/.exec(pick(lines, n) ?? "");
      lines[n % lines.length] = `${start.replace("dirobj 1", "dirobj 2")} ${JSON.stringify(note)}`;
    })
  ),
];

const handEdits = fc.array(fc.record({ kind: fc.nat(), n: fc.nat(), file: fc.nat(), text: snippet, note: notes }), {
  minLength: 1,
  maxLength: 3,
});

function damaged(original, edits) {
  const files = { ...original };
  for (const edit of edits) {
    const [part, manifest] = [isPart, isManifest].map((is) => pick(Object.keys(files).filter(is), edit.file));
    if (part && manifest) pick(HAND_EDITS, edit.kind)(files, part, manifest, edit);
  }
  return writeTree(files);
}

/** `undefined` for a `DirobjError`. Any other error fails the test. */
const outcomeOf = (promise) => promise.catch((error) => void assert(error instanceof DirobjError, error));
const quiet = { onWarning() {}, bigIntegers: "bigint" };

test("after any hand edits, a join has the value that loads or is refused, and check passes only if it joins", async () => {
  const seen = { joined: 0, refused: 0 };
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...SPLITS), handEdits, async ({ format, files }, edits) => {
      const root = damaged(files, edits);
      const bytes = await outcomeOf(joinDocument(root, quiet));
      seen[bytes ? "joined" : "refused"]++;
      if (!bytes) return assert.notDeepEqual(await outcomeOf(checkDocument(root)), []);
      const value = await loadObjectFromDirectory(root, withSettings(quiet));
      const isStream = /"stream":true/.test(readTree(root)[".dirobj"] ?? "") && Array.isArray(value);
      assert.deepEqual(
        parseDocument(bytes, isStream ? "yaml-stream" : format, { ...quiet, encoding: "windows-1252" }),
        value,
      );
    }),
    seeded(400),
  );
  assert(seen.joined > seen.refused / 4 && seen.refused > seen.joined / 4, JSON.stringify(seen));
});

const SETTING_NAMES =
  "formats ignore keepExtension encoding yamlVersion bodyKey identity document format depth split extract $schema __proto__"
    .split(" ");
const globs = fc.array(fc.constantFrom(..."*?/.[]{},\\!a-^:$+@|", "**", "[:alpha:]"), { minLength: 1, maxLength: 8 })
  .map((parts) => parts.join(""));
const { setting } = fc.letrec((tie) => ({
  setting: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(
      "json",
      "yaml",
      "toml",
      "text",
      "bytes",
      ".js",
      "1.1",
      "latin1",
      "utf-16",
      "replacement",
      0,
      2,
      1e300,
      null,
      true,
    ),
    globs,
    fc.array(fc.oneof(globs, tie("setting")), { maxLength: 2 }),
    fc.dictionary(fc.oneof(globs, fc.constantFrom(...SETTING_NAMES)), tie("setting"), { maxKeys: 2 }),
  ),
}));
const VAST = [
  "[".repeat(200_000),
  `"${"\\n".repeat(500_000)}`,
  " ".repeat(1_000_000),
  '{"a":'.repeat(100_000),
  "\n".repeat(200_000),
];

/** Everything that reads the two files. */
async function readEveryWay(root, { format, text }) {
  await outcomeOf(loadObjectFromDirectory(root, withSettings(quiet)));
  await outcomeOf(checkDocument(root));
  await outcomeOf(joinDocument(root, quiet));
  await outcomeOf(storeObjectToDirectory(root, { k: 1 }, { ...quiet, dryRun: true }));
  await outcomeOf(
    editDirectory(root, (value) => void (Array.isArray(value) ? value.shift() : value.k = {}), {
      ...quiet,
      dryRun: true,
    }),
  );
  await outcomeOf(splitDocument(Buffer.from(text), root, { ...quiet, format, dryRun: true }));
}

test("any .dirobj and any .dirobj.json is read, or gets a DirobjError", async () => {
  const splice = fc.option(
    fc.tuple(
      fc.constantFrom(".dirobj", ".dirobj.json"),
      fc.nat(60),
      fc.nat(3),
      fc.oneof(snippet, fc.string({ unit: "binary" })),
    ),
  );
  const change = fc.option(fc.tuple(fc.boolean(), fc.constantFrom(...SETTING_NAMES), setting));
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...SPLITS), handEdits, change, splice, async (split, edits, change, splice) => {
      const files = { ...split.files };
      const settings = JSON.parse(files[".dirobj.json"]);
      if (change) Object.assign(change[0] ? settings : settings.document, { [change[1]]: change[2] });
      files[".dirobj.json"] = JSON.stringify(settings);
      const [name, at, length, text] = splice && !change ? splice : [".dirobj", 0, 0, ""];
      files[name] = files[name].slice(0, at) + text + files[name].slice(at + length);
      await readEveryWay(damaged(files, change ? [] : edits), split);
    }),
    seeded(200),
  );
});

test("nor does a vast line in one of them exhaust the stack or the memory", async () => {
  for (const [index, vast] of VAST.entries()) {
    const split = pick(SPLITS, index);
    const inLayout = (field) => `dirobj 2 object ${JSON.stringify({ layout: { [field]: vast } })}\n`;
    for (
      const text of [
        vast,
        `dirobj 1 object\n${vast}`,
        `dirobj 2 object {"layout":${vast}`,
        inLayout("start"),
        inLayout("end"),
      ]
    ) {
      await readEveryWay(writeTree({ ...split.files, ".dirobj": text }), split);
    }
    await readEveryWay(writeTree({ ...split.files, ".dirobj.json": vast }), split);
  }
});

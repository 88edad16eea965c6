// `at`: a part of a tree, from only the files that can give it.
import {
  listKeys,
  loadObjectFromDirectory,
  loadObjectFromDirectorySync,
  loadWithSources,
} from "@dirobj/directory-to-object";
import { allLoaders } from "@dirobj/directory-to-object/formats";
import { newGitReader, newMemoryReader, newTarReader } from "@dirobj/directory-to-object/readers";
import { toPointer } from "@dirobj/directory-to-object/utility";
import { watchDirectory } from "@dirobj/directory-to-object/watch";
import { editDirectory, editFile } from "@dirobj/object-to-directory/edit";
import fc from "fast-check";
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { z } from "zod";
import { assertSameJson, failure, newWarnings, seeded } from "./support/checks.ts";
import { link, newPath, readText, readTree, writeTree } from "./support/files.ts";
import { commitAll, hasGit, isWindows, tool } from "./support/runtime.ts";

const quiet = { loaders: allLoaders, onWarning() {} };
const load = (layers, options) => loadObjectFromDirectory(layers, { ...quiet, ...options });
const BROKEN = "{ oops";

const stems = fc.constantFrom("a", "b", "c", "0", "1", "_");
const FILES = [
  [".json", "1"],
  [".json", '{"a": {"b": 2}, "c": [3, {"a": 4}]}'],
  [".json", '[5, {"b": 6}]'],
  [".yaml", "b: [7]\n0: x\n"],
  [".yaml", "# nothing\n"],
  [".txt", "text"],
  [".md", "skipped"],
];
const NOTES = ["", "", "", ' {"spread":true}', ' {"gone":true}', ' {"gap":1}', ' {"key":"b"}'];
const manifests = fc.tuple(fc.constantFrom("object", "array"), fc.array(fc.tuple(stems, fc.constantFrom(...NOTES))))
  .map(([kind, lines]) => `dirobj 1 ${kind}\n${lines.map(([stem, notes]) => `"${stem}"${notes}\n`).join("")}`);

/** Files by path, with clashes, blank files, empty directories and every note. */
function trees(depth) {
  const file = fc.tuple(stems, fc.constantFrom(...FILES)).map((
    [stem, [extension, text]],
  ) => [[stem + extension, text]]);
  const directory = () =>
    fc.tuple(stems, trees(depth - 1)).map(([stem, inner]) =>
      [["", ""], ...Object.entries(inner)].map(([path, text]) => [`${stem}/${path}`, text])
    );
  const entries = fc.array(depth > 0 ? fc.oneof(file, directory()) : file, { maxLength: 4 });
  return fc.tuple(entries, fc.option(manifests, { freq: 2 }))
    .map(([entries, manifest]) => Object.fromEntries([...entries.flat(), ...manifest ? [[".dirobj", manifest]] : []]));
}

const isContainer = (value) => typeof value === "object" && value !== null;

/** Every part of a value by its keys, and a missing one in each container. */
function partsOf(value, keys = []) {
  const members = isContainer(value) ? [...new Set([...Object.keys(value), "a", "2"])] : [];
  return [[keys, value], ...members.flatMap((key) => partsOf(value[key], [...keys, key]))];
}

async function assertEveryPart(layers, options) {
  const whole = await loadWithSources(layers, { ...quiet, ...options });
  for (const [keys, expected] of partsOf(whole.value)) {
    const at = toPointer(keys);
    const loading = loadWithSources(layers, { ...quiet, ...options, at });
    if (expected === undefined) await failure(loading, "NOT_FOUND");
    else {
      const part = await loading;
      assertSameJson([at, part.value, part.sourceOf("")?.path], [at, expected, whole.sourceOf(at)?.path]);
    }
    if (isContainer(expected)) {
      assert.deepEqual([at, await listKeys(layers, { ...quiet, ...options, at })], [at, Object.keys(expected)]);
    }
  }
}

const MERGES = [
  {},
  {},
  { arrayMergeFunction: (a, b) => [...a, ...b] },
  { objectMergeFunction: (a, b) => ({ ...a, ...b, c: Object.keys(a).length }) },
];

test("a part equals that part of a whole load, through layers, merges, arrays and notes", () =>
  fc.assert(
    fc.asyncProperty(fc.array(trees(2), { minLength: 1, maxLength: 3 }), fc.constantFrom(...MERGES), (layers, merge) =>
      assertEveryPart(layers.map((files) => ({ directory: "/", fileSystemReader: newMemoryReader(files) })), merge)),
    seeded(60),
  ));

test("and through links, on disk, in an archive and in a revision", {
  skip: (isWindows || !hasGit) && "needs links, tar and git",
}, () =>
  fc.assert(
    fc.asyncProperty(trees(1), trees(1), async (files, linked) => {
      const root = writeTree({ ...files, "d": link("e"), "f.json": link("e/f.json") });
      writeTree({ ...linked, "f.json": "8" }, `${root}/e`);
      const archive = newPath("tree.tar");
      tool(root, "tar", "-cf", archive, ".");
      await assertEveryPart(root);
      await assertEveryPart("/", { fileSystemReader: newTarReader(readFileSync(archive)) });
      commitAll(root);
      const fileSystemReader = newGitReader("HEAD");
      const parts = partsOf(await load(root, { fileSystemReader })).filter(([, part]) => part !== undefined);
      for (const [keys, part] of parts.filter((_, index) => index % 8 === 1)) {
        assertSameJson(await load(root, { fileSystemReader, at: toPointer(keys) }), part);
      }
    }),
    { ...seeded(3), numRuns: 3 },
  ));

const TREE = {
  "info.yaml": "version: 1.0 # as released\n",
  "broken.json": BROKEN,
  "notes.md": "",
  "users/.dirobj": 'dirobj 1 array\n"ann"\n"bo"\n"cy"\n',
  "users/ann.json": BROKEN,
  "users/bo.json": '{"id": "bo", "age": 3}\n',
  "users/cy.json": BROKEN,
  "far/away/.dirobj": BROKEN,
};

test("only the directories on the way are listed, and only the files that can give the part are read", async () => {
  const [memory, calls] = [newMemoryReader(TREE), []];
  const spy = (method) => (url) => (calls.push(url.pathname), memory[method](url));
  const fileSystemReader = {
    name: "spy",
    readTextFromFile: spy("readTextFromFile"),
    readDirectoryContents: spy("readDirectoryContents"),
  };
  const options = { ...quiet, fileSystemReader, strict: true };
  assert.equal(await load(new URL("memory:/"), { ...options, at: "/users/1/age" }), 3);
  assert.deepEqual(calls.splice(0), ["/", "/users", "/users/.dirobj", "/users/bo.json"]);
  assert.deepEqual(await listKeys(new URL("memory:/"), { ...options, strict: false }), [
    "broken",
    "far",
    "info",
    "users",
  ]);
  assert.deepEqual(calls, ["/"]);
});

test("what is wrong with the part or the pointer is an error", async () => {
  const root = writeTree(TREE);
  await failure(load(root, { at: "/users/0/id" }), "PARSE", /^users\/ann\.json:1:3/);
  await failure(load(root, { at: "/info/nope" }), "NOT_FOUND", /^\/info\/nope: no such value$/);
  await failure(load(root, { at: "/notes/title" }), "NOT_FOUND", /leads into notes\.md/);
  await failure(load(root, { at: "/notes", strict: true }), "NO_LOADER");
  await failure(load(root, { at: "info" }), "INVALID_ARGUMENT");
  await failure(listKeys(root, { ...quiet, at: "/info/version" }), "VALUE", /has no keys/);
  await failure(
    load(root, { at: "/users/1", schema: z.object({ age: z.string() }) }),
    "SCHEMA",
    /^users\/bo\.json:1:21: \/age/,
  );
  assert.equal(loadObjectFromDirectorySync(root, { ...quiet, at: "/info/version" }), 1);
});

test("a bad link matters only on the way", { skip: isWindows && "needs links" }, async () => {
  const root = writeTree({ "a.json": "1", "b.json": link("gone.json"), "c": link(".") });
  assert.equal(await load(root, { at: "/a" }), 1);
  await failure(load(root, { at: "/b" }), "LINK", /leads to nothing/);
  await failure(load(root, { at: "/c/a" }), "LINK", /cycle/);
});

test("a watch follows its part, also when an index comes to mean another file", async () => {
  const root = writeTree(TREE);
  const updates = watchDirectory(root, { ...quiet, at: "/users/1", settleMs: 20 });
  const next = async (files) => (writeTree(files, root), (await updates.next()).value);
  try {
    assert.deepEqual((await next({})).value, { id: "bo", age: 3 });
    assert.deepEqual((await next({ "users/cy.json": "7", "users/bo.json": '{"id": "bo"}' })).changed, ["/age"]);
    assert.equal((await next({ "users/.dirobj": 'dirobj 1 array\n"bo"\n"cy"\n' })).value, 7);
    assert.equal((await next({ "users/bo.json": "8", "users/.dirobj": 'dirobj 1 array\n"cy"\n"bo"\n' })).value, 8);
  } finally {
    await updates.return();
  }
});

test("an edit changes its part, whatever is wrong beside it", async () => {
  const root = writeTree(TREE);
  const edit = (at, change, options) => editDirectory(root, change, { at, ...options });
  await edit("/info/version", (version) => version + 1, { spelling: { "": "2.0" } });
  await edit("/users/1", (user) => void user.age++);
  await edit("/users/-", () => ({ id: "di" }));
  await failure(edit("/users/2", (_, replace) => replace(undefined)), "PARSE");
  await edit("/new/key", () => true, { keepOrder: false });
  assert.deepEqual(readTree(root), {
    ...TREE,
    "info.yaml": "version: 2.0 # as released\n",
    "new.json": '{\n  "key": true\n}\n',
    "users/bo.json": '{"id": "bo", "age": 4}\n',
    "users/di.json": '{\n  "id": "di"\n}\n',
  });
  assert.deepEqual((await edit("/users/1", (_, replace) => replace(undefined))).removed, ["users/bo.json"]);
  await failure(
    edit("/info", (info) => void (info.version = "x"), { schema: z.object({ version: z.number() }) }),
    "SCHEMA",
  );
  await failure(edit("/info/version", () => 3, { rootSchema: z.any() }), "PARSE");
  await failure(edit("/info/version/major", () => 3), "VALUE", /on the way/);
  await failure(edit("/notes/title", () => "x"), "NOT_FOUND", /notes\.md/);
  await editFile(`${root}/info.yaml`, () => 5, { at: "/version" });
  assert.equal(readText(root, "info.yaml"), "version: 5 # as released\n");
});

test("a new file is in the format of the nearest ones, read or not", async () => {
  const root = writeTree({ "a/b/c.toml": "x = 1\n", "d/e.txt": "" });
  assert.deepEqual((await editDirectory(root, () => ({ y: 2 }), { at: "/d/f" })).created, ["d/f.toml"]);
});

test("an edit of a part does not change a link's key unasked", { skip: isWindows && "needs links" }, async () => {
  const root = writeTree({ "a.json": "1", "b.json": link("a.json") });
  for (const at of ["/a", "/b"]) await failure(editDirectory(root, () => 2, { at }), "PATCH", /two links/);
});

test("an edit of a part gives what a whole edit gives, and in a sound tree is refused only where that is", () =>
  fc.assert(
    fc.asyncProperty(
      trees(2),
      fc.nat(),
      fc.constantFrom(undefined, 9, "s", { a: 1 }, [1]),
      async (files, pick, value) => {
        const root = writeTree(files);
        const { codes, onWarning } = newWarnings();
        const [before, expected] = [readTree(root), await load(root, { onWarning })];
        const places = partsOf(expected).filter(([keys, part]) => keys.length > 0 && (part ?? value) !== undefined);
        const [keys, part] = places[pick % places.length] ?? [["a"]];
        function change(whole) {
          const parent = keys.slice(0, -1).reduce((part, key) => part[key], whole);
          if (value !== undefined) parent[keys.at(-1)] = structuredClone(value);
          else if (Array.isArray(parent)) parent.splice(Number(keys.at(-1)), 1);
          else delete parent[keys.at(-1)];
        }
        try {
          await editDirectory(root, (_, replace) => replace(value), { ...quiet, at: toPointer(keys) });
        } catch (error) {
          assert.equal(error.name, "DirobjError", error.stack);
          assert.deepEqual(readTree(root), before);
          if (codes.length === 0 && (part !== undefined || error.code !== "NOT_FOUND")) {
            await assert.rejects(editDirectory(root, change, quiet), undefined, error.message);
          }
          return;
        }
        change(expected);
        assert.deepEqual(await load(root), expected);
      },
    ),
    seeded(100),
  ));

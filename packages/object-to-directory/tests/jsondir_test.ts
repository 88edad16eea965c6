import { dir2json as readingHalf } from "@dirobj/directory-to-object/jsondir";
import jsondir, { dir2json, json2dir } from "@dirobj/object-to-directory/jsondir";
import assert from "node:assert/strict";
import { chmodSync, existsSync, lstatSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { assertSameTree, callsBack, newOddTree } from "./snapshot_support.ts";
import {
  failure,
  isRoot,
  isWindows,
  link,
  listTree,
  modeOf,
  newPath,
  newWarnings,
  readTree,
  runScript,
  script,
  tool,
  writeTree,
} from "./support.ts";

const unix = { skip: isWindows && "needs modes, owners and links" };

async function written(tree, options, root = newPath()) {
  await json2dir({ "-path": root, ...tree }, options);
  return root;
}

test("a tree that was read is written elsewhere, with its bytes, names, links and modes", unix, async () => {
  const source = newOddTree();
  const modes = { "all.bin": 0o4751, empty: 0o400, hollow: 0o1777, constructor: 0o750 };
  for (const [name, mode] of Object.entries(modes)) chmodSync(join(source, name), mode);
  const tree = await dir2json(source, { attributes: ["content", "mode", "owner", "group"] });
  for (const given of [tree, JSON.parse(JSON.stringify(tree))]) {
    const copy = join(newPath(), "with/parents");
    await json2dir({ ...given, "-path": copy });
    assertSameTree(copy, source);
    for (const name of Object.keys(modes)) assert.equal(modeOf(copy, name), modeOf(source, name));
  }
});

test("reading gives absolute paths and types, and attributes on request", unix, async () => {
  const root = writeTree({ ".a": "x", l: link("gone") });
  assert.deepEqual(await dir2json(root), {
    "-path": root,
    "-type": "d",
    ".a": { "-path": join(root, ".a"), "-type": "-" },
    l: { "-path": join(root, "l"), "-type": "l", "-dest": "gone" },
  });
  assert.equal((await dir2json(root, { content: true }))[".a"]["-content"], "x");
  assert.deepEqual([jsondir.dir2json, jsondir.json2dir], [readingHalf, json2dir]);
  await failure(dir2json(root, { attributes: ["size"] }), "INVALID_ARGUMENT");
  await failure(dir2json(root, { content: true, limits: { fileBytes: 0 } }), "LIMIT");
});

test("a FIFO is left out with a warning", unix, async () => {
  const root = writeTree({});
  tool(root, "mkfifo", "pipe");
  const { codes, onWarning } = newWarnings();
  assert.deepEqual([await dir2json(root, { content: true, onWarning }), codes], [{ "-path": root, "-type": "d" }, [
    "UNSUPPORTED",
  ]]);
});

test("types are inferred, attributes may be functions, and the input is not changed", unix, async () => {
  const freeze = (node) =>
    typeof node === "object"
      ? Object.freeze(Object.fromEntries(Object.entries(node).map(([k, v]) => [k, freeze(v)])))
      : node;
  const root = newPath();
  const describe = ({ name, path, type }) => `${name} ${type} ${path === join(root, "d/-x")}`;
  await json2dir(
    freeze({
      "-path": root,
      f: {},
      e: { "-type": "dir" },
      l: { "-dest": "f" },
      d: { x: { "-name": "-x", "-content": describe } },
    }),
  );
  assert.deepEqual(readTree(root), { "d/-x": "-x - true", "e/": "", f: "", l: link("f") });
});

test("modes are read in each spelling, a umask masks, and both can be inherited", unix, async () => {
  const root = await written({
    a: { "-mode": "rwxr-x--t" },
    b: { "-mode": "640" },
    c: { "-umask": 0o027 },
    d: { "-umask": "077", "-inherit": ["umask"], e: { f: {} }, g: { "-mode": 0o666 } },
  });
  assert.deepEqual(["a", "b", "c", "d", "d/e", "d/e/f", "d/g"].map((path) => modeOf(root, path)), [
    0o1751,
    0o640,
    0o640,
    0o700,
    0o700,
    0o600,
    0o666,
  ]);
});

test("directories merge and files stay, unless overwrite or nuke", async () => {
  const old = () => writeTree({ a: "old", b: "old" });
  const tree = { a: { "-content": "new" }, c: {} };
  assert.deepEqual(readTree(await written(tree, {}, old())), { a: "old", b: "old", c: "" });
  assert.deepEqual(readTree(await written(tree, { overwrite: true }, old())), { a: "new", b: "old", c: "" });
  assert.deepEqual(readTree(await written(tree, { nuke: true }, old())), { a: "new", c: "" });
});

test("a bad tree is refused whole: nothing is written, escapes or is nuked", async () => {
  const cycle = {};
  cycle.again = cycle;
  const faults = [
    [{ "../out": {} }, "NAME"],
    [{ x: { "-name": ".." } }, "NAME"],
    [{ x: { "-name": "first" } }, "CLASH"],
    [{ x: { "-colour": 1 } }, "VALUE"],
    [{ x: { "-type": "pipe" } }, "VALUE"],
    [{ x: { "-mode": "999" } }, "VALUE"],
    [{ x: { "-content": 5 } }, "VALUE"],
    [{ x: "text" }, "VALUE"],
    [{ x: { "-dest": "..", through: {} } }, "VALUE"],
    [{ cycle }, "LIMIT"],
  ];
  for (const [fault, code] of faults) {
    const root = writeTree({ old: "" });
    await failure(written({ first: {}, ...fault }, { nuke: true }, root), code);
    assert.deepEqual(listTree(dirname(root)), ["tree/old"]);
  }
});

test("a link that is there is never written through", unix, async () => {
  const outside = writeTree({ f: "safe" });
  const root = await written({ d: { "-dest": outside }, f: { "-dest": join(outside, "f") } });
  const tree = { d: { f: { "-content": "x" } }, f: { "-content": "x", "-mode": 0o600 } };
  await failure(written(tree, {}, root), "CLASH");
  await written(tree, { overwrite: true }, root);
  assert.deepEqual([readTree(root), readTree(outside)], [{ "d/f": "x", f: "x" }, { f: "safe" }]);
});

test("owners and groups resolve by name", { skip: !isRoot && "needs root" }, async () => {
  const root = await written({ "-owner": "daemon", "-group": "daemon", "-inherit": "owner", f: { "-group": 7 } });
  const [uid, gid] = ["-u", "-g"].map((flag) => Number(tool(root, "id", flag, "daemon")));
  assert.deepEqual([root, join(root, "f")].map((path) => [lstatSync(path).uid, lstatSync(path).gid]), [[uid, gid], [
    uid,
    7,
  ]]);
});

test("an unknown owner is an error before anything is written", unix, async () => {
  const root = newPath();
  await failure(
    written({ a: {}, f: { "-owner": "no-such-user-here" } }, {}, root),
    "VALUE",
    /no user "no-such-user-here"/,
  );
  assert(!existsSync(root));
});

// Only Node can give up root and go on.
test(
  "for an ordinary user, a read-only directory is filled, a refused chown is clear, and nuke spares the working directory",
  {
    skip: (isWindows || (isRoot && Boolean(globalThis.Deno ?? globalThis.Bun))) &&
      "needs another user, which only Node can become",
  },
  () => {
    const { stdout, stderr } = runScript(script("tests/programs/jsondir_as_user"));
    assert.deepEqual(stdout.split("\n"), [
      "filled 555",
      "IO cannot change its owner or group: the operation is not permitted",
      "INVALID_ARGUMENT",
      "INVALID_ARGUMENT",
      "locked",
      "",
    ], stderr);
  },
);

test("a callback is called once, with errors too", async () => {
  const root = newPath();
  assert.deepEqual(await callsBack(json2dir, { "-path": root, a: {} }), [[null, undefined]]);
  assert.deepEqual(await callsBack(dir2json, root, {}), [[null, await dir2json(root)]]);
  for (const [call, input] of [[json2dir, null], [json2dir, { "-x": 1 }], [dir2json, newPath()], [dir2json, 5]]) {
    assert.deepEqual((await callsBack(call, input)).map(([error]) => error.name), ["DirobjError"]);
  }
});

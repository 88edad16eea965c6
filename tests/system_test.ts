// Stores on real mounts, and by real other users.
import { loadObjectFromDirectorySync as load } from "@dirobj/directory-to-object";
import { Handlers, storeObjectToDirectorySync } from "@dirobj/object-to-directory";
import assert from "node:assert/strict";
import fs from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { commandIn } from "../packages/cli/tests/support.ts";
import { failure } from "./support/checks.ts";
import { listTree, readText, readTree, writeTree } from "./support/files.ts";
import { cliScript, runScript, script, tool } from "./support/runtime.ts";
import { needs, openDirectory, overlayOn, runAs, withMount } from "./support/system.ts";

const [OWNER, MEMBER, TEAM] = [4001, 4002, 4100];
const writer = script("tests/programs/write");
const store = (root, value) =>
  storeObjectToDirectorySync(root, value, [Handlers.auto({ depth: 3 })], { prune: true, onWarning: assert.fail });
const storeAs = (uid, groups, root, value) => runAs(uid, groups, writer, [JSON.stringify({ root, value })]);

/** `access` gives `[uid, gid, mode]` by path. The rest is the owner's. */
function ownedTree(files, access = {}) {
  const root = writeTree(files, join(openDirectory(), "tree"));
  tool(root, "chown", "-R", `${OWNER}:${OWNER}`, ".");
  for (const [path, [uid, gid, mode]] of Object.entries(access)) {
    fs.chownSync(join(root, path), uid, gid);
    fs.chmodSync(join(root, path), mode);
  }
  return root;
}

function accessOf(...path) {
  const { uid, gid, mode } = fs.statSync(join(...path));
  return [uid, gid, mode & 0o7777];
}

test("on overlayfs, a directory of the lower layer is pruned, and a journal there is finished", needs.overlay, () => {
  const mount = overlayOn(writeTree({
    "old/deep/a.json": "1",
    "b.json": "1",
    ".dirobj-store/abandoned-x/new/c/d.json": "1",
    ".dirobj-store/abandoned-x/journal": '{"version":1,"remove":[],"put":["c"]}',
  }));
  const root = mount.at(-1);
  return withMount(mount, () => {
    assert.deepEqual(store(root, { b: 2, c: { d: 1 } }).removed, ["old/deep/a.json"]);
    assert.deepEqual(readTree(root), { "b.json": "2\n", "c/d.json": "1" });
  });
});

test("a bind-mounted file is changed, by a store and by pack -o", needs.bind, () => {
  const [outside, root] = [writeTree({ "a.json": "1" }), writeTree({ "a.json": "", "b.json": "1" })];
  return withMount(["--bind", join(outside, "a.json"), join(root, "a.json")], async () => {
    store(root, { a: 2, b: 2 });
    assert.deepEqual([readText(outside, "a.json"), readTree(root)], ["2\n", { "a.json": "2\n", "b.json": "2\n" }]);
    await failure(() => store(root, { b: 3 }), "IO", /^a\.json: cannot remove: .*mount point/);
    assert.deepEqual(readTree(root), { "a.json": "2\n", "b.json": "2\n" });
    commandIn(root)(0, ["pack", writeTree({ "k.json": "1" }), "-o", "a.json"]);
    assert.deepEqual([readText(outside, "a.json"), listTree(root)], ['{\n  "k": 1\n}\n', ["a.json", "b.json"]]);
  });
});

test("files are changed, added and removed in a bind-mounted directory, which cannot go itself", needs.bind, () => {
  const [outside, root] = [writeTree({ "a.json": "1", "old/b.json": "1" }), writeTree({ "sub/": "" })];
  return withMount(["--bind", outside, join(root, "sub")], async () => {
    store(root, { sub: { a: 2, made: { c: 1 } } });
    const files = { "a.json": "2\n", "made/c.json": "1\n" };
    assert.deepEqual(readTree(outside), files);
    await failure(() => store(root, { other: 1 }), "IO", /^sub: cannot remove/);
    assert.deepEqual([readTree(outside), fs.readdirSync(root)], [files, ["sub"]]);
  });
});

test("an immutable file is an error that names it, and the old value stays", needs.immutable, async () => {
  const files = { "a.json": "1", "old/b.json": "1", "z.json": "1" };
  const root = writeTree(files);
  tool(root, "chattr", "+i", "z.json");
  try {
    await failure(() => store(root, { a: 2, made: 2, z: 2 }), "IO", /^z\.json: cannot write/);
    assert.deepEqual(readTree(root), files);
    store(root, { a: 2, z: 1 });
    assert.deepEqual(load(root), { a: 2, z: 1 });
  } finally {
    tool(root, "chattr", "-i", "z.json");
  }
});

const FORBIDDEN = {
  "in another group's directory": [{ z: [0, TEAM, 0o775], "z/k.json": [0, TEAM, 0o664] }],
  "over another's file in a sticky directory": [{ z: [0, 0, 0o1777], "z/k.json": [MEMBER, MEMBER, 0o644] }],
};

for (const [name, [access]] of Object.entries(FORBIDDEN)) {
  test(`a write ${name} names the file, keeps the old value and blocks nothing`, needs.users, () => {
    const files = { "a.json": "1", "z/k.json": "1" };
    const root = ownedTree(files, access);
    assert.match(
      storeAs(OWNER, [], root, { a: 2, z: { k: 2 } }).stdout,
      /^z\/k\.json: cannot write: permission denied/,
    );
    assert.deepEqual(readTree(root), files);
    assert.equal(storeAs(OWNER, [], root, { a: 2, z: { k: 1 } }).status, 0);
    assert.deepEqual(readTree(root), { ...files, "a.json": "2\n" });
    assert.match(storeAs(OWNER, [], join(root, "z"), { k: 2 }).stdout, /^k\.json: cannot write/);
    assert.deepEqual(listTree(root), Object.keys(files));
  });
}

test("root's killed store blocks neither the loads nor the stores of the tree's owner", needs.users, () => {
  const kills = { "mkdir.*store/\\d": 1, "rename.*draft": 1, "rename.*made": 2 };
  for (const [killAt, a] of Object.entries(kills)) {
    const root = ownedTree({ "a.json": "1", "sub/b.json": "1" }, { ".": [OWNER, OWNER, 0o700] });
    const value = { a: 2, made: { deep: { k: 1 } }, sub: { b: 2 } };
    assert.notEqual(runScript(writer, [JSON.stringify({ root, value, killAt })]).status, 0);
    assert.equal(runAs(OWNER, [], cliScript, ["get", root, "/a"]).stdout, `${a}\n`);
    const { status, stdout, stderr } = storeAs(OWNER, [], root, { a: 3, sub: { b: 3 } });
    assert.deepEqual([status, stdout, stderr], [0, "", ""]);
    assert.deepEqual(readTree(root), { "a.json": "3\n", "sub/b.json": "3\n" });
  }
});

test("a member of the group edits another's file, whose owner, group and hard links stay", needs.users, () => {
  const root = ownedTree({ "a.json": "1", "b.json": "1", "c.json": "1" }, {
    ".": [OWNER, TEAM, 0o770],
    "a.json": [OWNER, TEAM, 0o660],
    "b.json": [OWNER, TEAM, 0o640],
    "c.json": [OWNER, TEAM, 0o644],
  });
  const twin = join(dirname(root), "twin");
  fs.linkSync(join(root, "a.json"), twin);
  const set = (key) => runAs(MEMBER, [TEAM], cliScript, ["set", root, key, "2"]).stderr;
  assert.doesNotMatch(set("/a"), /warning|error/);
  assert.deepEqual([accessOf(root, "a.json"), readText(twin)], [[OWNER, TEAM, 0o660], "2"]);
  assert.match(set("/b"), /^error: b\.json: .*would change who may read it/);
  assert.match(set("/c"), /^warning: c\.json: loses its owner/);
  assert.deepEqual([load(root), accessOf(root, "c.json")], [{ a: 2, b: 1, c: 2 }, [MEMBER, TEAM, 0o644]]);
});

test("root keeps a file's owner and, with --in-place, its ACL", needs.acl, () => {
  const root = ownedTree({ "a.json": "1" }, { "a.json": [OWNER, TEAM, 0o600] });
  commandIn(root)(0, "set . /a 2");
  assert.deepEqual(accessOf(root, "a.json"), [OWNER, TEAM, 0o600]);
  tool(root, "setfacl", "-m", `u:${MEMBER}:r`, "a.json");
  const acl = tool(root, "getfacl", "a.json");
  commandIn(root)(0, "set . /a 3 --in-place");
  assert.deepEqual([tool(root, "getfacl", "a.json"), readTree(root)], [acl, { "a.json": "3" }]);
});

test("a directory that may not be removed is not emptied first", needs.users, () => {
  const root = ownedTree({ "p/q/x.json": "1", "p/n.json": "1" }, {
    ".": [OWNER, TEAM, 0o775],
    "p/q": [OWNER, TEAM, 0o775],
    "p/q/x.json": [OWNER, TEAM, 0o640],
  });
  assert.match(runAs(MEMBER, [TEAM], cliScript, ["unset", root, "/p/q"]).stderr, /^error: p\/q: cannot remove/);
  assert.deepEqual([accessOf(root, "p/q/x.json"), listTree(root)], [[OWNER, TEAM, 0o640], ["p/n.json", "p/q/x.json"]]);
});

// A revision is read as a checkout of it would be.
import { newGitReader } from "@dirobj/directory-to-object/readers";
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { test } from "node:test";
import { cliScript, commitAll, failure, git, load, newPath, newWarnings, runScript, writeTree } from "./support.ts";

const atHead = (path, options) => load(path, { fileSystemReader: newGitReader("HEAD"), ...options });

test("with GIT_DIR set, as in a hook, a revision's path is still the one that was named", () => {
  const root = writeTree({ "top.json": "0", "config/port.json": "1" });
  commitAll(root);
  const linked = newPath();
  git(root, "worktree", "add", "-q", linked);
  commitAll(writeTree({ "config/port.json": "2" }, linked));
  const get = (cwd, path, env) =>
    runScript(cliScript, ["get", "--rev", "HEAD", path, ""], { cwd, env: { ...process.env, ...env } });
  const port = (...args) => JSON.parse(get(...args).stdout).port;
  const GIT_DIR = git(linked, "rev-parse", "--absolute-git-dir").trim();
  assert.equal(port(linked, "config", { GIT_DIR }), 2);
  assert.equal(port(join(linked, "config"), ".", { GIT_DIR }), 2);
  assert.equal(port(root, "config", { GIT_DIR: ".git" }), 1);

  const apart = newPath("apart.git");
  renameSync(join(root, ".git"), apart);
  assert.equal(port(root, "config", { GIT_DIR: apart }), 1);
  assert.equal(port(linked, join(root, "config"), { GIT_DIR: apart, GIT_WORK_TREE: root }), 1);
  assert.match(get(writeTree({}), join(root, "config"), { GIT_DIR: apart }).stderr, /set GIT_WORK_TREE/);
});

test("a file of Git LFS is its content, or an error that says how to get that", async () => {
  const id = createHash("sha256").update("large").digest("hex");
  const pointer = `version https://git-lfs.github.com/spec/v1\noid sha256:${id}\nsize 5\n`;
  const root = writeTree({ "d/a.txt": pointer });
  commitAll(root);
  await failure(atHead(join(root, "d")), "IO", /^a\.txt: .*git lfs fetch/);
  writeTree({ [`.git/lfs/objects/${id.slice(0, 2)}/${id.slice(2, 4)}/${id}`]: "large" }, root);
  assert.deepEqual(await atHead(join(root, "d")), { a: "large" });
  await failure(load({ "a.json": pointer }), "PARSE", /Git LFS pointer/);
});

test("a submodule is read at the commit that the revision has, or is empty with a warning", async () => {
  const [root, inner] = [writeTree({ "d/a.json": "1" }), writeTree({ "e/b.json": "2" })];
  commitAll(inner);
  commitAll(root);
  git(root, "-c", "protocol.file.allow=always", "submodule", "add", "-q", inner, "d/vendor");
  commitAll(root);
  commitAll(writeTree({ "e/b.json": "3" }, join(root, "d/vendor")));
  assert.deepEqual(await atHead(join(root, "d")), { a: 1, vendor: { e: { b: 2 } } });
  rmSync(join(root, "d/vendor"), { recursive: true });
  const { messages, onWarning } = newWarnings();
  assert.deepEqual(await atHead(root, { onWarning }), { d: { a: 1, vendor: {} } });
  assert.match(messages.join(), /^d\/vendor: is a submodule/);
  assert.deepEqual(await atHead(root, { ignore: "vendor" }), { d: { a: 1 } });
  await failure(atHead(root, { strict: true }), "NOT_FOUND", /git submodule update/);
});

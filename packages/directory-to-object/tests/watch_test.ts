import { allLoaders } from "@dirobj/directory-to-object/formats";
import { watchDirectory } from "@dirobj/directory-to-object/watch";
import { storeObjectToDirectory } from "@dirobj/object-to-directory";
import assert from "node:assert/strict";
import { renameSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { commitAll, git, isWindows, link, newPath, pause, runScript, script, writeTree } from "./support.ts";

/** `next` gives the next update. That it is the expected one shows that no other came before it. */
async function watching(directory, body, options) {
  const reads = [];
  const signal = AbortSignal.timeout(30_000);
  const updates = watchDirectory(directory, {
    loaders: allLoaders,
    signal,
    onProgress: ({ path }) => reads.push(path),
    ...options,
  });
  const next = async () => (await updates.next()).value;
  try {
    assert.deepEqual((await next()).changed, [""]);
    reads.length = 0;
    await body(next, reads);
  } finally {
    await updates.return();
  }
}

test("each swap of ..data is one update", { skip: isWindows && "needs links" }, () => {
  const generation = (number) => ({
    [`..g${number}/mode.txt`]: `m${number}`,
    [`..g${number}/pump/rate.json`]: String(number),
  });
  const root = writeTree({
    ...generation(1),
    "..data": link("..g1"),
    "mode.txt": link("..data/mode.txt"),
    pump: link("..data/pump"),
  });
  return watching(root, async (next) => {
    for (const number of [2, 3, 4]) {
      writeTree(generation(number), root);
      symlinkSync(`..g${number}`, join(root, "..data_tmp"));
      renameSync(join(root, "..data_tmp"), join(root, "..data"));
      if (number > 2) rmSync(join(root, `..g${number - 1}`), { recursive: true });
      assert.deepEqual(await next(), {
        value: { mode: `m${number}`, pump: { rate: number } },
        changed: ["/mode", "/pump/rate"],
      });
    }
  });
});

test("a save in two steps is one update, and a broken save is an error that the next save mends", () => {
  const root = writeTree({ "a.json": '{"k": 1, "same": 0}' });
  return watching(root, async (next) => {
    const pending = next();
    writeTree({ "a.json": "" }, root);
    await pause(20);
    writeTree({ "a.json": '{"k": 2, "same": 0}' }, root);
    const good = await pending;
    assert.deepEqual(good.changed, ["/a/k"]);
    writeTree({ "a.json": "{" }, root);
    assert.match((await next()).error.message, /^a\.json:1:2: /);
    assert.deepEqual(good.value, { a: { k: 2, same: 0 } });
    writeTree({ "a.json": '{"k": 3, "same": 0}' }, root);
    assert.deepEqual((await next()).changed, ["/a/k"]);
  }, { settleMs: 400 });
});

test("a save by rename reads only that file again", () => {
  const root = writeTree({ "a.json": "1", "sub/b.json": "2", "sub/c.json": "3" });
  return watching(root, async (next, reads) => {
    for (const number of [4, 5]) {
      writeTree({ "sub/.b.tmp": String(number) }, root);
      renameSync(join(root, "sub/.b.tmp"), join(root, "sub/b.json"));
      assert.deepEqual(await next(), { value: { a: 1, sub: { b: number, c: 3 } }, changed: ["/sub/b"] });
    }
    assert.deepEqual([...new Set(reads)], ["sub/b.json"]);
  });
});

test("new, replaced and removed subdirectories are followed", () => {
  const root = writeTree({ "a.json": "1" });
  return watching(root, async (next) => {
    writeTree({ "x/y/z.json": "1" }, root);
    assert.deepEqual((await next()).changed, ["/x"]);
    rmSync(join(root, "x"), { recursive: true });
    writeTree({ "x/y/z.json": "2" }, root);
    assert.deepEqual((await next()).changed, ["/x/y/z"]);
    writeTree({ "x/y/z.json": "3" }, root);
    assert.deepEqual((await next()).value, { a: 1, x: { y: { z: 3 } } });
    rmSync(join(root, "x"), { recursive: true });
    assert.deepEqual((await next()).value, { a: 1 });
  });
});

test("a git checkout and a store are followed", () => {
  const root = writeTree({ "old/a.json": "1", "b.json": "1" });
  commitAll(root);
  git(root, "mv", "old", "new");
  writeTree({ "b.json": "2" }, root);
  commitAll(root);
  return watching(root, async (next) => {
    git(root, "checkout", "-q", "HEAD~");
    assert.deepEqual((await next()).value, { b: 1, old: { a: 1 } });
    await storeObjectToDirectory(root, { old: { a: 5 }, c: 6 }, { prune: true });
    assert.equal(JSON.stringify((await next()).value), '{"old":{"a":5},"c":6}');
  });
});

test("the root may be replaced, removed and made again", {
  skip: isWindows && "Windows may keep a removed directory while it is watched",
}, () => {
  const root = writeTree({ "a.json": "1" });
  return watching(root, async (next) => {
    const replacement = writeTree({ "a.json": "2" });
    renameSync(root, newPath());
    renameSync(replacement, root);
    assert.deepEqual((await next()).value, { a: 2 });
    rmSync(root, { recursive: true });
    assert.equal((await next()).error.code, "NOT_FOUND");
    renameSync(writeTree({ "a.json": "3" }), root);
    assert.deepEqual((await next()).value, { a: 3 });
    writeTree({ "a.json": "4" }, root);
    assert.deepEqual((await next()).value, { a: 4 });
  });
});

test("a change that a later layer hides is no update", () => {
  const [base, top] = [writeTree({ "a.json": "1", "b.json": "1" }), writeTree({ "a.json": "2" })];
  return watching([base, top], async (next) => {
    const pending = next();
    writeTree({ "a.json": "9" }, base);
    await pause(200);
    writeTree({ "b.json": "9" }, base);
    assert.deepEqual(await pending, { value: { a: 2, b: 9 }, changed: ["/b"] });
  });
});

test("after break or an abort, no handle keeps the process alive", () => {
  const { status, stdout, stderr } = runScript(script("tests/programs/watch_and_end"), [
    writeTree({ "sub/a.json": "1" }),
  ], { timeout: 30_000 });
  assert.deepEqual([status, stdout], [0, "ended\n"], stderr);
});

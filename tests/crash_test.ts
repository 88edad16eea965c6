// A load gives the whole old value or the whole new one, whatever happens to a store.
import { loadObjectFromDirectory, loadObjectFromDirectorySync } from "@dirobj/directory-to-object";
import { Handlers, storeObjectToDirectorySync } from "@dirobj/object-to-directory";
import assert from "node:assert/strict";
import fs from "node:fs";
import process from "node:process";
import { test } from "node:test";
import { assertSameJson, failure } from "./support/checks.ts";
import { intercepting, systemError } from "./support/faults.ts";
import { listTree, newPath, stamps, writeTree } from "./support/files.ts";
import { generation } from "./support/generations.ts";
import { exec, isRoot, pause, script, startScript } from "./support/runtime.ts";

const quiet = { onWarning() {} };
const store = (root, value, options) =>
  storeObjectToDirectorySync(root, value, [Handlers.auto({ depth: Infinity })], { prune: true, ...quiet, ...options });
const storeForever = (...args) => startScript(script("tests/programs/store_forever"), args.map(String));

/** Returns the generation that the directory holds, which must be a whole one. */
function wholeGeneration(value, size) {
  assertSameJson(value, generation(value.number, size));
  return value.number;
}

function assertNextStoreTidies(root) {
  store(root, generation(7));
  assertSameJson(loadObjectFromDirectorySync(root), generation(7));
  assert.deepEqual(listTree(root).filter((path) => path.includes(".dirobj-")), []);
}

/** Runs `work` with the calls that `shouldFail` picks, by their number, failing. Returns how many calls there were. */
function withFaults(shouldFail, work) {
  let calls = 0;
  const error = intercepting(() => {
    if (shouldFail(calls++)) throw systemError("EIO");
  }, work);
  if (error) assert.equal(error.name, "DirobjError", error.stack);
  return calls;
}

for (
  const [kind, fails] of [["one call", (call, at) => call === at], ["every call from one on", (call, at) => call >= at]]
) {
  test(`when ${kind} fails, at each write, rename and delete in turn, the tree is wholly old or wholly new`, () => {
    const outcomes = new Set();
    for (let at = 0, calls = 1; at <= calls; at++) {
      const root = newPath();
      store(root, generation(1));
      let hasReturned = false;
      calls = withFaults((call) => fails(call, at), () => hasReturned = Boolean(store(root, generation(2))));
      const before = stamps(root);
      const number = wholeGeneration(loadObjectFromDirectorySync(root, quiet));
      assert.deepEqual(stamps(root), before, "a load wrote something");
      assert(number === 2 || !hasReturned);
      assert(number === 1 || hasReturned, "an error must mean the old value");
      outcomes.add(number);
      // As if the store had died a while ago.
      for (const path of fs.readdirSync(root, { recursive: true })) fs.utimesSync(`${root}/${path}`, 0, 0);
      assertNextStoreTidies(root);
    }
    assert.deepEqual([...outcomes], [1, 2]);
  });
}

test("after kill -9 at any moment, the tree is whole and blocks nobody", async () => {
  const root = newPath();
  store(root, generation(0, 30));
  const kills = Number(process.env.DIROBJ_KILLS ?? 15);
  const seen = new Set();
  let interrupted = 0;
  // A busy machine gets more and later kills, until one store has ended and another has not.
  for (let kill = 1; kill <= kills || (kill <= kills + 20 && !(seen.size > 1 && interrupted > 0)); kill++) {
    const storer = storeForever(root, kill * 1000);
    await storer.waitFor(/ready/);
    await pause(20 + kill * 37 % 151 + Math.max(0, kill - kills) * 200);
    await storer.stop();
    assert.equal(storer.output, "ready\n");
    interrupted += Number(fs.existsSync(`${root}/.dirobj-store`));
    seen.add(wholeGeneration(await loadObjectFromDirectory(root, quiet), 30));
  }
  assert(seen.size > 1 && interrupted > 0, "no kill met a store at work");
  assertNextStoreTidies(root);
});

test("loads during two processes' stores see only whole values", async () => {
  const root = newPath();
  store(root, generation(0, 30));
  const storers = [storeForever(root, 1000, 1030), storeForever(root, 2000, 2030)];
  const seen = new Set();
  let exitCodes;
  Promise.all(storers.map(({ closed }) => closed)).then((codes) => exitCodes = codes);
  for (; !exitCodes; await pause(1)) seen.add(wholeGeneration(await loadObjectFromDirectory(root), 30));
  assert.deepEqual(exitCodes, [0, 0], storers.map(({ output }) => output).join(""));
  assert(seen.size > 2);
  assert([1030, 2030].includes(wholeGeneration(loadObjectFromDirectorySync(root), 30)));
});

const small = writeTree({});
const canMount = isRoot && process.platform === "linux" &&
  exec("mount", ["-t", "tmpfs", "-o", "size=256k", "tmpfs", small]).status === 0;
if (canMount) exec("umount", [small]);

test("on a full disk, the store fails clearly and the old value stays", {
  skip: !canMount && "needs the right to mount",
}, async () => {
  exec("mount", ["-t", "tmpfs", "-o", "size=256k", "tmpfs", small]);
  try {
    store(small, generation(1));
    await failure(() => store(small, generation(2, 200)), "IO", /the disk is full/);
    assertSameJson(loadObjectFromDirectorySync(small), generation(1));
    assertNextStoreTidies(small);
  } finally {
    exec("umount", [small]);
  }
});

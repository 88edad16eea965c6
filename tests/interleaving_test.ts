// Another store may run between any two calls to the file system. These try each place in turn, with no luck needed.
import { loadObjectFromDirectorySync } from "@dirobj/directory-to-object";
import { Handlers, storeObjectToDirectorySync } from "@dirobj/object-to-directory";
import { editDirectory } from "@dirobj/object-to-directory/edit";
import assert from "node:assert/strict";
import fs from "node:fs";
import { join, resolve } from "node:path";
import { test } from "node:test";
import { intercept } from "./support/faults.ts";
import { listTree, newPath, writeTree } from "./support/files.ts";

const strict = { onWarning: ({ code, message }) => assert.equal(code, "ACCESS", message) };
const load = (root) => loadObjectFromDirectorySync(root, strict);
const store = (root, value, options) =>
  storeObjectToDirectorySync(root, value, [Handlers.auto({ depth: 2 })], { prune: true, ...strict, ...options });

const pair = (number) => ({ a: number, b: number });
const whole = (number) => ({ sub: pair(number) });

/** A private one, so that a store has modes to keep. */
function filledTree() {
  const root = writeTree({ "sub/a.json": "1\n", "sub/b.json": "1\n" });
  for (const directory of [root, join(root, "sub")]) fs.chmodSync(directory, 0o700);
  return root;
}

/** Runs `work` once for each of its calls, with `rival` just before that call, and gives what came of both. */
async function* interleavings(makeTree, work, rival) {
  for (let at = 0;; at++) {
    const root = makeTree();
    let calls = 0;
    let isTick = false;
    let result, rivalError;
    const stop = intercept((_, path) => {
      // A store ticks and looks until the clock moves. To count those calls would make each run different.
      const wasTick = isTick;
      isTick = String(path).endsWith(".tick");
      if (isTick || wasTick || !resolve(String(path)).startsWith(root) || calls++ !== at) return;
      try {
        rival(root);
      } catch (error) {
        rivalError = error;
      }
    }, { looksToo: true });
    try {
      result = await work(root);
    } catch (cause) {
      throw new Error(`with the rival before call ${at}: ${cause.message}`, { cause });
    } finally {
      stop();
    }
    if (calls <= at) return assert(at > 3, "the calls were not seen");
    if (rivalError && rivalError.code !== "BUSY") throw rivalError;
    assert.deepEqual(listTree(root).filter((path) => path.includes(".dirobj-")), [], `before call ${at}`);
    yield { root, result, wasKeptOut: rivalError !== undefined };
  }
}

const RIVALS = {
  "the tree": (root) => store(root, whole(3), { waitMs: 0 }),
  "its subdirectory": (root) => store(join(root, "sub"), pair(3), { waitMs: 0 }),
};

const addTen = (numbers) => void (numbers.a += 10, numbers.b += 10);

/** Each has the numbers that may result if the rival gets in, and the one if it does not. */
const WRITERS = {
  "a store of the tree": [filledTree, (root) => store(root, whole(2)), [2, 3], 2],
  "a store of its subdirectory": [filledTree, (root) => store(join(root, "sub"), pair(2)), [2, 3], 2],
  "the first store of the tree": [newPath, (root) => store(root, whole(2)), [2, 3], 2],
  "an edit of the tree": [
    filledTree,
    (root) => editDirectory(root, ({ sub }) => addTen(sub), { retries: 1, ...strict }),
    [3, 13],
    11,
  ],
  "an edit of its subdirectory": [
    filledTree,
    (root) => editDirectory(join(root, "sub"), addTen, { retries: 1, ...strict }),
    [3, 13],
    11,
  ],
};

for (const [rivalName, rival] of Object.entries(RIVALS)) {
  for (const [name, [makeTree, work, shared, alone]] of Object.entries(WRITERS)) {
    test(`${name} ends well, before whichever of its calls another stores ${rivalName}`, async () => {
      const numbers = new Set();
      for await (const { root, wasKeptOut } of interleavings(makeTree, work, rival)) {
        const value = load(root);
        assert.deepEqual(value, whole(wasKeptOut ? alone : value.sub.a));
        if (!wasKeptOut) numbers.add(value.sub.a);
      }
      assert.deepEqual(numbers, new Set(shared));
    });
  }
}

test("a load gives one whole value, before whichever of its calls another stores the tree", async () => {
  for await (const { result } of interleavings(filledTree, load, RIVALS["the tree"])) {
    assert.deepEqual(result, whole(result.sub.a));
  }
});

const quiet = { onWarning() {} };
const topOf = (root) => loadObjectFromDirectorySync(root, quiet).top;
const FROM_ABOVE = {
  "a load": (root) => loadObjectFromDirectorySync(root, quiet).sub.a,
  "a store": (root) => (store(root, { ...whole(1), top: 1 }, quiet), topOf(root)),
  "an edit": (root) => editDirectory(root, (v) => void (v.top = 1), { retries: 1, ...quiet }).then(() => topOf(root)),
};

const withJournalBelow = () =>
  writeTree({
    "sub/.dirobj-store/abandoned-x/new/b.json": "1\n",
    "sub/.dirobj-store/abandoned-x/journal": '{"version":1,"remove":[],"put":["b.json"]}',
  }, filledTree());

for (const [what, makeTree, value] of [["a file", filledTree, { a: 1 }], ["a journal", withJournalBelow, pair(1)]]) {
  for (const [name, work] of Object.entries(FROM_ABOVE)) {
    test(`${name} does not fail on ${what} that a store in a subdirectory has just removed`, async () => {
      const rival = (root) => store(join(root, "sub"), value, { waitMs: 0, ...quiet });
      for await (const { result } of interleavings(makeTree, work, rival)) assert.equal(result, 1);
    });
  }
}

test("an edit's retry locks out the store in a subdirectory that keeps getting in first", async () => {
  const root = filledTree();
  let number = 1;
  function edit(value) {
    value.top = value.sub.a;
    try {
      store(join(root, "sub"), pair(++number), { waitMs: 0 });
    } catch (error) {
      assert.equal(error.code, "BUSY");
    }
  }
  await editDirectory(root, edit, { retries: 1 });
  assert.deepEqual(load(root), { ...whole(2), top: 2 });
});

test("a store makes its destination again, if a store from above removes that before it is locked", async () => {
  const work = (root) => store(join(root, "sub"), pair(2));
  const removeAll = (root) => store(root, {}, { waitMs: 0 });
  const values = [];
  for await (const { root } of interleavings(filledTree, work, removeAll)) values.push(JSON.stringify(load(root)));
  assert.deepEqual(values.filter((value, at) => value !== values[at - 1]), [JSON.stringify(whole(2)), "{}"]);
});

test("a first store goes on if one that failed removes the empty destination", async () => {
  const removeEmpty = (root) => fs.existsSync(root) && fs.readdirSync(root).length === 0 && fs.rmdirSync(root);
  for await (const { root } of interleavings(newPath, (root) => store(root, { a: 1 }), removeEmpty)) {
    assert.deepEqual(load(root), { a: 1 });
  }
});

// Writers take turns, and finish.
import { loadObjectFromDirectorySync as load } from "@dirobj/directory-to-object";
import { storeObjectToDirectory, storeObjectToDirectorySync } from "@dirobj/object-to-directory";
import { editDirectory } from "@dirobj/object-to-directory/edit";
import assert from "node:assert/strict";
import fs from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { commandIn } from "../packages/cli/tests/support.ts";
import { failure } from "./support/checks.ts";
import { listTree, readTree, writeTree } from "./support/files.ts";
import { cliScript, pause, runtime, script, startScript } from "./support/runtime.ts";

const start = (job, options) => startScript(script("tests/programs/write"), [JSON.stringify(job)], options);
const range = (length) => Array.from({ length }, (_, index) => index);

async function allSucceed(processes) {
  const codes = await Promise.all(processes.map(({ closed }) => closed));
  assert.deepEqual(codes, processes.map(() => 0), processes.map(({ output }) => output).join(""));
}

/** In Deno's sandbox a store cannot ask about another process, as if that were on another machine. */
const sandbox = (root) => runtime === "deno" ? { flags: [`--allow-read=${root}`, `--allow-write=${root}`] } : {};

test("a store whose code blocks for longer than a lease is not taken over, or not for ever", async () => {
  const [plain, blind] = [writeTree({}), writeTree({})];
  const slow = [plain, blind].map((root) =>
    start({ root, value: { n: 1 }, blockMs: 2500 }, root === blind ? sandbox(root) : {})
  );
  await Promise.all(slow.map((each) => each.waitFor(/locked/)));
  const rivals = [plain, blind].map((root) =>
    start({ root, value: { n: 2 }, skewMs: 5000 }, root === blind ? sandbox(root) : {})
  );
  await allSucceed([...slow, ...rivals]);
  assert.deepEqual([load(plain), listTree(blind)], [{ n: 2 }, ["n.json"]]);
});

test("a store on a machine whose clock is behind is waited for while it shows life, and no longer", async () => {
  const root = writeTree({ ".dirobj-store/1-abcdefgh-0others000/": "" });
  const beat = () => fs.utimesSync(join(root, ".dirobj-store/1-abcdefgh-0others000"), 0, Date.now() / 1000 - 5);
  beat();
  const timer = setInterval(beat, 100);
  const heard = [];
  await failure(
    storeObjectToDirectory(root, { a: 1 }, { waitMs: 2500, onWait: (message) => heard.push(message) }),
    "BUSY",
    /for the store by process 1 on another machine/,
  ).finally(() => clearInterval(timer));
  assert.deepEqual(heard, [".: waiting for the store by process 1 on another machine to finish"]);
  await storeObjectToDirectory(root, { a: 1 });
  assert.deepEqual(listTree(root), ["a.json"]);
});

test("the command says what it waits for, and gives up", async () => {
  const root = writeTree({ "a.json": "1" });
  const holder = start({ root, value: { a: 2 }, holdUntil: join(dirname(root), "go") });
  try {
    await holder.waitFor(/locked/);
    const { stderr } = commandIn(root)(1, "set . /a 3 --wait 1.5");
    assert.match(
      stderr,
      new RegExp(`waiting for the store by process ${holder.child.pid} .*\nerror: .*pass --wait\n$`),
    );
  } finally {
    writeTree({ go: "" }, dirname(root));
  }
  await allSucceed([holder]);
  assert.deepEqual(readTree(root), { "a.json": "2\n" });
});

test("edits through a directory and through one inside it lose nothing, in two processes or in one", async () => {
  const root = writeTree({ "sub/n.json": '{"x": 0, "y": 0}' });
  const [sub, count, options] = [join(root, "sub"), 100, { retries: 1 }];
  await allSucceed([
    start({ root, count, keys: ["sub", "n", "x"], options }, sandbox(root)),
    start({ root: sub, count, keys: ["n", "y"], options }, sandbox(sub)),
  ]);
  assert.deepEqual(readTree(root), { "sub/n.json": '{"x": 100, "y": 100}' });
  await Promise.all(
    range(20).flatMap(() => [editDirectory(root, (c) => c.sub.n.x++), editDirectory(sub, (c) => c.n.y++)]),
  );
  assert.deepEqual(readTree(root), { "sub/n.json": '{"x": 120, "y": 120}' });
});

test("ten edits at once, and ten commands, all succeed", async () => {
  const root = writeTree(Object.fromEntries(range(10).map((index) => [`k${index}.json`, "0"])));
  await Promise.all(range(10).map((index) => editDirectory(root, async (c) => (await pause(2), c[`k${index}`]++))));
  assert.deepEqual(Object.values(load(root)), range(10).fill(1));
  await allSucceed(range(10).map((index) => startScript(cliScript, ["set", root, `/k${index}`, "2"])));
  assert.deepEqual(Object.values(load(root)), range(10).fill(2));
});

test("retries run the edit again after a conflict, and no more often than asked", async () => {
  const root = writeTree({ "a.json": "1", "b.json": "0" });
  let calls = 0;
  const edit = (meddlings) => (value) => {
    if (++calls <= meddlings) writeTree({ "b.json": String(value.b + 1) }, root);
    value.a += value.b + 1;
  };
  await failure(editDirectory(root, edit(2), { retries: 1 }), "CONFLICT");
  await editDirectory(root, edit(4), { retries: 2 });
  assert.deepEqual([calls, readTree(root)], [5, { "a.json": "6", "b.json": "4" }]);
  await failure(editDirectory(root, edit(0), { retries: -1 }), "INVALID_ARGUMENT");
});

test("a queued edit gives up, or is aborted, without letting the next one in early", async () => {
  const root = writeTree({ "a.json": "1" });
  let finish;
  const gate = new Promise((resolve) => finish = resolve);
  const first = editDirectory(root, async (c) => (await gate, c.a++));
  const impatient = editDirectory(root, (c) => c.a = 0, { waitMs: 50 });
  const aborted = editDirectory(root, (c) => c.a = 0, { signal: AbortSignal.abort(new Error("enough")) });
  const last = editDirectory(root, (c) => c.a *= 10);
  await Promise.all([failure(impatient, "BUSY", /an earlier edit/), assert.rejects(aborted, /enough/)]);
  finish();
  await Promise.all([first, last]);
  assert.deepEqual(load(root), { a: 20 });
});

test("an edit inside an edit does not wait for itself, nor a blocking store for one of its own process", async () => {
  const root = writeTree({ "a.json": "1" });
  await editDirectory(root, async () => void await pause(1).then(() => editDirectory(root, (c) => c.a++)));
  assert.deepEqual(load(root), { a: 2 });
  let stores = 0;
  const onProgress = ({ phase }) => phase === "write" && stores++ === 0 && storeObjectToDirectorySync(root, { a: 3 });
  await storeObjectToDirectory(root, { a: 4 }, { onProgress });
  assert.deepEqual([stores, readTree(root)], [2, { "a.json": "4\n" }]);
});

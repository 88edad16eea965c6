// What a running application feels: pauses, memory, start-up, reloads and refusals.
import { loadObjectFromDirectory } from "@dirobj/directory-to-object";
import { allLoaders } from "@dirobj/directory-to-object/formats";
import { newMemoryReader } from "@dirobj/directory-to-object/readers";
import { watchDirectory } from "@dirobj/directory-to-object/watch";
import { storeObjectToDirectory } from "@dirobj/object-to-directory";
import assert from "node:assert/strict";
import { rmSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import process from "node:process";
import { failure } from "../support/checks.ts";
import { newPath } from "../support/files.ts";
import { hostileTrees } from "../support/hostile.ts";
import { exec, pause, runScript, runtime, script } from "../support/runtime.ts";
import { longestHold, median, race, report } from "./measure.ts";
import { newTree, newValue } from "./trees.ts";

export async function pauses() {
  for (
    const [label, files, isFlat] of [["10,000", 10_000, false], ["100,000", 100_000, false], [
      "100,000 flat",
      100_000,
      true,
    ]]
  ) {
    const { value } = newValue(files, isFlat);
    const holds = { store: [], load: [], "store again": [] };
    for (let round = 0; round < 3; round++) {
      const root = newPath();
      exec("sync", []);
      holds.store.push(await longestHold(() => storeObjectToDirectory(root, value)));
      holds.load.push(await longestHold(() => loadObjectFromDirectory(root)));
      holds["store again"].push(await longestHold(() => storeObjectToDirectory(root, value)));
      rmSync(root, { recursive: true });
    }
    report(
      `longest hold, ${label}`,
      Object.fromEntries(Object.entries(holds).map(([work, times]) => [work, `${median(times).toFixed(0)} ms`])),
    );
  }
}

export function memory() {
  for (const [label, isFlat] of [["100,000", false], ["100,000 flat", true]]) {
    const { root } = newTree(100_000, isFlat);
    const peak = (who) =>
      median([1, 2, 3].map(() => Number(runScript(script("tests/bench/peak_memory"), [who, root]).stdout)));
    const [floor, ours] = [peak("floor"), peak("dirobj")];
    report(`peak memory, ${label}`, { floor: `${floor} MB`, dirobj: `${(ours / floor).toFixed(2)}× (${ours} MB)` });
    rmSync(root, { recursive: true });
  }
}

export async function startup() {
  const { root } = newTree(20);
  const start = (program, ...flags) => () => exec(process.execPath, [...flags, program], { cwd: root });
  const built = (name) =>
    start(resolve(`.cache/mirror/tests/bench/${name}.js`), ...runtime === "deno" ? ["run", "-A", "--quiet"] : []);
  const contenders = { empty: built("empty"), dirobj: built("import_and_load") };
  if (runtime === "deno") {
    contenders["from source"] = start(script("tests/bench/import_and_load"), "run", "-A", "--quiet");
  }
  const { empty, ...times } = await race(contenders, 41, {
    check: ({ status, stderr }) => assert.equal(status, 0, stderr),
  });
  const extra = Object.entries(times).map(([name, { ms }]) => [name, `+${(ms - empty.ms).toFixed(0)} ms`]);
  report("import and load 20 files", { "empty process": `${empty.ms.toFixed(0)} ms`, ...Object.fromEntries(extra) });
}

export async function watch() {
  const { root } = newTree(10_000);
  const updates = watchDirectory(root, { settleMs: 0 });
  await updates.next();
  let count = 0;
  async function update() {
    writeFileSync(`${root}/d50/f50.json`, String(++count));
    assert.deepEqual((await updates.next()).value.changed, ["/d50/f50"]);
  }
  report("watch, 1 of 10,000 changed", await race({ "full load": () => loadObjectFromDirectory(root), update }, 21));
  await updates.return();
}

export async function waiting() {
  const files = newMemoryReader(
    Object.fromEntries(Array.from({ length: 1000 }, (_, index) => [`d${index % 10}/f${index}.json`, "1"])),
  );
  const slowly = (answer) => (url) => pause(5).then(() => answer(url));
  const listings = new Map();
  for (const path of ["", ...Array.from({ length: 10 }, (_, index) => `d${index}`)]) {
    listings.set(`memory:/${path}`, await files.readDirectoryContents(new URL(`memory:/${path}`)));
  }
  const fileSystemReader = {
    name: "slow",
    readTextFromFile: slowly(() => "1"),
    readDirectoryContents: slowly(({ href }) => listings.get(href)),
  };
  const load = (concurrency) => () => loadObjectFromDirectory(new URL("memory:/"), { fileSystemReader, concurrency });
  const expected = await loadObjectFromDirectory("/", { fileSystemReader: files });
  report(
    "1,000 files, 5 ms a call",
    await race({ serial: load(1), concurrent: load() }, 1, { check: (value) => assert.deepEqual(value, expected) }),
  );
}

export async function limits() {
  let slowest = { ms: 0 };
  for (const { name, root } of hostileTrees()) {
    const start = performance.now();
    await failure(loadObjectFromDirectory(root, { loaders: allLoaders }), "LIMIT");
    if (performance.now() - start > slowest.ms) slowest = { name, ms: performance.now() - start };
  }
  report("slowest refusal past a limit", { [slowest.name]: `${slowest.ms.toFixed(0)} ms` });
}

import assert from "node:assert/strict";
import { truncateSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { hostileTrees } from "../../../tests/support/hostile.ts";
import { failure, load, runScript, runtime, script, testEachWay, writeTree } from "./support.ts";

const SMALL_HEAP = {
  deno: ["-A", "--v8-flags=--max-old-space-size=512"],
  node: ["--max-old-space-size=512"],
  bun: ["--smol"],
};

test("past each default limit, a small heap is enough to refuse", () => {
  const trees = hostileTrees();
  const { stdout, stderr } = runScript(script("tests/programs/load"), trees.map(({ root }) => root), {
    flags: SMALL_HEAP[runtime],
  });
  const answers = stdout.trimEnd().split("\n").map((line) =>
    /^LIMIT .*"(limits\.\w+)"/.exec(line)?.[1] ?? line.slice(0, 200)
  );
  assert.deepEqual(answers, trees.map(({ limit }) => `limits.${limit}`), stderr);
});

testEachWay("each limit can be lowered, and allows what just fits", async (load) => {
  const files = { "a/b/c.json": "[[1]]", "d.txt": "123456" };
  for (const [name, needed] of Object.entries({ depth: 2, entries: 4, fileBytes: 6, totalBytes: 11 })) {
    assert.deepEqual(await load(files, { limits: { [name]: needed } }), { a: { b: { c: [[1]] } }, d: "123456" });
    await failure(load(files, { limits: { [name]: needed - 1 } }), "LIMIT", new RegExp(`"limits.${name}"`));
  }
});

test("a huge file that no loader takes costs nothing", async () => {
  const root = writeTree({ "film.mp4": "", "a.json": "1" });
  truncateSync(join(root, "film.mp4"), 5 * 2 ** 30);
  assert.deepEqual(await load(root), { a: 1 });
});

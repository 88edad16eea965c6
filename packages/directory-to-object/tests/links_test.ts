import assert from "node:assert/strict";
import { join } from "node:path";
import { failure, link, testEachWay, writeTree } from "./support.ts";

testEachWay("a Kubernetes mount loads with no options", async (load) => {
  const value = await load({
    "..g1/mode.txt": "fast",
    "..g1/pump/rate.json": "3",
    "..data": link("..g1"),
    "mode.txt": link("..data/mode.txt"),
    pump: link("..data/pump"),
  });
  assert.deepEqual(value, { mode: "fast", pump: { rate: 3 } });
});

testEachWay("a cycle is an error that names the link", async (load) => {
  await failure(load({ "p/q/up": link("../../p") }), "LINK", /^p\/q\/up: .*cycle/);
  await failure(load({ "a/to": link("../b"), "b/to": link("../a") }), "LINK", /cycle/);
  await failure(load({ "self.json": link("self.json") }), "LINK", /^self\.json: .*cycle/);
});

testEachWay("two links to one directory load", async (load) => {
  assert.deepEqual(await load({ "real/a.json": "1", one: link("real"), two: link("real") }), {
    one: { a: 1 },
    real: { a: 1 },
    two: { a: 1 },
  });
});

testEachWay("a link out of the root is an error only if it would be loaded", async (load) => {
  const secret = join(writeTree({ "secret.txt": "pin" }), "secret.txt");
  const files = { "out.txt": link(secret), "in.txt": link("real.txt"), "real.txt": "r" };
  await failure(load(files), "LINK", /^out\.txt: .*"includeSymlinks"/);
  assert.deepEqual(await load(files, { includeSymlinks: true }), { in: "r", out: "pin", real: "r" });
  assert.deepEqual(await load(files, { includeSymlinks: false }), { real: "r" });
  assert.deepEqual(await load({ "NOTES.md": link(secret), "gone.md": link("nothing") }), {});
  await failure(load({ "gone.json": link("nothing") }), "LINK", /leads to nothing/);
});

testEachWay("the root may be a link", async (load) => {
  const parent = writeTree({ "real/a.json": "1", "real/b.json": link("a.json"), current: link("real") });
  assert.deepEqual(await load(join(parent, "current")), { a: 1, b: 1 });
});

// Documents that are large, or that have many equal items.
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { repeat, yamlRecords } from "../../../tests/support/records.ts";
import { cliScript, dirobjIn, readText, runScript, runtime, writeTree } from "./support.ts";

const json = (value, indent = 2) => `${JSON.stringify(value, null, indent)}\n`;
const HEAP = "--max-old-space-size=64";

test("a document that would not fit in the heap is refused, with the way to give it more", () => {
  const yaml = yamlRecords(30_000);
  const cwd = writeTree({
    "a.yaml": yaml,
    "b.yaml": `x: 1\n${yaml}`,
    "c.yaml": `y: 1\n${yaml}`,
    "a.json": json(repeat(150_000, (n) => ({ n }))),
  });
  const lines = [
    "split a.yaml a",
    "get a.yaml /x",
    "set a.yaml /x 1",
    "merge a.yaml b.yaml c.yaml",
    "set a.json /0/n 1",
    "split a.json a",
  ];
  for (const line of lines) {
    // Bun has no such limit, and does the work.
    if (runtime === "bun" && line !== lines[4]) continue;
    const flags = { node: [HEAP], deno: ["-A", `--v8-flags=${HEAP}`], bun: [] }[runtime];
    const { status, stderr } = runScript(cliScript, line.split(" "), { cwd, flags });
    assert.equal(status, runtime === "bun" ? 0 : 1, `${line}: ${stderr}`);
    assert.match(
      stderr,
      runtime === "bun" ? /1 updated/ : /needs about \d+ MB of memory .*--max-old-space-size=\d+/,
      line,
    );
  }
  assert.equal(readdirSync(cwd).length, 4);
});

test("equal items each get a file, and keep it", async () => {
  const home = writeTree({ "a.json": json(repeat(300, () => ({ name: "a" }))) });
  const dirobj = dirobjIn(home);
  await dirobj(0, "split a.json a --depth 1");
  assert.equal(readdirSync(join(home, "a")).filter((name) => /^a-.*\.json$/.test(name)).length, 300);
  assert.doesNotMatch((await dirobj(0, "split a.json a")).stderr, /created|updated|removed/);
});

test("a diff that nobody could read is not printed", async () => {
  const value = { items: repeat(1500, (n) => ({ n, text: "x" })) };
  const home = writeTree({ "a.json": json(value), "wide.json": json(value, 4), "line.json": json(value, 0) });
  const dirobj = dirobjIn(home);
  await dirobj(0, "split a.json a");
  assert.match(
    (await dirobj(1, "join a --check wide.json")).stdout,
    /^Over 2000 lines differ, in white space alone; the first is line 2\n$/m,
  );
  assert((await dirobj(0, "set line.json /items/0/n 5 --dry-run")).stdout.length < 1000);
});

test("a sync that found nothing to do notices each later change", async () => {
  const home = writeTree({ "a.json": json({ a: 1, b: { c: 2 } }) });
  const dirobj = dirobjIn(home);
  await dirobj(0, "sync a.json a");
  const settings = readText(home, "a/.dirobj.json");
  const changes = [
    [{ "a/b.json": json({ c: 3 }) }, { "a/b.json": json({ c: 2 }) }],
    [{ "a/.dirobj.json": settings.replace("{", '{"ignore": ["b.json"],') }, { "a/.dirobj.json": settings }],
    [{ "a.json": json({ a: 1, b: { c: 2 } }).replaceAll("\n", "\r\n") }, { "a.json": json({ a: 1, b: { c: 2 } }) }],
    [{ "a/new.json": "1\n" }],
  ];
  for (const [change, back] of changes) {
    await dirobj(0, "sync --check");
    writeTree(change, home);
    await dirobj(1, "sync --check");
    writeTree(back ?? {}, home);
  }
});

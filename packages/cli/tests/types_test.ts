import assert from "node:assert/strict";
import { join } from "node:path";
import process from "node:process";
import { test } from "node:test";
import { cliScript, dirobjIn, exec, isWindows, readText, runScript, runtime, suiteRoot, writeTree } from "./support.ts";

const TREE = {
  "c/db.yaml":
    "main: {host: a, port: 1}\nspare: {host: b, port: 2, user: u}\nlabels: {}\nnone: []\nid: 9007199254740993\n",
  "c/posts/one.json": '{"title": "*/ secret", "tags": ["x", 1]}',
  "c/posts/two.json": '{"title": "t", "tags": [], "draft": null}',
  "c/rows.json": '[{"a\\"; */ `${b}`\\n": 1, "constructor": "c"}, {"new": true}]',
};

test("types unifies items and collections, and keeps its file up to date", async () => {
  const home = writeTree(TREE);
  const dirobj = dirobjIn(home);
  assert.equal(
    (await dirobj(0, "types c")).stdout.replace(/^.*\n/, "").replace(/\s+/g, " "),
    [
      "export type Value = { db: { main: { host: string; port: number; }; spare: { host: string; port: number; user: string; };",
      "labels: Record<string, unknown>; none: unknown[]; id: number; };",
      "posts: Record<string, { title: string; tags: Array<number | string>; draft?: null; }>;",
      'rows: Array<{ "a\\"; */ `${b}`\\n"?: number; constructor?: string | (typeof Object.prototype)["constructor"]; new?: boolean; }>; };',
      "export type { Value as default }; ",
    ].join(" "),
  );
  assert.match((await dirobj(1, "types c -o c/c.d.ts --check")).stderr, /is missing/);
  await dirobj(0, "types c -o c/c.d.ts");
  writeTree({ "c/posts/three.json": '{"title": "t", "tags": []}' }, home);
  await dirobj(0, "types c --strict --check c/c.d.ts");
  writeTree({ "c/more.txt": "" }, home);
  assert.match((await dirobj(1, "types c --check c/c.d.ts")).stderr, /out of date/);
  assert.match((await dirobj(1, "types c -o c/db.yaml")).stderr, /not made by this command/);
  assert.equal(readText(home, "c/db.yaml"), TREE["c/db.yaml"]);
});

test("tsc takes the value for its type, and no misspelt key", {
  skip: (runtime !== "node" || isWindows) && "tsc is run once",
}, async () => {
  const home = writeTree(TREE);
  const dirobj = dirobjIn(home);
  await dirobj(0, "types c -o c.d.ts");
  const value = (await dirobj(0, "pack c")).stdout;
  writeTree(
    { "main.ts": `import type Value from "./c";\nconst value: Value = ${value};\nvalue.db.main.prot;\n` },
    home,
  );
  const tsc = join(suiteRoot, "../../node_modules/typescript/bin/tsc");
  assert.match(
    exec("node", [tsc, "--strict", "--noEmit", "main.ts"], { cwd: home }).stdout,
    /^main\.ts.*'prot' does not exist.*\n$/,
  );
});

test("--env adds a layer of variables", () => {
  const cwd = writeTree(TREE);
  const run = (port, ...args) =>
    runScript(cliScript, [...args, "--env", "APP_"], { cwd, env: { ...process.env, APP_DB__MAIN__PORT: port } });
  assert.equal(JSON.parse(run("5", "pack", "c").stdout).db.main.port, 5);
  assert.equal(
    run("5", "explain", "c", "/db/main/port").stdout,
    "/db/main/port = 5\n  from APP_DB__MAIN__PORT\n  over c/db.yaml:1:23\n",
  );
  assert.match(run("five", "check", "c").stdout, /^APP_DB__MAIN__PORT:1:1: must be a number/);
});

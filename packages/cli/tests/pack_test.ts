import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import {
  cliScript,
  commandLine,
  commitAll,
  dirobjIn,
  exec,
  git,
  hasZip,
  isWindows,
  link,
  readText,
  startScript,
  tool,
  until,
  writeTree,
} from "./support.ts";

test("pack says what it skipped, and takes --ignore, --strict and --format", async () => {
  const dirobj = dirobjIn(writeTree({ "c/a.yml": "1", "c/README.md": "", "c/b.json": "{" }));
  assert.match((await dirobj(1, "pack c")).stderr, /error: c\/b\.json:1:2: /);
  const { stdout, stderr } = await dirobj(0, "pack c --ignore b.json --format yaml");
  assert.deepEqual([stdout, stderr], ["a: 1\n", "skipped c/README.md: no format has this extension\n"]);
  assert.match((await dirobj(1, "pack c --ignore b.json --strict")).stderr, /c\/README\.md: /);
});

test("pack -o goes by the extension, keeps the old file on failure, and is not packed into itself", async () => {
  const home = writeTree({ "c/a.json": "1" });
  const dirobj = dirobjIn(home);
  for (const _ of [1, 2]) await dirobj(0, "pack c -o c/all.toml");
  writeTree({ "c/a.json": "null" }, home);
  assert.match((await dirobj(1, "pack c -o c/all.toml")).stderr, /\/a: TOML cannot hold null/);
  assert.equal(readText(home, "c/all.toml"), "a = 1\n");
  await dirobj(2, "pack c -o all.docx");
});

test(
  "a large output arrives whole through a slow pipe, and a closed pipe is quiet",
  { skip: isWindows && "needs sh" },
  () => {
    const [command, args] = commandLine(cliScript, ["pack", writeTree({ "a.txt": "x".repeat(5_000_000) })]);
    const piped = (reader) => exec("sh", ["-c", `{ "$@"; echo "exit $?" >&2; } | ${reader}`, "sh", command, ...args]);
    assert.deepEqual(Object.values(piped("(sleep 0.5; wc -c | tr -d ' ')")), [0, "5000014\n", "exit 0\n"]);
    assert.deepEqual(Object.values(piped("head -c 1")), [0, "{", "exit 0\n"]);
  },
);

test("layers, archives and revisions are packed", { skip: !hasZip && "needs zip" }, async () => {
  const home = writeTree({ "base/db.yaml": "a: 1\nb: 1", "top/db.toml": "b = 2" });
  const pack = async (line) => JSON.parse((await dirobjIn(home)(0, `pack ${line}`)).stdout).db;
  tool(join(home, "base"), "zip", "-qr", "../base.data", ".");
  tool(home, "tar", "czf", "all.tgz", "base");
  commitAll(home);
  git(home, "tag", "v1");
  writeTree({ "base/db.yaml": "a: 5" }, home);
  assert.deepEqual(await pack("base top --optional missing"), { a: 5, b: 2 });
  for (const line of ["all.tgz/base top", "-Z base.data top", "--rev v1 base top"]) {
    assert.deepEqual(await pack(line), { a: 1, b: 2 });
  }
});

test("pack --watch follows changes, and outlives a broken save", async () => {
  const home = writeTree({ "c/a.json": "1" });
  const running = startScript(cliScript, ["pack", "c", "--watch", "-o", "out.yaml"], { cwd: home });
  try {
    await running.waitFor(/watching/);
    writeTree({ "c/a.json": "{" }, home);
    await running.waitFor(/error: c\/a\.json:1:2/);
    assert.equal(readText(home, "out.yaml"), "a: 1\n");
    writeTree({ "c/a.json": "2" }, home);
    await until(() => readText(home, "out.yaml") === "a: 2\n");
  } finally {
    await running.stop();
  }
});

test("a document inside the directory is no part of it, and a source file is never packed over", async () => {
  const home = writeTree({ "c/db.yaml": "port: 1\n", "c/t.txt": "hi" });
  const dirobj = dirobjIn(home);
  assert.match((await dirobj(1, "pack c -o c/db.yaml")).stderr, /no earlier pack/);
  for (const line of ["pack c -o c/all.json", "diff c c/all.json", "unpack c/all.json c --prune"]) {
    await dirobj(0, line);
  }
  assert.deepEqual(JSON.parse(readText(home, "c/all.json")), { db: { port: 1 }, t: "hi" });
});

test("--text and --jsonc read other files", async () => {
  const dirobj = dirobjIn(writeTree({ "c/tsconfig.json": "[1] // note", "c/a.md": "x" }));
  assert.match((await dirobj(1, "pack c")).stderr, /--jsonc \.json/);
  assert.equal((await dirobj(0, "pack c --jsonc .json --text .md --format yml")).stdout, "a: x\ntsconfig:\n  - 1\n");
});

test("pack -o inside the directory replaces only an earlier pack, by any path, and says what is lost", async () => {
  const home = writeTree({ "c/db.json": "1", "c/prod.yaml": "db: 5 # ours\n", "out.yaml": "# notes\n" });
  const dirobj = dirobjIn(home);
  if (!isWindows) writeTree({ "alias.yaml": link("c/prod.yaml") }, home);
  for (const path of ["c/prod.yaml", ...isWindows ? [] : ["alias.yaml"]]) {
    assert.match((await dirobj(1, `pack c -o ${path}`)).stderr, /no earlier pack.*--force/);
  }
  assert.equal(readText(home, "c/prod.yaml"), "db: 5 # ours\n");
  assert.match((await dirobj(0, "pack c -o c/prod.yaml --force")).stderr, /^warning: c\/prod\.yaml: had comments/);
  writeTree({ "c/db.json": "2", "c/a.json": "1", "c/b.json": "1" }, home);
  assert.match((await dirobj(0, "pack c -o c/prod.yaml")).stderr, /taken for an earlier pack/);
  assert.equal(readText(home, "c/prod.yaml"), "a: 1\nb: 1\ndb: 2\n");
  assert.match((await dirobj(0, "pack c -o out.yaml")).stderr, /^warning: out\.yaml: had comments/);
});

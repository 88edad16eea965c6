import { newFileSystemReader } from "@dirobj/directory-to-object/factories";
import { newFileWriter } from "@dirobj/object-to-directory/factories";
import assert from "node:assert/strict";
import { cpSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { test } from "node:test";
import { listTree, newPath, writeTree } from "./support/files.ts";
import { commandLine, exec, isWindows, runScript, runtime, script, suiteRoot } from "./support/runtime.ts";

test("the suite runs on the runtime that it was started for, with that runtime's reader and writer", () => {
  assert.equal(runtime, process.env.DIROBJ_RUNTIME ?? runtime);
  assert.equal(newFileSystemReader().name.toLowerCase(), `${runtime} file system`);
  assert.equal(newFileWriter().name.toLowerCase(), `${runtime} file system`);
});

test("5,000 files store and load with 128 file descriptors", { skip: isWindows && "needs ulimit" }, () => {
  const [command, args] = commandLine(script("tests/programs/many_files"), [newPath()]);
  const { stdout, stderr } = exec("sh", ["-c", 'ulimit -n 128 && exec "$@"', "sh", command, ...args]);
  assert.equal(stdout, "5000 5000 5000\n", stderr);
});

test("on a runtime with no file system, the packages import and work through other readers", {
  skip: runtime !== "node" && "only for Node",
}, () => {
  const { stdout, stderr } = runScript(script("tests/programs/no_file_system"));
  assert.equal(stdout, '{"port":80} UNSUPPORTED\n', stderr);
});

test("on Deno, a load of every format needs only to read its directory", {
  skip: runtime !== "deno" && "only for Deno",
}, () => {
  const root = writeTree({
    "a.json": "1",
    "b.yaml": "2",
    "c.toml": "k = 3",
    "d.jsonc": "4",
    "e.json5": "5",
    "f.jsonl": "6",
    "g.csv": "k\n7",
    "sub/h.env": "K=8",
  });
  const { stdout, stderr } = runScript(script("tests/programs/load"), [root], { flags: [`--allow-read=${root}`] });
  assert.equal(stdout, '{"a":1,"b":2,"c":{"k":3},"d":4,"e":5,"f":[6],"g":[{"k":"7"}],"sub":{"h":{"K":"8"}}}\n', stderr);
});

test("on Deno, only a layer of the process's variables needs --allow-env", {
  skip: runtime !== "deno" && "only for Deno",
}, () => {
  const root = writeTree({ "b.json": "1" });
  const options = (...flags) => ({ flags: [`--allow-read=${root}`, ...flags], env: { ...process.env, APP_A: "3" } });
  const run = (...flags) => runScript(script("tests/programs/load_layers"), [root], options(...flags)).stdout;
  assert.match(run(), /^{"a":1,"b":2}\nAPP_\*: cannot read the environment: .*--allow-env/);
  assert.equal(run("--allow-env"), '{"a":1,"b":2}\n{"a":3,"b":2}\n');
});

test("on Deno, a store and an edit need only to read and write the destination", {
  skip: runtime !== "deno" && "only for Deno",
}, () => {
  const root = newPath();
  const flags = [`--allow-read=${root}`, `--allow-write=${root}`];
  const { status, stderr } = runScript(script("tests/programs/store_and_edit"), [root], { flags });
  assert.equal(status, 0, stderr);
  assert.deepEqual(listTree(root), ["db.yaml", "title.txt"]);
});

test("with two copies of directory-to-object, as JSR installs, loaders and errors pass between them", {
  skip: runtime === "deno" && "Deno installs one copy",
}, () => {
  const home = writeTree({ "package.json": '{"type": "module"}' });
  const copy = (name, parent) =>
    cpSync(join(suiteRoot, "node_modules/@dirobj", name), join(parent, "node_modules/@dirobj", name), {
      recursive: true,
    });
  const project = join(home, "project");
  symlinkSync(join(suiteRoot, "../../node_modules"), join(home, "node_modules"), "junction");
  for (const name of ["directory-to-object", "object-to-directory"]) copy(name, project);
  copy("directory-to-object", join(project, "node_modules/@dirobj/object-to-directory"));
  cpSync(script("tests/programs/two_copies"), join(project, "main.js"));
  const { status, stderr } = runScript("main.js", [], { cwd: project });
  assert.deepEqual([status, stderr], [0, ""]);
});

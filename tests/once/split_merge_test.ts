// Two branches each add something to a split document. git merges them with no conflict and no set-up.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { commandIn } from "../../packages/cli/tests/support.ts";
import { newPath, writeTree } from "../support/files.ts";
import { commitAll, git, hasGit } from "../support/runtime.ts";

const json = (indent, make) => (names) => `${JSON.stringify(make(names), null, indent)}\n`;
const idOf = (name) => name.charCodeAt(0);
const DOCUMENTS = {
  "panels.json": json(
    2,
    (names) => ({ panels: names.map((name) => ({ id: idOf(name), title: name })), title: "Board" }),
  ),
  "flows.json": json(4, (names) => names.map((name) => ({ id: `f0${idOf(name)}`, type: "debug", name: "" }))),
  "book.ipynb": json(
    1,
    (names) => ({ cells: names.map((name) => ({ cell_type: "code", source: [`print(${name})`] })), nbformat: 4 }),
  ),
  "all.yaml": (names) => names.map((name) => `kind: Service\nmetadata:\n  name: ${name}\n`).join("---\n"),
  "api.yml": (names) =>
    `openapi: 3.1.0\npaths:\n${names.map((name) => `  # ${name}\n  /${name}/{id}:\n    get: {}\n`).join("\n")}`,
  "Cargo.toml": (names) => names.map((name) => `[[bin]]\nname = "${name}"\n`).join("\n"),
};

/** Returns the command, in a clone that has merged the branches. */
function merge(file, [base, ...branches], flags = []) {
  const origin = writeTree({ "other.txt": "" });
  const inputs = writeTree({});
  const splitIn = (root, text) => {
    writeFileSync(join(inputs, file), text);
    commandIn(root)(0, ["split", join(inputs, file), "parts", ...flags]);
  };
  splitIn(origin, base);
  commitAll(origin);
  const clone = newPath();
  git(origin, "clone", "-q", ".", clone);
  git(clone, "tag", "base");
  for (const [index, text] of branches.entries()) {
    git(clone, "checkout", "-qb", `b${index}`, "base");
    splitIn(clone, text);
    git(clone, "add", "-A");
    git(clone, "commit", "-qm", "add");
  }
  git(clone, "merge", "-q", "--no-edit", "b0");
  return commandIn(clone);
}

for (const [file, write] of Object.entries(DOCUMENTS)) {
  test(`two additions to ${file} merge, and the join has both`, { skip: !hasGit }, () => {
    const dirobj = merge(file, [["a", "b"], ["a", "b", "c"], ["a", "b", "d"]].map(write));
    assert.equal(dirobj(0, "join parts").stdout, write(["a", "b", "d", "c"]));
  });
}

test("check reports one id twice, and two orders that disagree", { skip: !hasGit }, () => {
  // With --tidy each branch writes the whole order into `.dirobj`, and git keeps the lines of both.
  const write = DOCUMENTS["panels.json"];
  const twice = merge("panels.json", [["a"], ["a", "cpu"], ["a", "cost"]].map(write), ["--tidy"]);
  assert.match(twice(1, "check parts").stdout, /^parts\/panels\/cpu\.json:1:1: has the same id as panels\/cost\.json/);
  const moved = merge("panels.json", ["abcde", "bcade", "bcdea"].map((names) => write([...names])), ["--tidy"]);
  assert.match(moved(1, "check parts").stdout, /^parts\/panels\/\.dirobj:\d+:1: names an entry again/);
});

test("check reports one id in two parts that were added later", { skip: !hasGit }, () => {
  const write = DOCUMENTS["panels.json"];
  const twice = merge("panels.json", [["a"], ["a", "cpu"], ["a", "cost"]].map(write));
  assert.match(twice(1, "check parts").stdout, /^parts\/panels\/cost-99\.json:1:1: has the same id as panels\/cpu-99/);
});

test("two moves of one item are a conflict", { skip: !hasGit }, () => {
  const write = DOCUMENTS["panels.json"];
  assert.throws(
    () => merge("panels.json", ["abcde", "bcade", "bcdea"].map((names) => write([...names]))),
    /CONFLICT.*\.@a\.dirobj/,
  );
});

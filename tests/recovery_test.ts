// What a killed store leaves never overrules a person, or git.
import { loadObjectFromDirectorySync } from "@dirobj/directory-to-object";
import { Handlers, recoverDirectory, storeObjectToDirectorySync } from "@dirobj/object-to-directory";
import { editDirectory } from "@dirobj/object-to-directory/edit";
import assert from "node:assert/strict";
import fs from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { commandIn } from "../packages/cli/tests/support.ts";
import { failure, newWarnings } from "./support/checks.ts";
import { age, intercepting } from "./support/faults.ts";
import { listTree, modeOf, newPath, readText, readTree, writeTree } from "./support/files.ts";
import { commitAll, git, hasGit, isWindows, pause, runScript, script } from "./support/runtime.ts";

const OLD = { a: 1, b: 1, gone: { x: 1 }, sub: { k: 1 } };
const NEW = { a: 2, b: 2, made: 2, sub: { k: 2 } };
const quiet = { onWarning() {} };
const store = (root, value) =>
  storeObjectToDirectorySync(root, value, [Handlers.auto({ depth: 3 })], { prune: true, ...quiet });
const withoutGit = (tree) => Object.fromEntries(Object.entries(tree).filter(([path]) => !path.startsWith(".git/")));

/** The tree as a kill would leave it before each call, from the first rename on and at times before. */
function killedAtEachCall() {
  const root = newPath();
  store(root, OLD);
  git(root, "init", "-q", "--template=");
  commitAll(root);
  const copies = [];
  let calls = 0;
  const error = intercepting((name) => {
    if (!/rename|link/i.test(name) && calls++ % 8 > 0) return;
    fs.cpSync(root, copies[copies.push(newPath()) - 1], { recursive: true });
  }, () => store(root, NEW));
  assert.ifError(error);
  copies.forEach(age);
  return copies;
}

/** Each does something to a tree, and returns the part of the value that is then the person's. */
const AFTER_A_KILL = {
  nothing: () => ({}),
  "a hand edit": (root) => (writeTree({ "b.json": "7" }, root), { b: 7 }),
  "a new file in a directory that is to go": (root) => (writeTree({ "gone/NOTES.md": "mine" }, root), {}),
  "git reset --hard": (root) => (git(root, "reset", "-q", "--hard"), {}),
  "git clean -fd": (root) => (git(root, "clean", "-qfd"), {}),
  "git stash": (root) => (git(root, "stash", "-q"), {}),
  "git stash -u": (root) => (git(root, "stash", "-qu"), {}),
  "git commit": (root) => (git(root, "add", "-A"), git(root, "commit", "-qm", "all", "--allow-empty"), {}),
};

const visible = (root) => Object.entries(withoutGit(readTree(root))).filter(([path]) => !path.includes(".dirobj-"));
const sorted = (value) => JSON.stringify(Object.entries(value).sort());

for (const [name, meddle] of Object.entries(AFTER_A_KILL)) {
  test(
    `a kill at each call, then ${name}: no mixture, nothing lost, nothing stuck`,
    { skip: !hasGit && "needs git" },
    async () => {
      const outcomes = new Set();
      for (const root of killedAtEachCall()) {
        const hadFinished = readText(root, "sub/k.json") === "2\n";
        const theirs = meddle(root);
        const hasNotes = fs.existsSync(join(root, "gone/NOTES.md"));
        assert.doesNotMatch(git(root, "ls-files", "--cached", "--others", "--exclude-standard"), /dirobj-store/);
        const isWhole = (value) => {
          const { gone, ...rest } = value;
          const seen = hasNotes && !gone?.x ? rest : value;
          return [OLD, NEW].some((whole) => sorted(seen) === sorted({ ...whole, ...theirs }));
        };
        let value;
        try {
          value = loadObjectFromDirectorySync(root, quiet);
        } catch (error) {
          assert.match(`${error.code} ${error.message}`, /^UNFINISHED .* changed since.*dirobj recover/);
          const before = visible(root);
          await failure(() => store(root, NEW), "UNFINISHED");
          assert.equal((await recoverDirectory(root)).outcome, "undecided");
          assert.deepEqual(visible(root), before);
        }
        // What git does after the last file is in place, it does to a finished store.
        assert(!value || isWhole(value) || (hadFinished && name.startsWith("git")), JSON.stringify(value));
        let { outcome } = await recoverDirectory(root);
        outcomes.add(outcome);
        if (outcome === "undecided") ({ outcome } = await recoverDirectory(root, { action: "undo" }));
        const recovered = loadObjectFromDirectorySync(root, { onWarning: assert.fail });
        if (value) assert.equal(sorted(recovered), sorted(value));
        else if (name.startsWith("git")) assert.deepEqual([outcome, recovered], ["undone", OLD]);
        assert.deepEqual({ ...recovered, ...theirs }, recovered);
        assert.equal(fs.existsSync(join(root, "gone/NOTES.md")), hasNotes);
        assert.deepEqual(listTree(root).filter((path) => path.includes(".dirobj-")), []);
        store(root, NEW);
      }
      assert(outcomes.has("none") && (outcomes.has("finished") || outcomes.has("undecided")));
    },
  );
}

function killedTree(files, value, killAt) {
  const root = writeTree(files);
  const { status } = runScript(script("tests/programs/write"), [JSON.stringify({ root, value, killAt })]);
  assert.notEqual(status, 0);
  assert(fs.existsSync(join(root, ".dirobj-store")));
  return root;
}

const AFTER_THE_COMMIT = "mkdir.*tick";

test("after a kill, a hand edit and a new file survive, and the command says how to go on", () => {
  const files = { "db.json": "1", "old/a.json": "1", "other.json": "1" };
  const root = killedTree(files, { db: 2, other: 2 }, AFTER_THE_COMMIT);
  const dirobj = commandIn(dirname(root));
  assert.match(
    dirobj(1, "check tree").stdout,
    /^tree\/\.dirobj-store:1:1: .*new value is read in place of old, db\.json/,
  );
  writeTree({ "db.json": "7", "old/NOTES.md": "mine" }, root);
  const { stdout, stderr } = dirobj(0, "get tree /db");
  assert.equal(stdout, "7\n");
  assert.match(stderr, /^warning: tree\/\.dirobj-store: .*"dirobj recover" on its directory\n$/);
  assert.match(dirobj(1, "set tree /more 1").stderr, /error: .*old, db\.json changed since.*dirobj recover/);
  const asked = dirobj(1, "recover tree");
  assert.equal(
    asked.stdout,
    "remove old: changed since, and left as it is\nupdate db.json: changed since, and left as it is\n" +
      "update other.json: not done yet\n",
  );
  assert.match(asked.stderr, /--finish.*--undo/);
  assert.match(dirobj(0, "recover tree --finish --dry-run").stderr, /would be finished/);
  assert.equal(readText(root, "other.json"), "1");
  assert.match(dirobj(0, "recover tree --finish").stderr, /is finished/);
  assert.deepEqual(readTree(root), { ...files, "db.json": "7", "old/NOTES.md": "mine", "other.json": "2\n" });
  dirobj(0, "set tree /more 1");
  assert.match(dirobj(0, "recover tree").stderr, /no store was interrupted/);
  dirobj(1, "recover missing");
});

test("a killed store can be undone even when it is half done", async () => {
  const files = { "a.json": "1", "b.json": "1", "old/c.json": "1" };
  const root = killedTree(files, { a: 2, added: { k: 1 }, b: 2 }, "rename.*b\\.json");
  assert.deepEqual(await recoverDirectory(root, { action: "undo" }), {
    outcome: "undone",
    changes: [
      { path: "old", change: "remove", state: "done" },
      { path: "a.json", change: "update", state: "done" },
      { path: "added", change: "create", state: "done" },
      { path: "b.json", change: "update", state: "pending" },
    ],
  });
  assert.deepEqual(readTree(root), files);
});

test("a journal that arrives with a clone does not overrule the files", { skip: !hasGit && "needs git" }, () => {
  const [origin, clone] = [killedTree({ "a.json": "1" }, { a: 2 }, AFTER_THE_COMMIT), newPath()];
  git(origin, "init", "-q");
  git(origin, "add", "--force", "-A");
  commitAll(origin);
  git(origin, "clone", "-q", origin, clone);
  writeTree({ "a.json": "3" }, clone);
  const { codes, onWarning } = newWarnings();
  assert.deepEqual([loadObjectFromDirectorySync(clone, { onWarning }), codes], [{ a: 3 }, ["UNFINISHED"]]);
});

test("a journal with no fingerprints is read with a warning, and what is younger than it is set aside", async () => {
  const root = writeTree({ "a.json": "1", "b.json": "1" });
  await pause(20);
  writeTree({
    ".dirobj-store/abandoned-x/new/a.json": "2",
    ".dirobj-store/abandoned-x/new/b.json": "2",
    ".dirobj-store/abandoned-x/journal": '{"version":1,"remove":[],"put":["a.json","b.json"]}',
  }, root);
  await pause(20);
  writeTree({ "a.json": "3" }, root);
  const { messages, onWarning } = newWarnings();
  await editDirectory(root, (value) => void (value.c = value.a), { onWarning });
  assert.match(
    messages.join("\n"),
    /in place of a\.json, b\.json, which may hide changes.*\na\.json: .*kept as a\.json~$/,
  );
  assert.deepEqual(readTree(root), { "a.json": "2", "a.json~": "3", "b.json": "2", "c.json": "2\n" });
});

test("a store that was killed in a subdirectory is read through, and finished, from above", async () => {
  const parent = dirname(killedTree({ "a.json": "1", "b.json": "1" }, { a: 2, b: 2 }, "rename.*b\\.json"));
  const { messages, onWarning } = newWarnings();
  assert.deepEqual(loadObjectFromDirectorySync(parent, { onWarning }), { tree: { a: 2, b: 2 } });
  assert.match(messages.join(), /^tree\/\.dirobj-store: /);
  await editDirectory(parent, ({ tree }) => void tree.b++, quiet);
  assert.deepEqual(readTree(parent), { "tree/a.json": "2\n", "tree/b.json": "3\n" });
});

test(
  "what a killed store has taken out of a private directory, or knows of it, is private",
  { skip: isWindows && "Windows has no modes" },
  () => {
    const root = writeTree({ "private/key.txt": "secret", "private/other.txt": "x", "z.json": "1" });
    fs.chmodSync(join(root, "private"), 0o700);
    const value = { private: { other: "x" }, z: 2 };
    runScript(script("tests/programs/write"), [JSON.stringify({ root, value, killAt: "rename.*z\\.json" })]);
    const work = join(root, ".dirobj-store", fs.readdirSync(join(root, ".dirobj-store"))[0]);
    assert.equal(readText(work, "old/private/key.txt"), "secret");
    assert.deepEqual([modeOf(work, "old/private"), modeOf(work, "fingerprints")], [0o700, 0o600]);
  },
);

test("fingerprints mean the same in every release", async () => {
  const root = writeTree({
    "a.json": '"old é"',
    "sub/é.json": "1",
    ".dirobj-store/abandoned-x/new/a.json": '"new"',
    ".dirobj-store/abandoned-x/journal": '{"version":1,"remove":["sub"],"put":["a.json"]}',
    ".dirobj-store/abandoned-x/fingerprints": JSON.stringify([
      { path: "sub", before: "d3067584058.622191812", after: "" },
      { path: "a.json", before: "f3841691549.1090715845", after: "f3462646580.4242728482" },
    ]),
  });
  assert.deepEqual([(await recoverDirectory(root)).outcome, readTree(root)], ["finished", { "a.json": '"new"' }]);
});

test("an undo keeps the only copy of what it cannot put back", async () => {
  const root = killedTree({ "old/k.json": "1", "b.json": "1" }, { b: 2 }, "rename.*b\\.json");
  writeTree({ "old/NOTES.md": "mine" }, root);
  const { messages, onWarning } = newWarnings();
  await recoverDirectory(root, { action: "undo", onWarning });
  assert.deepEqual(readTree(root), { "b.json": "1", "old/NOTES.md": "mine", "old~/k.json": "1" });
  assert.match(messages.join(), /^old: .*kept as old~$/);
});

test("a chmod after a kill stays", { skip: isWindows && "Windows has no modes" }, async () => {
  const root = killedTree({ "a.json": "1", "b.json": "1" }, { a: 2, b: 2 }, "rename.*b\\.json");
  fs.chmodSync(join(root, "b.json"), 0o600);
  await recoverDirectory(root);
  assert.deepEqual([readText(root, "b.json"), modeOf(root, "b.json")], ["2\n", 0o600]);
});

test("a file that is deleted after a kill in the middle of writing over it stays deleted", async () => {
  const root = writeTree({ "a.json": "1", "b.json": "1" });
  const job = { root, value: { a: 2, b: 2 }, options: { inPlace: true }, killAt: "(unlink|remove).*new/a\\.json" };
  runScript(script("tests/programs/write"), [JSON.stringify(job)]);
  fs.rmSync(join(root, "a.json"));
  await recoverDirectory(root, { action: "finish" });
  assert.deepEqual(readTree(root), { "b.json": "2\n" });
});

test("a kill in a subdirectory blocks no edit beside it, and a kill above one is a warning in it", async () => {
  const parent = dirname(killedTree({ "a.json": "1", "b.json": "1" }, { a: 2, b: 2 }, "rename.*b\\.json"));
  await editDirectory(parent, (value) => void (value.z = 1), quiet);
  assert.deepEqual(loadObjectFromDirectorySync(parent, quiet), { tree: { a: 2, b: 2 }, z: 1 });
  const root = killedTree({ "sub/a.json": "1", "sub/b.json": "1" }, { sub: { a: 2, b: 2 } }, "rename.*b\\.json");
  assert.match(commandIn(root)(1, "check sub").stdout, /a directory above was interrupted/);
});

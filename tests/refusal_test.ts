// A rename that the system refuses for good is got round, or the store fails and leaves the old value.
import { loadObjectFromDirectorySync } from "@dirobj/directory-to-object";
import { Handlers, storeObjectToDirectorySync } from "@dirobj/object-to-directory";
import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { assertSameJson } from "./support/checks.ts";
import { age, intercepting, systemError } from "./support/faults.ts";
import { newPath, readTree } from "./support/files.ts";
import { generation } from "./support/generations.ts";
import { isWindows } from "./support/runtime.ts";

const quiet = { onWarning() {} };
const store = (root, number) =>
  storeObjectToDirectorySync(root, generation(number, 1), [Handlers.auto({ depth: Infinity })], {
    prune: true,
    ...quiet,
  });

function stored(number) {
  const root = newPath();
  store(root, 1);
  store(root, number);
  return root;
}

const [OLD, NEW] = [1, 2].map((number) => readTree(stored(number)));
const inTree = (paths) => paths.find((path) => typeof path === "string" && !path.includes(".dirobj-store"));

/** Each gets the first rename to be refused, and gives the test for later calls. */
const REFUSALS = {
  "that rename": (first) => (name, ...paths) => name === "renameSync" && paths.some((path) => first.includes(path)),
  "every rename from there on": () => (name) => name === "renameSync" || name === "linkSync",
  "every change to that entry": (first) => (name, ...paths) =>
    `${inTree(paths.slice(0, name === "renameSync" ? 2 : 1))}/`.startsWith(`${inTree(first) ?? "none"}/`) ||
    (name === "renameSync" && paths[0] === first[0]),
};

/** Refuses the rename with this number, and then as `refusal` says. `watch` is called before every call. */
function storeRefused(root, at, code, refusal, watch) {
  let renames = 0;
  let refuses;
  const error = intercepting((name, ...paths) => {
    if (name === "renameSync" && renames++ === at) refuses = refusal(paths);
    if (refuses) watch?.();
    if (refuses?.(name, ...paths)) throw systemError(code);
  }, () => store(root, 2));
  return { error, wasRefused: refuses !== undefined };
}

// Windows would retry the other two for seconds.
for (const code of isWindows ? ["EXDEV"] : ["EXDEV", "EBUSY", "EPERM"]) {
  for (const [what, refusal] of Object.entries(REFUSALS)) {
    test(`with ${code} for ${what}, at each rename in turn, the files are the new ones or, after an error, the old`, () => {
      const failures = [];
      for (let at = 0;; at++) {
        const root = stored(1);
        const { error, wasRefused } = storeRefused(root, at, code, refusal);
        if (!wasRefused) break;
        assert.deepEqual(readTree(root), error ? OLD : NEW, `at rename ${at}: ${error?.stack}`);
        if (error) assert.match(`${error.name} ${error.message}`, /^DirobjError (?!\.dirobj-store)\S+: cannot /);
        failures.push(error !== undefined);
        store(root, 2);
        assert.deepEqual(readTree(root), NEW);
      }
      assert(failures.length > 8);
      // Only the journal's own rename cannot be done another way.
      assert.equal(failures.slice(1).includes(true), what === "every change to that entry");
    });
  }
}

for (const what of Object.keys(REFUSALS).slice(1)) {
  test(`a kill at any moment of getting round ${what}, or of undoing, leaves a whole value`, () => {
    const numbers = new Set();
    for (const at of what.includes("entry") ? [2, 5, 8] : [1]) {
      const root = stored(1);
      const copies = [];
      storeRefused(root, at, "EXDEV", REFUSALS[what], () => {
        fs.cpSync(root, copies[copies.push(newPath()) - 1], { recursive: true });
      });
      for (const copy of copies) {
        age(copy);
        const value = loadObjectFromDirectorySync(copy, quiet);
        assertSameJson(value, generation(value.number, 1));
        numbers.add(value.number);
        const { unchanged } = store(copy, value.number);
        assert.deepEqual(readTree(copy), value.number === 1 ? OLD : NEW);
        assert.equal(unchanged.length, Object.keys(readTree(copy)).length);
      }
    }
    assert.deepEqual([...numbers], what.includes("entry") ? [2, 1] : [2]);
  });
}

test("a name that the file system refuses is an error that names portableNames", {
  skip: isWindows && "Windows always escapes it",
}, () => {
  const root = newPath();
  const refuseColons = (_, path) => {
    if (String(path).includes(":")) throw systemError("EINVAL");
  };
  const storeWith = (options) =>
    intercepting(refuseColons, () => storeObjectToDirectorySync(root, { "x:y": 1 }, options));
  assert.match(storeWith({}).message, /^x:y\.json: .*"portableNames"/);
  assert.equal(storeWith({ portableNames: true }), undefined);
  assert.deepEqual(loadObjectFromDirectorySync(root), { "x:y": 1 });
});

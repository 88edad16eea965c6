import { loadObjectFromDirectorySync } from "@dirobj/directory-to-object";
import { Handlers, storeObjectToDirectorySync } from "@dirobj/object-to-directory";
import fc from "fast-check";
import assert from "node:assert/strict";
import { readdirSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { assertSameJson, seeded } from "./support/checks.ts";
import { newPath, readText, writeTree } from "./support/files.ts";
import { commitAll, git, suiteRoot } from "./support/runtime.ts";
import { containers } from "./support/values.ts";

const awkward = Object.entries(JSON.parse(readText(suiteRoot, "tests/fixtures/awkward_values.json")));
const DEPTHS = [undefined, Infinity];

const onWarning = ({ message }) => assert.fail(message);
const load = (root) => loadObjectFromDirectorySync(root, { strict: true, onWarning });
const store = (root, value, depth, options) =>
  storeObjectToDirectorySync(root, value, [Handlers.auto({ depth })], { onWarning, ...options });

function assertDistinctNames(directory) {
  const entries = readdirSync(directory, { withFileTypes: true });
  for (const fold of [(name) => name.normalize("NFC").toLowerCase(), (name) => name.normalize("NFD").toUpperCase()]) {
    assert.equal(new Set(entries.map(({ name }) => fold(name))).size, entries.length);
  }
  for (const entry of entries) if (entry.isDirectory()) assertDistinctNames(join(directory, entry.name));
}

for (const [name, value] of awkward) {
  test(`${name}: the same JSON text comes back, and a second store writes nothing`, () => {
    for (const depth of DEPTHS) {
      const root = newPath();
      const { created } = store(root, value, depth);
      assertSameJson(load(root), value);
      assertDistinctNames(root);
      assert.deepEqual(store(root, value, depth).unchanged, created);
    }
  });
}

test("every value survives a commit and a clone with core.autocrlf=true", () => {
  const random = fc.sample(containers, { ...seeded(60), numRuns: 60 });
  const trees = [...awkward.map(([, value]) => value), ...random].flatMap((value) =>
    DEPTHS.map((depth) => ({ value, depth }))
  );
  const [origin, clone] = [writeTree({}), newPath()];
  trees.forEach(({ value, depth }, index) => store(join(origin, `t${index}`), value, depth, { portableNames: true }));
  commitAll(origin);
  git(origin, "clone", "-q", "--config", "core.autocrlf=true", "--config", "core.longpaths=true", origin, clone);
  assert.match(readText(clone, "t2/.dirobj"), /\r\n/);
  for (const [index, { value, depth }] of trees.entries()) {
    assertSameJson(load(join(clone, `t${index}`)), value);
    assert.deepEqual(store(join(clone, `t${index}`), value, depth, { portableNames: true }).updated, []);
  }
});

const depths = fc.constantFrom(undefined, 2, Infinity);

function inNewDirectory(check) {
  const root = newPath();
  check(root);
  rmSync(dirname(root), { recursive: true });
}

test("any JSON object or array round-trips, under names that no file system confuses", () => {
  fc.assert(
    fc.property(containers, depths, fc.boolean(), (value, depth, portableNames) =>
      inNewDirectory((root) => {
        store(root, value, depth, { portableNames });
        assertSameJson(load(root), value);
        assertDistinctNames(root);
      })),
    seeded(300),
  );
});

test("storing one value and then another with prune loads as the second", () => {
  fc.assert(
    fc.property(
      fc.array(fc.tuple(containers, depths, fc.boolean()), { minLength: 2, maxLength: 3 }),
      (stores) =>
        inNewDirectory((root) => {
          for (const [value, depth, portableNames] of stores) {
            store(root, value, depth, { prune: true, portableNames });
            assertSameJson(load(root), value);
            assertDistinctNames(root);
          }
        }),
    ),
    seeded(200),
  );
});

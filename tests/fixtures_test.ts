import { loadObjectFromDirectory } from "@dirobj/directory-to-object";
import { Handlers, storeObjectToDirectory } from "@dirobj/object-to-directory";
import assert from "node:assert/strict";
import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { assertSameJson } from "./support/checks.ts";
import { listTree, newPath, readText, readTree } from "./support/files.ts";
import { suiteRoot } from "./support/runtime.ts";

function fixturesIn(folder) {
  const parent = join(suiteRoot, "tests/fixtures", folder);
  const names = readdirSync(parent).filter((name) => !name.endsWith(".json"));
  assert(names.length > 0);
  return names.map((name) => ({
    name,
    directory: join(parent, name),
    value: JSON.parse(readText(parent, `${name}.json`)),
  }));
}

for (const { name, directory, value } of fixturesIn("pairs")) {
  test(`the ${name} directory loads as its value, which stores as that directory`, async () => {
    assertSameJson(await loadObjectFromDirectory(directory), value);
    const root = newPath();
    await storeObjectToDirectory(root, value, [Handlers.auto({ depth: Infinity })], { portableNames: true });
    assert.deepEqual(readTree(root), readTree(directory));
  });
}

for (const { name, directory, value } of fixturesIn("format_1")) {
  test(`the ${name} directory of format 1 opens whole, and can be stored over`, async () => {
    const root = newPath();
    cpSync(directory, root, { recursive: true });
    const loaded = await loadObjectFromDirectory(root);
    assert.equal(
      JSON.stringify(loaded, (_, part) => part instanceof Uint8Array ? [...part] : part),
      JSON.stringify(value),
    );
    await storeObjectToDirectory(root, { ...loaded, more: 1 }, { portableNames: true });
    assertSameJson(await loadObjectFromDirectory(root), { ...loaded, more: 1 });
    assert(!listTree(root).some((path) => path.startsWith(".dirobj-")));
  });
}

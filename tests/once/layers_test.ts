// Imports run one way: between the folders of a package, and between its files.
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { posix } from "node:path";
import { test } from "node:test";
import { readText } from "../support/files.ts";

/** A folder may import those after it. docs/architecture.md shows the same order. */
const LAYERS = {
  "directory-to-object":
    "compat bundler declarations settings watch snapshot load loaders walk readers formats syntax journal layout disk paths steps text values runtime types errors",
  "object-to-directory":
    "compat query edit sync document merge snapshot store handlers writers commit plan formats syntax disk values types",
  cli: "table commands init merge io",
};

function importsIn(folder) {
  const files = readdirSync(`packages/${folder}`, { recursive: true }).map((path) => path.replaceAll("\\", "/"))
    .filter((path) => path.endsWith(".ts") && !path.startsWith("tests/"));
  return files.flatMap((from) =>
    Array.from(
      readText(`packages/${folder}/${from}`).matchAll(
        /^(?:import|export) (type )?[^;]*?from "(\.[^"]+)"|import\("(\.[^"]+)"/gm,
      ),
      ([, type, path, lazy]) => ({ from, to: posix.join(from, "..", path ?? lazy), isType: type !== undefined }),
    )
  );
}

for (const [folder, order] of Object.entries(LAYERS)) {
  const imports = importsIn(folder);

  test(`the folders of ${folder} import only those below them`, () => {
    const layers = order.split(" ");
    const between = imports.filter(({ from, to }) => from.includes("/") && to.includes("/"));
    const rank = (path) => layers.indexOf(path.split("/")[0]);
    assert(between.length > 0);
    assert.deepEqual(between.filter(({ from, to }) => rank(from) < 0 || rank(from) > rank(to)), []);
    const entryPoints = folder === "cli"
      ? []
      : imports.filter(({ from, to }) => from.includes("/") && !to.includes("/"));
    assert.deepEqual(entryPoints, []);
  });

  test(`no files of ${folder} import each other in a circle`, () => {
    let left = imports.filter(({ isType }) => !isType);
    let count;
    while (count !== left.length) {
      count = left.length;
      const [importers, imported] = [new Set(left.map(({ from }) => from)), new Set(left.map(({ to }) => to))];
      left = left.filter(({ from, to }) => importers.has(to) && imported.has(from));
    }
    assert.deepEqual(left, []);
  });
}

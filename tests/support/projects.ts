// What must work in a project that has installed the packages, whichever way it did.
import { buildSync, transformSync } from "esbuild";
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { withJsExtensions } from "../../scripts/compile.ts";
import { entryPointsOf, libraries } from "../../scripts/packages.ts";
import { readText, writeTree } from "./files.ts";
import { tool } from "./runtime.ts";

export function checkTour(project, ...runtime) {
  const programs = ["every_format", "whole_tour"].map((name) => [
    `${name}.js`,
    withJsExtensions(transformSync(readText(`tests/programs/${name}.ts`), { loader: "ts" }).code),
  ]);
  writeTree(Object.fromEntries(programs), project);
  assert.equal(tool(project, ...runtime, "whole_tour.js"), "toured\n");
}

/** After `checkTour`. The bundles run where there is no `node_modules`. */
export function checkBundles(project) {
  const names = libraries.flatMap(entryPointsOf).map(([name]) => name);
  const entries = names.map((
    name,
    index,
  ) => [`entry${index}.js`, `import * as all from "${name}"; globalThis.kept = all;`]);
  writeTree(Object.fromEntries(entries), project);
  for (const [format, extension] of [["esm", ".mjs"], ["cjs", ".cjs"]]) {
    const outdir = writeTree({});
    const entryPoints = ["whole_tour.js", ...entries.map(([file]) => file)].map((file) => join(project, file));
    const options = { bundle: true, platform: "node", outExtension: { ".js": extension }, logLevel: "silent" };
    assert.deepEqual(buildSync({ ...options, entryPoints, outdir, format }).warnings, []);
    const files = readdirSync(outdir).sort();
    assert.equal(files.length, names.length + 1);
    const main = `for (const file of ${JSON.stringify(files)}) await import("./" + file);`;
    assert.equal(tool(writeTree({ "all.mjs": main }, outdir), "node", "all.mjs"), "toured\n");
  }
}

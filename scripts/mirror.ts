// Node 20 runs no TypeScript, and neither it nor Bun knows a Deno workspace. So both get a
// mirror of the tests and the examples in JavaScript, beside the packages as they are shipped.
import { transformSync } from "esbuild";
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { withJsExtensions } from "./compile.ts";
import { buildNpmPackages } from "./npm_packages.ts";
import { packages } from "./packages.ts";

export const MIRROR = ".cache/mirror";
export const BUN = "node_modules/bun/bin/bun.exe";

export const testFolders: readonly string[] = [...packages.map(({ folder }) => `packages/${folder}/tests`), "tests"];

export function filesBelow(folder: string): string[] {
  return readdirSync(folder, { recursive: true, encoding: "utf8" }).map((name) =>
    `${folder}/${name.replaceAll("\\", "/")}`
  ).sort();
}

export async function buildMirror(): Promise<void> {
  rmSync(MIRROR, { recursive: true, force: true });
  for (const folder of [...testFolders, "examples"]) {
    cpSync(folder, join(MIRROR, folder), { recursive: true, filter: (path) => !path.endsWith(".ts") });
    for (const path of filesBelow(folder).filter((path) => path.endsWith(".ts"))) {
      const { code } = transformSync(readFileSync(path, "utf8"), { loader: "ts", format: "esm", target: "node20" });
      writeFileSync(join(MIRROR, path.replace(/\.ts$/, ".js")), withJsExtensions(code));
    }
  }
  writeFileSync(join(MIRROR, "package.json"), '{ "type": "module" }');
  await buildNpmPackages(join(MIRROR, "node_modules/@dirobj"));
}

/** The test files whose paths hold one of the words, or all. Those that need JSR or a browser have tasks of their own. */
export function testFiles(words: readonly string[]): string[] {
  const files = testFolders.flatMap(filesBelow)
    .filter((path) => path.endsWith("_test.ts") && !/^tests\/(?:std|browser)\//.test(path))
    .filter((path) => words.length === 0 || words.some((word) => path.includes(word)));
  if (files.length === 0) throw new Error("no test file matches");
  return files;
}

export function mirroredTests(files: readonly string[]): string[] {
  return files.filter((path) => !path.startsWith("tests/once/")).map((path) =>
    `./${MIRROR}/${path.replace(/\.ts$/, ".js")}`
  );
}

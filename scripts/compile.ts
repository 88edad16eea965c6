// Compiles the packages to JavaScript and type declarations. It runs on Node too, for installs from git.
import { build, type Plugin } from "esbuild";
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, posix, resolve } from "node:path";
import { compileCommand } from "./compile_command.ts";
import { entryPointsOf, libraries, type Package } from "./packages.ts";
import { run } from "./run.ts";

const DECLARATIONS = ".cache/declarations";
const SETTINGS_SCHEMA = "directory-to-object/settings.schema.json";

/** In an install from git by Bun, it is in a `node_modules` further up. */
function folderOf(name: string): string {
  return dirname(createRequire(resolve("package.json")).resolve(`${name}/package.json`));
}

export function rewriteFiles(directory: string, pattern: RegExp, rewrite: (text: string) => string): void {
  for (
    const name of readdirSync(directory, { recursive: true, encoding: "utf8" }).filter((name) => pattern.test(name))
  ) {
    writeFileSync(join(directory, name), rewrite(readFileSync(join(directory, name), "utf8")));
  }
}

export function withJsExtensions(code: string): string {
  return code.replace(/(?<=(?:from |import\(|import )"\.\.?\/[^"]*)\.ts"/g, '.js"');
}

function emitDeclarations(): void {
  const entries = libraries.flatMap(entryPointsOf).map(([name, file]) => [name, [`../${file}`]] as const);
  const compilerOptions = {
    declaration: true,
    emitDeclarationOnly: true,
    // `deno check` has done that, with Deno's own types at hand.
    noCheck: true,
    stripInternal: true,
    strict: true,
    allowImportingTsExtensions: true,
    module: "nodenext",
    target: "es2023",
    types: ["node"],
    rootDir: "../packages",
    outDir: `../${DECLARATIONS}`,
    paths: Object.fromEntries(entries),
  };
  // Each by name: inside a `node_modules`, tsc leaves out what it only finds through imports.
  const files = libraries.flatMap(({ folder }) =>
    readdirSync(`packages/${folder}`, { recursive: true, encoding: "utf8" })
      .filter((path) => path.endsWith(".ts") && !path.startsWith("tests")).map((path) =>
        `../packages/${folder}/${path}`
      )
  );
  rmSync(DECLARATIONS, { recursive: true, force: true });
  mkdirSync(DECLARATIONS, { recursive: true });
  writeFileSync(
    ".cache/declarations.json",
    JSON.stringify({ compilerOptions, files }),
  );
  run("node", [join(folderOf("typescript"), "bin/tsc"), "--project", ".cache/declarations.json"]);
  rewriteFiles(DECLARATIONS, /\.d\.ts$/, withJsExtensions);
}

/** Only the declarations that an entry point leads to, as each of the others would take a block of the user's disk. */
function copyDeclarations(target: string): void {
  const files = new Set(libraries.flatMap(entryPointsOf).map(([, file]) => file.replace(/^packages\/|\.ts$/g, "")));
  for (const file of files) {
    cpSync(`${DECLARATIONS}/${file}.d.ts`, `${target}/${file}.d.ts`);
    for (
      const [, path] of readFileSync(`${target}/${file}.d.ts`, "utf8").matchAll(/(?:from |import\()"(\.[^"]*)\.js"/g)
    ) {
      files.add(posix.join(file, "..", path!));
    }
  }
}

/** Importing picomatch takes longer than a small load, so it is bundled, and evaluated at the first glob. */
const lazyPicomatch: Plugin = {
  name: "lazy picomatch",
  setup(build) {
    build.onResolve({ filter: /^picomatch$/ }, ({ path }) => ({ path, namespace: "lazy" }));
    build.onLoad({ filter: /./, namespace: "lazy" }, () => ({
      resolveDir: folderOf("picomatch"),
      contents: `/*! picomatch\n${readFileSync(join(folderOf("picomatch"), "LICENSE"), "utf8")}*/
        export default (...args) => require("./index.js")(...args);`,
    }));
  },
};

/** Each file costs a start-up a millisecond. With every entry point reaching all of the core, that is one chunk. */
function coreInOneChunk(entryPoints: readonly string[]): Plugin {
  const paths = new Set(entryPoints.map((path) => resolve(path)));
  return {
    name: "core in one chunk",
    setup(build) {
      build.onLoad(
        { filter: /\.ts$/ },
        ({ path }) =>
          paths.has(path) ? { loader: "ts", contents: `${readFileSync(path, "utf8")}import "./mod.ts";` } : undefined,
      );
    },
  };
}

async function bundle({ folder, exports }: Package, outdir: string): Promise<void> {
  const entryPoints = Object.values(exports).map((file) => `packages/${folder}/${file}`);
  await build({
    entryPoints,
    outdir,
    bundle: true,
    splitting: true,
    packages: "external",
    format: "esm",
    platform: "node",
    target: "node20",
    chunkNames: "chunks/[name]-[hash]",
    logLevel: "warning",
    plugins: [lazyPicomatch, coreInOneChunk(entryPoints)],
  });
}

/** Leaves each package in a folder of its own below `target`. */
export async function compile(target: string): Promise<void> {
  rmSync(target, { recursive: true, force: true });
  emitDeclarations();
  for (const each of libraries) await bundle(each, join(target, each.folder));
  await compileCommand(join(target, "cli"));
  copyDeclarations(target);
  cpSync(join("packages", SETTINGS_SCHEMA), join(target, SETTINGS_SCHEMA));
}

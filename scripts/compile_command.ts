// Compiles the command so that it starts quickly: as CommonJS, which Node loads in half the time, with the libraries
// built in, and reading a dependency only when it is used.
import { build, type Plugin, transformSync } from "esbuild";
import { chmodSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { entryPointsOf, libraries } from "./packages.ts";

/** Node before 20.19 cannot `require` these. */
const ONLY_ESM = ["modern-tar", "toml-eslint-parser"];

const START = `#!/usr/bin/env node
  import { main } from "./packages/cli/main.ts";
  async function start() {
    const canRequire = process.features.require_module || process.versions.bun || process.versions.deno;
    for (const name of canRequire ? [] : ${
  JSON.stringify(ONLY_ESM)
}) globalThis[Symbol.for(name)] = await importModule(name);
    process.exitCode = await main(process.argv.slice(2));
  }
  export const finished = start();`;

async function namesIn(path: string): Promise<string[]> {
  const { default: whole, ...named } = await import(path);
  return Object.keys({ ...whole, ...named });
}

/** Stands a module of getters in for each package. */
const atFirstUse: Plugin = {
  name: "at first use",
  setup(build) {
    build.onResolve({ filter: /^[^.]/ }, ({ path, namespace }) => {
      if (/^(?:@dirobj\/|node:)/.test(path)) return undefined;
      return namespace === "lazy" ? { path, external: true } : { path, namespace: "lazy" };
    });
    build.onLoad({ filter: /./, namespace: "lazy" }, async ({ path }) => ({
      contents: `let loaded;
        const load = () => loaded ??= globalThis[Symbol.for("${path}")] ?? require("${path}");
        module.exports = (...args) => load()(...args);
        for (const name of ${JSON.stringify(await namesIn(path))}) {
          Object.defineProperty(module.exports, name, { enumerable: true, get: () => load()[name] });
        }`,
    }));
  },
};

/** Chunks are made of whole files, so through the entry point a command that only prints would get all of storing. */
const withoutStoring: Plugin = {
  name: "without storing",
  setup(build) {
    build.onResolve(
      { filter: /^@dirobj\/object-to-directory$/ },
      ({ importer }) =>
        importer.endsWith("write_document.ts")
          ? { path: resolve("packages/object-to-directory/store/write_document.ts") }
          : undefined,
    );
  },
};

export async function compileCommand(outdir: string): Promise<void> {
  // esbuild splits only ES modules into chunks.
  const { outputFiles } = await build({
    stdin: { contents: START, resolveDir: "." },
    alias: Object.fromEntries(libraries.flatMap(entryPointsOf).map(([name, file]) => [name, `./${file}`])),
    outdir,
    write: false,
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    entryNames: "dirobj",
    chunkNames: "chunks/[name]-[hash]",
    outExtension: { ".js": ".cjs" },
    logLevel: "warning",
    plugins: [withoutStoring, atFirstUse],
  });
  for (const { path, text } of outputFiles) {
    // Every `import()` becomes a `require`, except the one that is kept from esbuild by another name.
    const supported = { "dynamic-import": false };
    const { code } = transformSync(text, { format: "cjs", target: "node20", banner: '"use strict";', supported });
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, code.replace("importModule(", "import("));
  }
  writeFileSync(join(outdir, "mod.js"), 'import command from "./dirobj.cjs";\n\nawait command.finished;\n');
  chmodSync(join(outdir, "dirobj.cjs"), 0o755);
}

// Compiles the command so that it starts quickly: as CommonJS, which Node loads sooner, with the libraries and what
// it uses of its own dependencies built in, and reading one of the libraries' only when it is used.
import { build, type Plugin, transformSync } from "esbuild";
import { chmodSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { dependenciesOfLibraries, entryPointsOf, libraries } from "./packages.ts";

/** Node before 20.19 cannot `require` these. */
const ONLY_ESM = ["modern-tar", "toml-eslint-parser", "unzipit"];

const LIBRARIES_NEED = dependenciesOfLibraries.map(([name]) => name);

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

/** Stands a module of getters in for each package that the libraries need. */
const atFirstUse: Plugin = {
  name: "at first use",
  setup(build) {
    build.onResolve({ filter: /^[^.]/ }, ({ path, namespace }) => {
      if (!LIBRARIES_NEED.some((name) => `${path}/`.startsWith(`${name}/`))) return undefined;
      return namespace === "lazy" ? { path, external: true } : { path, namespace: "lazy" };
    });
    build.onLoad({ filter: /./, namespace: "lazy" }, async ({ path }) => ({
      contents: `let loaded;
        const load = () => loaded ??= globalThis[Symbol.for("${path}")] ?? require("${path}");
        // A name is looked up once, and is then the importer's own property. The bundler would wrap an own getter.
        const getters = Object.create(Function.prototype);
        for (const name of ${JSON.stringify(await namesIn(path))}) {
          Object.defineProperty(getters, name, {
            get() { return Object.defineProperty(this, name, { value: load()[name] })[name]; },
          });
        }
        module.exports = Object.setPrototypeOf((...args) => load()(...args), getters);`,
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

/** Of the packages that these files belong to. */
function licencesOf(files: readonly string[]): string {
  const folders = new Set(files.flatMap((file) => /^(?:.*node_modules|\.\.)\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []));
  return [...folders].sort().map((folder) => {
    const { name, license, author } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
    const text = file ? readFileSync(join(folder, file), "utf8") : `By ${author?.name ?? author}.\n`;
    return `${name} (${license})\n\n${text}`;
  }).join("\n\n");
}

export async function compileCommand(outdir: string): Promise<void> {
  // esbuild splits only ES modules into chunks.
  const { outputFiles, metafile } = await build({
    stdin: { contents: START, resolveDir: "." },
    alias: Object.fromEntries(libraries.flatMap(entryPointsOf).map(([name, file]) => [name, `./${file}`])),
    outdir,
    write: false,
    metafile: true,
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
  writeFileSync(join(outdir, "THIRD_PARTY_LICENSES"), licencesOf(Object.keys(metafile.inputs)));
  writeFileSync(join(outdir, "mod.js"), 'import command from "./dirobj.cjs";\n\nawait command.finished;\n');
  chmodSync(join(outdir, "dirobj.cjs"), 0o755);
}

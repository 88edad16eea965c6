import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { compile } from "./compile.ts";
import { dependenciesOfLibraries, type Package, packages } from "./packages.ts";

function manifestOf({ folder, name, version, exports, imports }: Package): object {
  const { description, license, engines } = JSON.parse(readFileSync("package.json", "utf8"));
  // The command has the libraries built in, and so needs what they need.
  const wanted = folder === "cli" ? dependenciesOfLibraries : Object.entries(imports);
  const dependencies = wanted.map(([dependency, specifier]) => [dependency, specifier.split("@").at(-1)]);
  const entries = Object.entries(exports).map(([subpath, file]) => {
    const stem = file.replace(/\.ts$/, "");
    return [subpath, folder === "cli" ? `${stem}.js` : { types: `${stem}.d.ts`, default: `${stem}.js` }];
  });
  return {
    name,
    version,
    description,
    license,
    engines,
    type: "module",
    exports: Object.fromEntries(entries),
    ...(folder === "cli" ? { bin: { dirobj: "dirobj.cjs" } } : { types: "mod.d.ts", sideEffects: false }),
    dependencies: Object.fromEntries(dependencies.filter(([name]) => !name!.startsWith("@dirobj/"))),
    // As peers, the packages share one copy of each other, and Bun takes that from a tarball and not from the registry.
    peerDependencies: Object.fromEntries(dependencies.filter(([name]) => name!.startsWith("@dirobj/"))),
  };
}

/** Leaves each package below `target` as npm would install it. */
export async function buildNpmPackages(target: string): Promise<void> {
  await compile(target);
  for (const each of packages) {
    writeFileSync(join(target, each.folder, "package.json"), JSON.stringify(manifestOf(each), undefined, 2));
    for (const name of ["README.md", "LICENSE"]) {
      cpSync(`packages/${each.folder}/${name}`, join(target, each.folder, name));
    }
  }
}

// Makes a tarball of each package in dist/.
import { mkdirSync, readdirSync, rmSync } from "node:fs";
import { buildNpmPackages } from "./npm_packages.ts";
import { packages } from "./packages.ts";
import { run } from "./run.ts";

await buildNpmPackages(".cache/npm");
rmSync("dist", { recursive: true, force: true });
mkdirSync("dist");
run("npm", [
  "pack",
  "--loglevel=error",
  "--pack-destination=dist",
  ...packages.map(({ folder }) => `./.cache/npm/${folder}`),
], { quiet: true });
for (const name of readdirSync("dist")) console.log(`dist/${name}`);

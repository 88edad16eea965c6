// Installs the npm dependencies, unless those of this lock file are there.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { run } from "./run.ts";

const RECEIPT = "node_modules/.dirobj-lock.json";
const lock = readFileSync("package-lock.json", "utf8");

if (!existsSync(RECEIPT) || readFileSync(RECEIPT, "utf8") !== lock) {
  run("npm", ["ci", "--prefer-offline", "--include=dev", "--no-audit", "--no-fund", "--loglevel=error"], {
    quiet: true,
  });
  writeFileSync(RECEIPT, lock);
}

// Runs each part of tests/bench in a process of its own, on each runtime.
// `deno task bench node load store` chooses among them. `split`, which takes two minutes, runs only by name.
import { existsSync, mkdirSync, readdirSync, rmSync } from "node:fs";
import { buildMirror, BUN, MIRROR } from "./mirror.ts";
import { run } from "./run.ts";

const DOWNLOADS = ".cache/bench";
const PARTS = [
  "load",
  "store",
  "unchanged",
  "yaml",
  "scale",
  "memory",
  "pauses",
  "startup",
  "watch",
  "waiting",
  "limits",
  "github",
  "command",
  "one",
  "large",
  "documents",
  "tenfold",
  "huge",
  "merge",
  "growth",
  "hostile",
];
const RUNTIMES: Record<string, string[]> = {
  node: ["node", `${MIRROR}/tests/bench/main.js`],
  deno: [Deno.execPath(), "run", "-A", "tests/bench/main.ts"],
  bun: [BUN, `${MIRROR}/tests/bench/main.js`],
};

function choose(usual: string[], others: string[] = []): string[] {
  const chosen = [...usual, ...others].filter((name) => Deno.args.includes(name));
  return chosen.length > 0 ? chosen : usual;
}

// These two are too large to be dependencies: the description's package unpacks to 400 MB.
function downloadRedocly(): void {
  if (existsSync(`${DOWNLOADS}/node_modules`)) return;
  run("npm", ["install", "--loglevel=error", "--no-save", `--prefix=${DOWNLOADS}`, "@redocly/cli"], { quiet: true });
}

function downloadDescription(): void {
  if (existsSync(`${DOWNLOADS}/package`)) return;
  mkdirSync(DOWNLOADS, { recursive: true });
  run("npm", ["pack", "--loglevel=error", `--pack-destination=${DOWNLOADS}`, "@octokit/openapi"], { quiet: true });
  const tarball = `${DOWNLOADS}/${readdirSync(DOWNLOADS).find((name) => name.endsWith(".tgz"))}`;
  run("tar", ["-xzf", tarball, "-C", DOWNLOADS, "package/generated/api.github.com.json"]);
  rmSync(tarball);
}

const unknown = Deno.args.find((word) => ![...PARTS, "split", ...Object.keys(RUNTIMES)].includes(word));
if (unknown) throw new Error(`"${unknown}" is neither a runtime nor one of ${PARTS.join(", ")}, split`);
const parts = choose(PARTS, ["split"]);
if (parts.some((part) => ["github", "command", "split", "one", "documents"].includes(part))) downloadDescription();
if (parts.some((part) => ["command", "split"].includes(part))) downloadRedocly();
await buildMirror();
// Node reads these at each start, which would flatter every ratio to an empty process.
Deno.env.delete("NODE_EXTRA_CA_CERTS");
for (const runtime of choose(Object.keys(RUNTIMES))) {
  console.log(`\n=== ${runtime} ===`);
  const [command, ...args] = RUNTIMES[runtime]!;
  for (const part of parts) run(command!, [...args, part]);
}

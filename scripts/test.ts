// Runs one suite on Deno, Node and Bun. tests/once and the doc examples run on Deno alone.
// `--quick` leaves out the installs and most runs on Node and Bun, and `--rest` runs only what that leaves out.
// `deno task test node edit` runs only on Node, and all the files whose paths hold "edit".
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildMirror, BUN, mirroredTests, testFiles } from "./mirror.ts";
import { quickDirectory } from "./scratch.ts";

const RUNTIMES = ["deno", "node", "bun"];
/** These build the packages and install them. */
const INSTALLS = /^tests\/once\/(?:install|jsr)_test/;
/** Between them, these reach each runtime's own file calls, the bundled command, and Vite. */
const SHORT_RUN = /\/(?:runtime|fixtures|examples|entries|store|vite|vite_server)_test|cli\/tests\/(?:split|set)_test/;

const chosen = RUNTIMES.filter((name) => Deno.args.includes(name));
const words = Deno.args.filter((word) => !RUNTIMES.includes(word) && !word.startsWith("--"));
const isRest = Deno.args.includes("--rest");
const isQuick = Deno.args.includes("--quick") && words.length === 0 && chosen.length === 0;

function filesOf(runtime: string): string[] {
  const isQuickTest = (path: string): boolean => runtime === "deno" ? !INSTALLS.test(path) : SHORT_RUN.test(path);
  return testFiles(words).filter((path) => isQuickTest(path) ? !isRest : !isQuick);
}

interface Command {
  readonly words: readonly string[];
  readonly files: readonly string[];
  readonly env?: Record<string, string>;
}

const denoTest = [Deno.execPath(), "test", "-A", "--no-check"];
const suites: Record<string, Command[]> = {
  deno: [
    { words: [...denoTest, "--parallel"], files: filesOf("deno") },
    {
      words: [...denoTest, "--doc", "--ignore=packages/*/tests,**/*.md"],
      files: words.length > 0 || isRest ? [] : ["packages"],
    },
  ],
  node: [{
    words: ["node", "--test", "--test-concurrency=1", "--test-reporter=spec"],
    files: mirroredTests(filesOf("node")),
    // Reading these takes half of each start of the command, and no test on Node reaches the network.
    env: { NODE_EXTRA_CA_CERTS: "" },
  }],
  // Bun does not repeat its errors at the end, so the lines of passing tests would bury them.
  bun: [{ words: [BUN, "test", "--only-failures", "--timeout=180000"], files: mirroredTests(filesOf("bun")) }],
};

await buildMirror();

const failures: { runtime: string; report: string }[] = [];

/** Each command's output is printed whole: at once if it passes, and else last, where a log that is cut keeps it. */
async function runSuite(runtime: string): Promise<void> {
  // Deno's sandbox keeps programs out of /dev, and one runtime should meet a real disk.
  const scratch = mkdtempSync(join(runtime === "deno" ? tmpdir() : quickDirectory(), "dirobj-"));
  for (
    const { words: [command, ...flags], files, env: own } of suites[runtime]!.filter(({ files }) => files.length > 0)
  ) {
    const [args, env] = [[...flags, ...files], { DIROBJ_RUNTIME: runtime, DIROBJ_SCRATCH: scratch, ...own }];
    const { success, code, signal, stdout, stderr } = await new Deno.Command(command!, { args, env }).output();
    const report = `\n=== ${runtime} ===\n${[stdout, stderr].map((bytes) => new TextDecoder().decode(bytes)).join("")}`;
    if (success) console.log(report);
    else failures.push({ runtime, report: `${report}\n${runtime} ended with ${signal ?? `exit code ${code}`}.` });
  }
  rmSync(scratch, { recursive: true, force: true });
}

// Deno runs its files in parallel. The other two run one at a time, and so side by side, as do the installs.
for (const group of isRest ? [RUNTIMES] : [["deno"], ["node", "bun"]]) {
  const runtimes = group.filter((runtime) => chosen.length === 0 || chosen.includes(runtime));
  if (runtimes.length > 0) console.log(`Running on ${runtimes.join(" and ")}…`);
  await Promise.all(runtimes.map(runSuite));
}
for (const { report } of failures) console.log(report);
const failed = [...new Set(failures.map(({ runtime }) => runtime))];
console.log(failed.length > 0 ? `\nFailed on ${failed.join(", ")}.` : "\nAll passed.");
Deno.exit(failed.length > 0 ? 1 : 0);

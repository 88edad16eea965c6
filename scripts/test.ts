// Runs one suite on Deno, Node and Bun. tests/once and the doc examples run on Deno alone.
// `deno task test node edit` runs only on Node, and only the files whose paths hold "edit".
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildMirror, BUN, mirroredTests, testFiles } from "./mirror.ts";
import { quickDirectory } from "./scratch.ts";

const RUNTIMES = ["deno", "node", "bun"];
const chosen = RUNTIMES.filter((name) => Deno.args.includes(name));
const words = Deno.args.filter((word) => !RUNTIMES.includes(word));
const files = testFiles(words);
const mirrored = mirroredTests(files);

const denoTest = [Deno.execPath(), "test", "-A", "--no-check"];
const docExamples = [...denoTest, "--doc", "--ignore=packages/*/tests,**/*.md", "packages"];
const suites: Record<string, string[][]> = {
  deno: [[...denoTest, "--parallel", ...files], ...words.length > 0 ? [] : [docExamples]],
  node: mirrored.length > 0 ? [["node", "--test", "--test-concurrency=1", "--test-reporter=spec", ...mirrored]] : [],
  // Bun does not repeat its errors at the end, so the lines of passing tests would bury them.
  bun: mirrored.length > 0 ? [[BUN, "test", "--only-failures", "--timeout=180000", ...mirrored]] : [],
};

await buildMirror();

const failures: { runtime: string; report: string }[] = [];

/** Each command's output is printed whole: at once if it passes, and else last, where a log that is cut keeps it. */
async function runSuite(runtime: string): Promise<void> {
  // Deno's sandbox keeps programs out of /dev, and one runtime should meet a real disk.
  const scratch = mkdtempSync(join(runtime === "deno" ? tmpdir() : quickDirectory(), "dirobj-"));
  const env = { DIROBJ_RUNTIME: runtime, DIROBJ_SCRATCH: scratch };
  for (const [command, ...args] of suites[runtime]!) {
    const { success, code, signal, stdout, stderr } = await new Deno.Command(command!, { args, env }).output();
    const report = `\n=== ${runtime} ===\n${[stdout, stderr].map((bytes) => new TextDecoder().decode(bytes)).join("")}`;
    if (success) console.log(report);
    else failures.push({ runtime, report: `${report}\n${runtime} ended with ${signal ?? `exit code ${code}`}.` });
  }
  rmSync(scratch, { recursive: true, force: true });
}

// Deno runs its files in parallel. The other two run one at a time, and so side by side.
for (const group of [["deno"], ["node", "bun"]]) {
  const runtimes = group.filter((runtime) => chosen.length === 0 || chosen.includes(runtime));
  if (runtimes.length > 0) console.log(`Running on ${runtimes.join(" and ")}…`);
  await Promise.all(runtimes.map(runSuite));
}
for (const { report } of failures) console.log(report);
const failed = [...new Set(failures.map(({ runtime }) => runtime))];
console.log(failed.length > 0 ? `\nFailed on ${failed.join(", ")}.` : "\nAll passed.");
Deno.exit(failed.length > 0 ? 1 : 0);

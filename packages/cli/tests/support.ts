import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import process from "node:process";
import { cliScript, runScript } from "../../../tests/support/runtime.ts";

export * from "../../../tests/support/files.ts";
export * from "../../../tests/support/runtime.ts";

/** Starting Deno takes longer than most commands. The working directory is the process's, so files must not run in parallel. */
async function runInProcess(args, cwd) {
  const { main } = await import("../main.ts");
  const [home, output] = [process.cwd(), { stdout: [], stderr: [] }];
  const writes = [process.stdout.write, process.stderr.write];
  for (const [stream, chunks] of Object.entries(output)) {
    process[stream].write = (data, done) => (chunks.push(Buffer.from(data)), done?.(), true);
  }
  process.chdir(cwd);
  try {
    const status = await main(args);
    return { status, stdout: String(Buffer.concat(output.stdout)), stderr: String(Buffer.concat(output.stderr)) };
  } finally {
    process.chdir(home);
    [process.stdout.write, process.stderr.write] = writes;
  }
}

const toArgs = (line) => Array.isArray(line) ? line : line.split(" ").filter(Boolean);

/** Checks the command's exit code, and that it prints no stack or colour. */
function checked(result, status, line) {
  assert.equal(result.status, status, `dirobj ${line}\n${result.stdout}${result.stderr}`);
  assert.doesNotMatch(result.stderr, /^\s+at |internal error/m);
  assert(!result.stderr.includes("\x1b"));
  return result;
}

/** Gives a function that runs the command in `cwd`, as a process. */
export const commandIn = (cwd) => (status, line, input = "") =>
  checked(runScript(cliScript, toArgs(line), { cwd, input }), status, line);

/** The same, but inside this process if the test runner allows that and the command needs no stream. */
export const dirobjIn = (cwd) => async (status, line, input) =>
  process.env.DIROBJ_IN_PROCESS && !toArgs(line).some((arg) => /^(?:-|\/dev\/.*)$/.test(arg))
    ? checked(await runInProcess(toArgs(line), cwd), status, line)
    : commandIn(cwd)(status, line, input);

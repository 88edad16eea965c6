import assert from "node:assert/strict";
import { cliScript, runScript } from "../../../tests/support/runtime.ts";

export * from "../../../tests/support/files.ts";
export * from "../../../tests/support/runtime.ts";

/** Gives a function that runs the command in `cwd`, and checks its exit code and that it prints no stack or colour. */
export const commandIn = (cwd) => (status, line, input = "") => {
  const result = runScript(cliScript, Array.isArray(line) ? line : line.split(" ").filter(Boolean), { cwd, input });
  assert.equal(result.status, status, `dirobj ${line}\n${result.stdout}${result.stderr}`);
  assert.doesNotMatch(result.stderr, /^\s+at |internal error/m);
  assert(!result.stderr.includes("\x1b"));
  return result;
};

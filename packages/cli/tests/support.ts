import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import process from "node:process";
import { createInterface } from "node:readline";
import { cliScript, commandLine, runScript, script } from "../../../tests/support/runtime.ts";

export * from "../../../tests/support/files.ts";
export * from "../../../tests/support/runtime.ts";

let server;

/** Starting a process takes longer than most commands. The server ends when it has been idle for a moment. */
async function runInServer(args, cwd) {
  if (!server) {
    const child = spawn(...commandLine(script("tests/programs/command_server")), {
      stdio: ["pipe", "pipe", "inherit"],
    });
    server = { child, answers: createInterface({ input: child.stdout })[Symbol.asyncIterator](), waiting: 0 };
  }
  const own = server;
  clearTimeout(own.timer);
  own.waiting++;
  own.child.stdin.write(`${JSON.stringify({ args, cwd, env: { ...process.env } })}\n`);
  const { value } = await own.answers.next();
  const end = () => (server = undefined, own.child.stdin.end());
  if (value === undefined) throw (end(), new Error(`dirobj ${args.join(" ")} has crashed`));
  if (--own.waiting === 0) own.timer = setTimeout(end, 300);
  return JSON.parse(value);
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

/** The same, but in a process that is running already, if the command needs no stream. */
export const dirobjIn = (cwd) => async (status, line, input) =>
  !toArgs(line).some((arg) => /^(?:-|\/dev\/.*)$/.test(arg))
    ? checked(await runInServer(toArgs(line), cwd), status, line)
    : commandIn(cwd)(status, line, input);

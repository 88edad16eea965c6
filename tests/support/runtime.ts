// Child processes on the runtime that the tests run on.
import { spawn, spawnSync } from "node:child_process";
import { join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";

export const runtime = globalThis.Deno ? "deno" : globalThis.Bun ? "bun" : "node";
export const isWindows = process.platform === "win32";
export const hasZip = spawnSync("zip", ["-v"]).status === 0;
export const hasGit = spawnSync("git", ["--version"]).status === 0;
export const needsGit = { skip: !hasGit && "needs git" };
export const isRoot = process.getuid?.() === 0;

/** The repository on Deno, and its mirror in JavaScript elsewhere. */
export const suiteRoot = fileURLToPath(new URL("../..", import.meta.url));

/** The path of one of the suite's programs, given without its extension. */
export const script = (path) => join(suiteRoot, path + (runtime === "deno" ? ".ts" : ".js"));

export const cliScript = join(
  suiteRoot,
  runtime === "deno" ? "packages/cli/mod.ts" : "node_modules/@dirobj/cli/dirobj.cjs",
);

/** `flags` replace Deno's `-A`, and go before the program on the others. */
export function commandLine(program, args = [], flags = runtime === "deno" ? ["-A"] : []) {
  const own = runtime === "deno" ? ["run", "--quiet", "--no-prompt", `--config=${join(suiteRoot, "deno.json")}`] : [];
  return [process.execPath, [...own, ...flags, program, ...args]];
}

export function exec(command, args, options = {}) {
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    ...options,
  });
  if (error) throw error;
  return { status, stdout, stderr };
}

/** Runs a tool such as git, which must succeed. */
export function tool(cwd, command, ...args) {
  const { status, stdout, stderr } = exec(command, args, { cwd, shell: isWindows && command === "npm" });
  if (status !== 0) throw new Error(`${command} ${args.join(" ")} failed:\n${stdout}${stderr}`);
  return stdout;
}

const COMMITTER = ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"];
export const git = (cwd, ...args) => tool(cwd, "git", ...COMMITTER, ...args);
export const tryGit = (cwd, ...args) => exec("git", [...COMMITTER, ...args], { cwd });

export function commitAll(cwd) {
  for (const args of [["init", "-q"], ["add", "-A"], ["commit", "-qm", "state"]]) git(cwd, ...args);
}

export const runScript = (program, args, { flags, ...options } = {}) =>
  exec(...commandLine(program, args, flags), options);

export const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

export async function until(condition, what = () => String(condition)) {
  for (const deadline = Date.now() + 30_000; !await condition(); await pause(5)) {
    if (Date.now() > deadline) throw new Error(`gave up waiting for ${what()}`);
  }
}

/** Starts a program. `output` gathers both of its streams, and `closed` gives its exit code or signal. */
export function startScript(program, args, { flags, ...options } = {}) {
  const child = spawn(...commandLine(program, args, flags), options);
  const running = {
    child,
    output: "",
    closed: new Promise((resolve) => child.on("close", (code, signal) => resolve(code ?? signal))),
    waitFor: (pattern) => until(() => pattern.test(running.output), () => `${pattern} in:\n${running.output}`),
    stop(signal = "SIGKILL") {
      child.kill(signal);
      return running.closed;
    },
  };
  for (const stream of [child.stdout, child.stderr]) stream?.on("data", (chunk) => running.output += chunk);
  return running;
}

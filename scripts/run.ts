import { spawnSync } from "node:child_process";
import process from "node:process";

/** Runs a command in the repository's root, and throws if it fails. */
export function run(
  command: string,
  args: readonly string[],
  options: { env?: Record<string, string>; quiet?: boolean } = {},
): void {
  const { status, error } = spawnSync(command, args, {
    env: { ...process.env, ...options.env },
    // Set-up must not mix its chatter into the output of a task such as `dirobj`.
    stdio: ["ignore", options.quiet ? "ignore" : "inherit", "inherit"],
    shell: process.platform === "win32" && command === "npm",
  });
  if (status !== 0) throw new Error(`${command} ${args[0]} failed`, { cause: error });
}

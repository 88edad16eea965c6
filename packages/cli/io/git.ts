// Runs git for the commands that work on a repository.
import type { Buffer } from "node:buffer";
import { spawnSync } from "node:child_process";
import { Failure } from "../failure.ts";

/** What git prints, or `undefined` if it fails. */
export function askGit(cwd: string, args: readonly string[], input: string | Uint8Array = ""): Buffer | undefined {
  const { status, stdout } = spawnSync("git", ["--literal-pathspecs", ...args], { cwd, input, maxBuffer: 2 ** 30 });
  return status === 0 ? stdout : undefined;
}

export function runGit(cwd: string, args: readonly string[], input: string | Uint8Array = ""): Buffer {
  const output = askGit(cwd, args, input);
  if (output) return output;
  throw new Failure(`"git ${args.join(" ")}" has failed`);
}

export const fieldsOf = (output: Buffer): string[] => output.toString().split("\0").slice(0, -1);

export function topOfRepository(): string {
  const top = askGit(".", ["rev-parse", "--show-toplevel"])?.toString().replace(/\n$/, "");
  if (top) return top;
  throw new Failure("this is not inside a git repository, or git cannot be run");
}

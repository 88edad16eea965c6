import { DirobjError } from "@dirobj/directory-to-object";
import { CommanderError } from "commander";
import { existsSync } from "node:fs";
import { Failure, PROBLEM, WRONG_USE } from "./failure.ts";
import { tellErrors } from "./io/terminal.ts";
import { newProgram } from "./program.ts";

/** `dirobj DIR` is short for `dirobj show DIR`. A bare word that names nothing on disk is a mistyped command. */
function withCommand(args: string[], commands: string[]): string[] {
  const [first] = args;
  if (first === undefined || ["help", "-h", "--help", "-V", "--version", ...commands].includes(first)) return args;
  return /^[a-z]+$/i.test(first) && !existsSync(first) ? args : ["show", ...args];
}

function explainFailure(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : WRONG_USE;
  const isFromSystem = error instanceof Error && ("syscall" in error || error.name === "NotCapable");
  if (!(error instanceof Failure || error instanceof DirobjError || isFromSystem)) throw error;
  tellErrors(error instanceof DirobjError ? error.errors : [error]);
  if (error instanceof Failure) return error.exitCode;
  return error instanceof DirobjError && error.code === "INVALID_ARGUMENT" ? WRONG_USE : PROBLEM;
}

/** Returns the exit code. */
export async function main(args: string[]): Promise<number> {
  let exitCode = 0;
  const program = newProgram((code) => exitCode = code);
  try {
    await program.parseAsync(withCommand(args, program.commands.map((command) => command.name())), { from: "user" });
    return exitCode;
  } catch (error) {
    return explainFailure(error);
  }
}

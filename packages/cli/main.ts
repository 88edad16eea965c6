import { DirobjError } from "@dirobj/directory-to-object";
import { CommanderError } from "commander";
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import process from "node:process";
import { Failure, isConflict, PROBLEM, WRONG_USE } from "./failure.ts";
import { FormatFlag } from "./flags.ts";
import { tell, tellErrors } from "./io/terminal.ts";
import { newProgram } from "./program.ts";

const IGNORE_HINT =
  'to skip a file, give its name to --ignore, or list it under "ignore" in .dirobj.json (see "dirobj init")';

/** For compatibility, `dirobj patch` with no operands shows a directory named `patch`. So do `mv` and `complete`. */
function showsDirectory([first, ...rest]: string[]): boolean {
  if (!["mv", "patch", "complete"].includes(first!) || !existsSync(first!) || rest.includes("--")) return false;
  const { operands, unknown } = newProgram(() => {}).commands.find((each) => each.name() === "show")!.parseOptions(
    rest,
  );
  return operands.length + unknown.length === 0;
}

/** `dirobj DIR` is short for `dirobj show DIR`. A bare word that names nothing on disk is a mistyped command. */
function withCommand(args: string[], commands: string[]): string[] {
  const [first] = args;
  if (showsDirectory(args)) return ["show", ...args];
  if (first === undefined || ["help", "-h", "--help", "-V", "--version", ...commands].includes(first)) return args;
  return /^[a-z]+$/i.test(first) && !existsSync(first) ? args : ["show", ...args];
}

/**
 * Whether to suggest `--ignore`. Not for a conflicted file or a part of a split, as that would drop somebody's data.
 */
async function maySuggestIgnoring({ errors }: DirobjError, args: readonly string[]): Promise<boolean> {
  const { isInSplit } = await import("./io/settings.ts");
  const isOfOneFile = ({ code, path }: DirobjError): boolean =>
    ["PARSE", "ENCODING"].includes(code) && !args.includes(path) && path !== "<stdin>" &&
    !path.endsWith(".dirobj.json");
  // An error's path starts at the working directory, or at the directory that an argument names.
  const isPart = ({ path }: DirobjError): boolean => [".", ...args].some((start) => isInSplit(resolve(start, path)));
  return args[0] !== "join" && errors.some(isOfOneFile) &&
    !errors.slice(0, 100).some((each) => isConflict(each.message) || isPart(each));
}

async function explainFailure(error: unknown, args: readonly string[]): Promise<number> {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : WRONG_USE;
  if (error instanceof RangeError && /stack/i.test(error.message)) {
    return explainFailure(new Failure("the value is nested too deeply for this runtime's stack"), args);
  }
  const isFromSystem = error instanceof Error && ("syscall" in error || error.name === "NotCapable");
  if (!(error instanceof Failure || error instanceof DirobjError || isFromSystem)) {
    if (process.env.DIROBJ_DEBUG) throw error;
    tell(`internal error: ${String(error)}; this is a fault in dirobj, and DIROBJ_DEBUG=1 shows where`, "error");
    return PROBLEM;
  }
  tellErrors(error instanceof DirobjError ? error.errors : [error]);
  if (error instanceof DirobjError && await maySuggestIgnoring(error, args)) tell(IGNORE_HINT);
  if (error instanceof DirobjError && error.code === "NOT_FOUND" && args.includes(error.path)) {
    const { starredPrefix, suggestJsonPath } = await import("./io/selectors.ts");
    if (starredPrefix(error.path) && !error.cause) tell(suggestJsonPath(error.path));
  }
  if (error instanceof Failure) return error.exitCode;
  return error instanceof DirobjError && error.code === "INVALID_ARGUMENT" ? WRONG_USE : PROBLEM;
}

/** Returns the exit code. */
export async function main(args: string[]): Promise<number> {
  let exitCode = 0;
  const program = newProgram((code) => exitCode = code);
  try {
    const words = withCommand(args, program.commands.map((command) => command.name()));
    const named = program.commands.find((command) => command.name() === words[words[0] === "help" ? 1 : 0]);
    for (const flag of named?.options ?? []) if (flag instanceof FormatFlag) await flag.loadChoices();
    await program.parseAsync(words, { from: "user" });
    return exitCode;
  } catch (error) {
    return await explainFailure(error, args);
  }
}

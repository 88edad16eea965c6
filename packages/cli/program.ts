import { Command } from "commander";
import { COMMANDS } from "./commands.ts";
import manifest from "./deno.json" with { type: "json" };

const EXAMPLES = `
Examples:
  dirobj unpack openapi.yaml api --format yaml   Convert a document into files
  dirobj pack api -o openapi.json                Put it together again
  dirobj split openapi.yaml api                  Cut it into files that keep its text
  dirobj join api -o openapi.yaml                Get the same bytes back
  dirobj sync openapi.yaml api                   Pair a document with a directory of its parts
  dirobj sync                                    Bring every pair into step
  dirobj merge                                   Resolve the data files that git could not
  dirobj diff api openapi.json                   Is the packed file up to date?
  dirobj diff --rev v1.2 config                  What has changed since a tag?
  dirobj init site                               Let a hand-written tree load whole
  dirobj check config --schema schema.json       List every problem, for CI
  dirobj explain base production /db/port        Which layer sets this value?
  dirobj set config /db/port 5433                Change it, and keep the comments

Exit codes: 0 success, 1 a problem or a difference was found, 2 wrong use.`;

/** `report` hears the exit code of a command that ends without an error. */
export function newProgram(report: (exitCode: number) => void): Command {
  const program = new Command("dirobj")
    .description("Keep a document as a directory of small files.")
    .version(manifest.version)
    .addHelpText("after", EXAMPLES)
    .showHelpAfterError("Run with --help for the usage.")
    .exitOverride();

  for (const { usage, operands, summary, example, flags, load } of COMMANDS) {
    const command = program.command(usage).description(summary).addHelpText("after", `\nExample:\n  dirobj ${example}`);
    if (operands) command.usage(`[options] ${operands}`);
    for (const flag of flags) command.addOption(flag);
    command.action(async (...args) => report(await (await load())(...args as never[]) ?? 0));
  }
  return program;
}

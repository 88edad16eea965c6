import { Command } from "commander";
import process from "node:process";
import { COMMANDS } from "./commands.ts";
import manifest from "./deno.json" with { type: "json" };

const WIDTH = 80;

const EXAMPLES = `
A <path> is a JSON Pointer such as /db/port, or a JSONPath such as '$..port'.
One file may stand for <dir> when values are read or changed.

Examples:
  dirobj unpack api.yaml api --format yaml   Convert a document into files
  dirobj sync openapi.yaml api               Pair a document with its parts
  dirobj diff --rev v1.2 config              What has changed since a tag?
  dirobj explain base production /db/port    Which layer sets this value?
  dirobj set config /db/port 5433            Change it, and keep the comments
  dirobj set k8s '$.*.spec.replicas' 3       Change a value in many files

Exit codes: 0 success, 1 a problem or a difference was found, 2 wrong use.`;

/** `report` is called with the exit code of a command that does not throw. */
export function newProgram(report: (exitCode: number) => void): Command {
  const program = new Command("dirobj")
    .description("Keep a document as a directory of small files.")
    .version(manifest.version)
    .addHelpText("after", EXAMPLES)
    .showHelpAfterError("Run with --help for the usage.")
    .configureHelp({
      helpWidth: Math.min(WIDTH, process.stdout.columns || WIDTH),
      subcommandTerm: (command) => `${command.name()} ${command.usage().replace("[options] ", "")}`,
    })
    .exitOverride();

  for (const [heading, specs] of Object.entries(COMMANDS)) {
    program.commandsGroup(`${heading}:`);
    for (const { usage, operands, summary, description, example, flags, load } of specs) {
      const command = program.command(usage).summary(summary).description(description);
      command.usage(`[options] ${operands ?? usage.replace(/^\w+ /, "")}`);
      command.addHelpText("after", `\nExample:\n  dirobj ${example}`);
      for (const flag of flags) command.addOption(flag);
      command.action(async (...args) => report(await (await load())(...args as never[]) ?? 0));
    }
  }
  return program.helpCommand("help [command]", "list a command's flags");
}

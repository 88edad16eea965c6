// The commands and their flags. Each command's code is imported only when it runs.
import { Command, InvalidArgumentError, Option } from "commander";
import manifest from "./deno.json" with { type: "json" };
import { FORMAT_NAMES } from "./io/format_names.ts";

const EXAMPLES = `
Examples:
  dirobj unpack openapi.yaml api --format yaml   Split a document into files
  dirobj pack api -o openapi.json                Put it together again
  dirobj diff api openapi.json                   Is the packed file up to date?
  dirobj diff --rev v1.2 config                  What has changed since a tag?
  dirobj check config --schema schema.json       List every problem, for CI
  dirobj explain base production /db/port        Which layer sets this value?
  dirobj set config /db/port 5433                Change it, and keep the comments

Exit codes: 0 success, 1 a problem or a difference was found, 2 wrong use.`;

const repeatable = (flags: string, description: string): Option =>
  new Option(flags, `${description} (repeatable)`).argParser((value, earlier: string[] = []) => [...earlier, value]);

const formatOption = (flags: string, description: string): Option =>
  new Option(flags, description).choices(FORMAT_NAMES);

function parseDepth(text: string): number {
  if (!/^(?:\d+|inf(?:inity)?|all)$/i.test(text)) throw new InvalidArgumentError("Give a whole number or Infinity.");
  return /\d/.test(text) ? Number(text) : Infinity;
}

function withLoadFlags(command: Command): Command {
  return command
    .addOption(repeatable("--ignore <glob>", "pass over these entries"))
    .option("--strict", "make errors of skipped files and repeated keys")
    .option("--encoding <label>", "read files that are not Unicode in this encoding, such as windows-1252")
    .option("--follow-links", "follow links that leave the directory");
}

function withSourceFlags(command: Command, revision = "read as of this git revision"): Command {
  return withLoadFlags(command)
    .option("--rev <revision>", revision)
    .option("-Z, --from-zip", "read zip archives, whatever their names");
}

function withLayerFlags(command: Command): Command {
  return withSourceFlags(command).addOption(
    repeatable("--optional <dir>", "a layer that may be missing; last, unless it is listed"),
  );
}

function withEditFlags(command: Command): Command {
  return withLoadFlags(command)
    .option("--dry-run", "show the diff and change nothing")
    .option("--schema <file>", "refuse a value that breaks this JSON Schema");
}

function withShowFlags(command: Command): Command {
  for (const [letter, kind] of Object.entries({ b: "binary", j: "json", J: "jsonc", t: "text", x: "xml", y: "yaml" })) {
    command.addOption(repeatable(`-${letter}, --${kind} <extension>`, `load such files as ${kind}`));
  }
  return command
    .option("-n, --nodefaults", "do not load .txt and .json unless asked to")
    .option("-e, --embed-dir <key>", "give each directory's URL this key")
    .option("-E, --embed-file <key>", "give each file's URL this key")
    .option("-m, --merge-objects", "merge objects that have the same key")
    .option("-M, --merge-arrays", "unite arrays that have the same key")
    .addOption(new Option("-f, --format <format>", "how to print").choices(["inspect", "json"]).default("inspect"))
    .option("-c, --colors", "colour the inspect format")
    .option("-o, --output <file>", "write to a file")
    .option("-v, --verbose", "name each file that is loaded or skipped");
}

/** `report` hears the exit code of a command that ends without an error. */
export function newProgram(report: (exitCode: number) => void): Command {
  const program = new Command("dirobj")
    .description("Keep a document as a directory of small files.")
    .version(manifest.version)
    .addHelpText("after", EXAMPLES)
    .showHelpAfterError("Run with --help for the usage.")
    .exitOverride();

  type Action = (...args: never[]) => Promise<number | void>;
  function add(usage: string, summary: string, example: string, load: () => Promise<Action>): Command {
    return program.command(usage).description(summary).addHelpText("after", `\nExample:\n  dirobj ${example}`)
      .action(async (...args) => report(await (await load())(...args as never[]) ?? 0));
  }

  withLoadFlags(
    add(
      "unpack <file> <dir>",
      'split a document ("-" is standard input) into a directory, or update one',
      "unpack openapi.yaml api --format yaml --split '/paths'",
      async () => (await import("./commands/unpack.ts")).unpack,
    )
      .addOption(
        formatOption("--format <format>", "the format of new files (default: that of their siblings, or json)"),
      )
      .addOption(formatOption("--from <format>", "the format of the document (default: by its extension)"))
      .option("--depth <levels>", "make directories of this many levels of containers", parseDepth)
      .addOption(repeatable("--split <glob>", "make directories of these containers"))
      .option("--prune", "remove the files of keys that the document lacks")
      .option("--dry-run", "say what would change, and change nothing")
      .option("--force", "write into a directory that shares nothing with the document"),
  );
  withLayerFlags(
    add(
      "pack <dir...>",
      "print a directory, an archive or layers of them as one document",
      "pack base production -o config.yaml",
      async () => (await import("./commands/pack.ts")).pack,
    )
      .option("-o, --output <file>", "write to a file, atomically")
      .addOption(formatOption("--format <format>", "the format to write (default: by the file's extension, or json)"))
      .option("--watch", "pack again after each change"),
  );
  withLayerFlags(
    add(
      "check <dir...>",
      "list every problem as file:line:column: message",
      "check config --schema schema.json",
      async () => (await import("./commands/check.ts")).check,
    )
      .option("--schema <file>", "validate against this JSON Schema"),
  );
  withSourceFlags(
    add(
      "diff <a> [b]",
      "list the differences between two directories, archives or files",
      "diff api openapi.json",
      async () => (await import("./commands/diff.ts")).diff,
    )
      .option("--ignore-order", "do not count the order of keys"),
    "read <a> as of this git revision; [b] defaults to <a> as it is today",
  );
  withSourceFlags(
    add(
      "get <dir> <pointer>",
      "print one value, by JSON Pointer",
      "get api /paths/~1pets/get/summary --raw",
      async () => (await import("./commands/query.ts")).get,
    )
      .addOption(formatOption("--format <format>", "the format to print (default: json)"))
      .option("--raw", "print a string without quotes"),
  );
  withLayerFlags(
    add(
      "explain <dir...>",
      "say which file and line give a value",
      "explain base production /db/port",
      async () => (await import("./commands/query.ts")).explain,
    )
      .usage("[options] <dir...> <pointer>"),
  );
  withEditFlags(
    add(
      "set <dir> <pointer> <value>",
      "change one value in place; it is JSON, or else a string",
      "set config /db/port 5433",
      async () => (await import("./commands/set.ts")).set,
    )
      .option("--string", "take the value as a string even if it is JSON"),
  );
  withEditFlags(
    add(
      "unset <dir> <pointer>",
      "remove one value in place",
      "unset config /db/password",
      async () => (await import("./commands/set.ts")).unset,
    ),
  );
  add(
    "snapshot <dir>",
    "print a tree's exact files, bytes and links as JSON",
    "snapshot site -o site.json",
    async () => (await import("./commands/snapshot.ts")).snapshot,
  )
    .option("-o, --output <file>", "write to a file, atomically");
  add(
    "restore <file> <dir>",
    'write a snapshot ("-" is standard input) as <dir>',
    "restore site.json site",
    async () => (await import("./commands/snapshot.ts")).restore,
  );
  withSourceFlags(withShowFlags(
    add(
      "show <dir>",
      'print a directory with the loaders that you choose; "show" may be left out',
      "config -y .yaml -t .md -f json",
      async () => (await import("./commands/show.ts")).show,
    ),
  ));
  return program;
}

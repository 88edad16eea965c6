import { InvalidArgumentError, type Option } from "commander";
import {
  aliasFlag,
  editFlags,
  flag,
  FormatFlag,
  identityFlag,
  inPlaceFlag,
  layerFlags,
  loadFlags,
  outputFlag,
  repeatable,
  sourceFlags,
  waitFlag,
  zipFlag,
} from "./flags.ts";

export interface CommandSpec {
  readonly usage: string;
  /** The operands as help shows them, where the parser cannot express them. */
  readonly operands?: string;
  readonly summary: string;
  readonly example: string;
  readonly flags: readonly Option[];
  /** Imports the command's code, which gets the operands and then the flags, and may return an exit code. */
  load(): Promise<(...args: never[]) => Promise<number | void>>;
}

function parseDepth(text: string): number {
  if (!/^(?:\d+|inf(?:inity)?|all)$/i.test(text)) throw new InvalidArgumentError("Give a whole number or Infinity.");
  return /\d/.test(text) ? Number(text) : Infinity;
}

function parseIndent(text: string): number | "\t" {
  if (!/^(?:\d|10|tab)$/.test(text)) throw new InvalidArgumentError('Give 0 to 10, or "tab".');
  return text === "tab" ? "\t" : Number(text);
}

const shapeFlags = [
  flag("--depth <levels>", "make directories of this many levels; <dir> is the first").argParser(parseDepth),
  repeatable("--split <glob>", "make directories of these containers"),
];

const splitFlags = [
  new FormatFlag("--from <format>", "the format of the document (default: by its extension)"),
  ...shapeFlags,
  repeatable("--extract <glob=extension>", "give these strings of a JSON document files of their own"),
  identityFlag,
  flag("--preset <name>", "use the rules for node-red, n8n, postman, grafana or notebook"),
  repeatable("--volatile <glob>", "values that change on every export, such as /version"),
  flag("--tidy", "lay the split out anew: its files and directories, their names, and its notes"),
  flag("--dry-run", "say what would change, and change nothing"),
  flag("--force", "replace the data in a directory that is no split of this document"),
  inPlaceFlag,
  ...loadFlags.filter(({ long }) => ["--as", "--jsonc", "--encoding", "--yaml-version", "--wait"].includes(long!)),
];

const LOADER_LETTERS = { b: "binary", j: "json", x: "xml", y: "yaml" };

export const COMMANDS: readonly CommandSpec[] = [
  {
    usage: "init <dir>",
    summary: "look at a tree, and write the .dirobj.json that lets it load whole",
    example: "init site --dry-run",
    flags: [flag("--dry-run", "say what it would decide, and change nothing")],
    load: async () => (await import("./commands/init.ts")).init,
  },
  {
    usage: "sync [file] [dir]",
    summary: "keep a document and its split in step, whichever has changed; with no operands, every pair below here",
    example: "sync openapi.yaml api",
    flags: [
      flag("--check", "only say which side is ahead"),
      flag("--staged", "the same, of what is in git's index"),
      flag("--watch", "sync again after each change").conflicts(["check", "staged", "dryRun", "tidy"]),
      flag("--base <revision|file>", "the version in which the two last agreed"),
      flag("--prefer <side>", "let this side win each conflict").choices(["parts", "document"]),
      ...splitFlags,
    ],
    load: async () => (await import("./commands/sync.ts")).sync,
  },
  {
    usage: "split <file> <dir>",
    summary: 'cut a document ("-" is standard input) into parts that keep its text, or update them',
    example: "split openapi.yaml api",
    flags: splitFlags,
    load: async () => (await import("./commands/split.ts")).split,
  },
  {
    usage: "join <dir>",
    summary: "print the document that a directory was split from, byte for byte",
    example: "join api -o openapi.yaml",
    flags: [
      outputFlag,
      flag("--check <file>", "only say whether this file is up to date").conflicts(["output", "watch"]),
      flag("--watch", "join again after each change"),
      flag("--force", "write over a file that holds another document"),
      flag("--keep-markers", "take git's conflict markers in a part for the document's own text"),
      ...sourceFlags.filter(({ long }) =>
        ["--rev", "--from-zip", "--ignore", "--follow-links", "--wait"].includes(long!)
      ),
    ],
    load: async () => (await import("./commands/join.ts")).join,
  },
  {
    usage: "merge [files...]",
    operands: "[base ours theirs]",
    summary: "merge three versions of a file by its structure or, with none, the files that git has stopped at",
    example: "merge base.yaml ours.yaml theirs.yaml -o merged.yaml",
    flags: [
      outputFlag,
      flag("--install", "have git merge this clone's data files in this way"),
      flag("--prefer <side>", "let this side win each conflict").choices(["ours", "theirs"]),
      new FormatFlag("--from <format>", "the format of the files (default: by their extension)"),
      flag("--name <path>", "the file's real name, if the three are copies"),
      flag("--marker-size <length>", "of conflict markers (default: 7)").argParser(Number),
      flag("--dry-run", "say what would be resolved, and change nothing"),
      flag("--driver", "exit as the installed driver expects").hideHelp(),
      identityFlag,
      ...loadFlags.filter(({ long }) => ["--as", "--encoding", "--yaml-version"].includes(long!)),
    ],
    load: async () => (await import("./commands/merge.ts")).merge,
  },
  {
    usage: "unpack <file> <dir>",
    summary: 'convert a document\'s value ("-" is standard input) into a directory, or update one',
    example: "unpack openapi.yaml api --format yaml --split /paths",
    flags: [
      new FormatFlag("--format <format>", "the format of new files (default: that of their siblings, or json)"),
      new FormatFlag("--from <format>", "the format of the document (default: by its extension)"),
      ...shapeFlags,
      flag("--prune", "remove the files of keys that the document lacks"),
      flag("--dry-run", "say what would change, and change nothing"),
      flag("--force", "write into a directory that shares nothing with the document"),
      inPlaceFlag,
      aliasFlag,
      identityFlag,
      ...loadFlags,
    ],
    load: async () => (await import("./commands/unpack.ts")).unpack,
  },
  {
    usage: "pack <dir...>",
    summary: "print a directory, an archive, a file or layers of them as one document",
    example: "pack base production -o config.yaml",
    flags: [
      outputFlag,
      new FormatFlag("--format <format>", "the format to write (default: by the file's extension, or json)"),
      flag("--indent <spaces>", 'of JSON or YAML, or "tab"; 0 is one line of JSON (default: 2)').argParser(parseIndent),
      flag("--watch", "pack again after each change"),
      flag("--force", "write over a file inside the directory that is no earlier pack"),
      ...layerFlags,
    ],
    load: async () => (await import("./commands/pack.ts")).pack,
  },
  {
    usage: "check <dir...>",
    summary: "list every problem as file:line:column: message",
    example: "check config --schema schema.json",
    flags: [flag("--schema <file>", "validate against this JSON Schema"), ...layerFlags],
    load: async () => (await import("./commands/check.ts")).check,
  },
  {
    usage: "diff <a> [b]",
    summary: "list the differences between two directories, archives or files",
    example: "diff api openapi.json",
    flags: [
      flag("--ignore-order", "do not count the order of keys"),
      flag("--by-identity", "compare each item of a list with the one that it continues, and not by index"),
      identityFlag,
      flag("--rev <revision>", "read <a> as of this git revision; [b] defaults to <a> as it is today"),
      zipFlag,
      ...loadFlags,
    ],
    load: async () => (await import("./commands/diff.ts")).diff,
  },
  {
    usage: "get <dir...>",
    operands: "<dir...> <pointer>",
    summary: "print the value at a JSON Pointer, which comes last",
    example: "get api /paths/~1pets/get/summary --raw",
    flags: [
      new FormatFlag("--format <format>", "the format to print (default: json)"),
      flag("--raw", "print a string without quotes"),
      ...layerFlags,
    ],
    load: async () => (await import("./commands/query.ts")).get,
  },
  {
    usage: "ls <dir> [pointer]",
    summary: "list the keys of a value, without reading the files below them",
    example: "ls api /paths",
    flags: sourceFlags,
    load: async () => (await import("./commands/query.ts")).ls,
  },
  {
    usage: "explain <dir...>",
    operands: "<dir...> <pointer>",
    summary: "say which file and line give the value at a pointer, which comes last",
    example: "explain base production /db/port",
    flags: layerFlags,
    load: async () => (await import("./commands/query.ts")).explain,
  },
  {
    usage: "set <dir> <pointer> <value>",
    summary: "change one value in place; it is JSON, or else a string",
    example: "set config /db/port 5433",
    flags: [
      flag("--string", "take the value as a string even if it is JSON"),
      flag("--json", "take the value as JSON even where a string was").conflicts("string"),
      flag("--as-typed", "write it with no quotes, as for a TOML date").conflicts(["string", "json"]),
      ...editFlags,
    ],
    load: async () => (await import("./commands/set.ts")).set,
  },
  {
    usage: "unset <dir> <pointer>",
    summary: "remove one value in place",
    example: "unset config /db/password",
    flags: editFlags,
    load: async () => (await import("./commands/set.ts")).unset,
  },
  {
    usage: "types <dir...>",
    summary: "print the TypeScript type of a value",
    example: "types config -o config.d.ts",
    flags: [
      outputFlag,
      flag("--check [file]", "only say whether this file, or that of -o, is up to date"),
      ...layerFlags,
    ],
    load: async () => (await import("./commands/types.ts")).types,
  },
  {
    usage: "recover <dir>",
    summary: "show how far a killed store came, and finish or undo it",
    example: "recover config --undo",
    flags: [
      flag("--finish", "make the rest of its changes").conflicts("undo"),
      flag("--undo", "take back the changes that it made"),
      flag("--dry-run", "only show the state"),
      waitFlag,
    ],
    load: async () => (await import("./commands/recover.ts")).recover,
  },
  {
    usage: "snapshot <dir>",
    summary: "print a tree's exact files, bytes and links as JSON",
    example: "snapshot site -o site.json",
    flags: [outputFlag],
    load: async () => (await import("./commands/snapshot.ts")).snapshot,
  },
  {
    usage: "restore <file> <dir>",
    summary: 'write a snapshot ("-" is standard input) as <dir>',
    example: "restore site.json site",
    flags: [],
    load: async () => (await import("./commands/snapshot.ts")).restore,
  },
  {
    usage: "show <dir>",
    summary: 'print a directory with the loaders that you choose; "show" may be left out',
    example: "config -y .yaml -t .md -f json",
    flags: [
      ...Object.entries(LOADER_LETTERS).map(([letter, kind]) =>
        repeatable(`-${letter}, --${kind} <extension>`, `load such files as ${kind}`)
      ),
      flag("-n, --nodefaults", "do not load .txt and .json unless asked to"),
      flag("-e, --embed-dir <key>", "give each directory's URL this key"),
      flag("-E, --embed-file <key>", "give each file's URL this key"),
      flag("-m, --merge-objects", "merge objects that have the same key"),
      flag("-M, --merge-arrays", "unite arrays that have the same key"),
      flag("-f, --format <format>", "how to print").choices(["inspect", "json"]).default("inspect"),
      flag("-c, --colors", "colour the inspect format"),
      flag("--exact-text", "keep the last line end of a text file of one line, and CRLF"),
      flag("--hidden", "load entries whose names start with a dot"),
      flag("-v, --verbose", "name each file that is loaded or skipped"),
      outputFlag,
      ...sourceFlags,
    ],
    load: async () => (await import("./commands/show.ts")).show,
  },
];

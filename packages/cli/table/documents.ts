import { InvalidArgumentError } from "commander";
import {
  aliasFlag,
  flag,
  FormatFlag,
  identityFlag,
  inPlaceFlag,
  layerFlags,
  loadFlags,
  outputFlag,
  repeatable,
  sourceFlags,
  volatileFlag,
} from "../flags.ts";
import type { CommandSpec } from "./spec.ts";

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
  repeatable("--split <glob>", "make directories of these objects and arrays"),
];

const splitFlags = [
  new FormatFlag("--from <format>", "the format of the document (default: by its extension)"),
  ...shapeFlags,
  repeatable("--extract <glob=extension>", "put these strings or lists of lines into files of their own"),
  identityFlag,
  flag("--preset <name>", "use the rules for node-red, n8n, postman, grafana or notebook"),
  volatileFlag,
  flag("--tidy", "lay an existing split out as if it were new, which may rename parts"),
  flag("--dry-run", "say what would change, and change nothing"),
  flag("--force", "replace the directory's data even if it is not a split of this document"),
  inPlaceFlag,
  ...loadFlags.filter(({ long }) => ["--as", "--jsonc", "--encoding", "--yaml-version", "--wait"].includes(long!)),
];

export const DOCUMENTS: readonly CommandSpec[] = [
  {
    usage: "sync [file] [dir]",
    summary: "keep documents and their parts in step",
    description:
      "copy changes between a document and its split, in either direction; with no operands, sync every recorded pair in or below the working directory",
    example: "sync openapi.yaml api",
    flags: [
      flag("--check", "only say which side has changed"),
      flag("--staged", "like --check, but for the files in git's index"),
      flag("--watch", "sync again after each change").conflicts(["check", "staged", "dryRun", "tidy"]),
      flag("--base <revision|file>", "the version in which the two last agreed"),
      flag("--prefer <side>", "let this side win each conflict").choices(["parts", "document"]),
      ...splitFlags,
    ],
    load: async () => (await import("../commands/sync.ts")).sync,
  },
  {
    usage: "split <file> <dir>",
    summary: "cut a document into parts that keep its text",
    description: 'cut a document ("-" is standard input) into parts that keep its text, or update them',
    example: "split openapi.yaml api",
    flags: splitFlags,
    load: async () => (await import("../commands/split.ts")).split,
  },
  {
    usage: "join <dir>",
    summary: "put the parts together, byte for byte",
    description: "print the document that a directory was split from, byte for byte",
    example: "join api -o openapi.yaml",
    flags: [
      outputFlag,
      flag("--check <file>", "only say whether this file is up to date").conflicts(["output", "watch"]),
      flag("--watch", "join again after each change"),
      flag("--force", "write over a file that holds another document"),
      flag("--keep-markers", "treat git's conflict markers in a part as ordinary text"),
      ...sourceFlags.filter(({ long }) =>
        ["--rev", "--from-zip", "--ignore", "--follow-links", "--wait"].includes(long!)
      ),
    ],
    load: async () => (await import("../commands/join.ts")).join,
  },
  {
    usage: "merge [files...]",
    operands: "[base ours theirs]",
    summary: "merge by structure what git cannot",
    description:
      "merge three versions of a file by its structure; with no operands, resolve the conflicts that git has left",
    example: "merge base.yaml ours.yaml theirs.yaml -o merged.yaml",
    flags: [
      outputFlag,
      flag("--install", "make this command git's merge driver for data files in this clone"),
      flag("--prefer <side>", "let this side win each conflict").choices(["ours", "theirs"]),
      new FormatFlag("--from <format>", "the format of the files (default: by their extension)"),
      flag("--name <path>", "the file's real name, if the three are copies"),
      flag("--marker-size <length>", "the length of conflict markers (default: 7)").argParser(Number),
      flag("--dry-run", "say what would be resolved, and change nothing"),
      flag("--driver", "exit as the installed driver expects").hideHelp(),
      identityFlag,
      volatileFlag,
      ...loadFlags.filter(({ long }) => ["--as", "--encoding", "--yaml-version"].includes(long!)),
    ],
    load: async () => (await import("../commands/merge.ts")).merge,
  },
  {
    usage: "unpack <file> <dir>",
    summary: "convert a document's value into a directory",
    description: 'convert a document\'s value ("-" is standard input) into a directory, or update one',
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
    load: async () => (await import("../commands/unpack.ts")).unpack,
  },
  {
    usage: "pack <dir...>",
    summary: "print a directory or layers as one document",
    description: "print a directory, an archive, a file or layers of them as one document",
    example: "pack base production -o config.yaml",
    flags: [
      outputFlag,
      new FormatFlag("--format <format>", "the format to write (default: by the file's extension, or json)"),
      flag("--indent <spaces>", 'the indentation of JSON or YAML, or "tab"; 0 puts JSON on one line (default: 2)')
        .argParser(parseIndent),
      flag("--watch", "pack again after each change"),
      flag("--force", "let the output replace one of the files that are packed"),
      ...layerFlags,
    ],
    load: async () => (await import("../commands/pack.ts")).pack,
  },
];

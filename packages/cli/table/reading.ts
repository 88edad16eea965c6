import {
  flag,
  FormatFlag,
  identityFlag,
  layerFlags,
  loadFlags,
  outputFlag,
  repeatable,
  sourceFlags,
  zipFlag,
} from "../flags.ts";
import type { CommandSpec } from "./spec.ts";

const LOADER_LETTERS = { b: "binary", j: "json", x: "xml", y: "yaml" };

export const READING: readonly CommandSpec[] = [
  {
    usage: "get <dir...>",
    operands: "<dir...> <path>",
    summary: "print a value, or all that match",
    description: "print the value at a JSON Pointer, or an array of all that a JSONPath matches",
    example: "get api /paths/~1pets/get/summary --raw",
    flags: [
      new FormatFlag("--format <format>", "the format to print (default: json)"),
      flag("--raw", "print a string without quotes, and each match on a line"),
      flag("--pointers", "print each match with its pointer"),
      ...layerFlags,
    ],
    load: async () => (await import("../commands/query.ts")).get,
  },
  {
    usage: "ls <dir> [pointer]",
    summary: "list the keys of a value",
    description: "list the keys of a value, without reading the files below them",
    example: "ls api /paths",
    flags: sourceFlags,
    load: async () => (await import("../commands/query.ts")).ls,
  },
  {
    usage: "explain <dir...>",
    operands: "<dir...> <path>",
    summary: "say which file and line give a value",
    description: "say which file and line give the value at a JSON Pointer, or each match of a JSONPath",
    example: "explain base production /db/port",
    flags: layerFlags,
    load: async () => (await import("../commands/query.ts")).explain,
  },
  {
    usage: "show <dir>",
    summary: "print a directory with chosen loaders",
    description: 'print a directory with the loaders that you choose; "show" may be left out',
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
    load: async () => (await import("../commands/show.ts")).show,
  },
  {
    usage: "diff <a> [b]",
    summary: "list the differences between two trees",
    description: "list the differences between two directories, archives or files",
    example: "diff api openapi.json",
    flags: [
      flag("--ignore-order", "do not count the order of keys"),
      flag("--by-identity", "compare each item of a list with the one that it continues, and not by index"),
      identityFlag,
      flag("--patch", 'print a JSON Patch that turns <a> into <b>, for "dirobj patch"'),
      flag("--rev <revision>", "read <a> as of this git revision; [b] defaults to <a> as it is today"),
      zipFlag,
      ...loadFlags,
    ],
    load: async () => (await import("../commands/diff.ts")).diff,
  },
  {
    usage: "check <dir...>",
    summary: "list every problem, for CI",
    description: "list every problem as file:line:column: message",
    example: "check config --schema schema.json",
    flags: [flag("--schema <file>", "validate against this JSON Schema"), ...layerFlags],
    load: async () => (await import("../commands/check.ts")).check,
  },
  {
    usage: "types <dir...>",
    summary: "print the TypeScript type of a value",
    description: "print the TypeScript type of a value",
    example: "types config -o config.d.ts",
    flags: [
      outputFlag,
      flag("--check [file]", "only say whether this file, or that of -o, is up to date"),
      ...layerFlags,
    ],
    load: async () => (await import("../commands/types.ts")).types,
  },
];

import { flag, outputFlag, waitFlag } from "../flags.ts";
import type { CommandSpec } from "./spec.ts";

export const UPKEEP: readonly CommandSpec[] = [
  {
    usage: "init <dir>",
    summary: "write the settings that a tree needs to load",
    description: "look at a tree, and write the .dirobj.json that lets all its data load",
    example: "init site --dry-run",
    flags: [flag("--dry-run", "say what it would decide, and change nothing")],
    load: async () => (await import("../commands/init.ts")).init,
  },
  {
    usage: "recover <dir>",
    summary: "finish or undo an interrupted write",
    description: "show how far an interrupted write got, and finish or undo it",
    example: "recover config --undo",
    flags: [
      flag("--finish", "make the rest of its changes").conflicts("undo"),
      flag("--undo", "take back the changes that it made"),
      flag("--dry-run", "only show the state"),
      waitFlag,
    ],
    load: async () => (await import("../commands/recover.ts")).recover,
  },
  {
    usage: "snapshot <dir>",
    summary: "print a tree's exact files as JSON",
    description: "print a tree's exact files, bytes and links as JSON",
    example: "snapshot site -o site.json",
    flags: [outputFlag],
    load: async () => (await import("../commands/snapshot.ts")).snapshot,
  },
  {
    usage: "restore <file> <dir>",
    summary: "write a snapshot as a tree",
    description: 'write a snapshot ("-" is standard input) as <dir>',
    example: "restore site.json site",
    flags: [],
    load: async () => (await import("../commands/snapshot.ts")).restore,
  },
  {
    usage: "complete [words...]",
    operands: "<shell>",
    summary: "print a script for shell completion",
    description: "print the script that completes commands and flags in bash, zsh, fish or powershell",
    example: "complete bash > ~/.local/share/bash-completion/completions/dirobj",
    flags: [],
    load: async () => (await import("../commands/complete.ts")).complete,
  },
];

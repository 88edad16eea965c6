import { editFlags, flag, FormatFlag } from "../flags.ts";
import type { CommandSpec } from "./spec.ts";

const emptyFlag = flag("--allow-empty", "do not fail if the path matches nothing");

export const CHANGING: readonly CommandSpec[] = [
  {
    usage: "set <dir> <path> <value>",
    summary: "change a value, or all that match",
    description: "change the value at a JSON Pointer, or each match of a JSONPath; <value> is JSON, or else a string",
    example: "set config /db/port 5433",
    flags: [
      flag("--string", "take the value as a string even if it is JSON"),
      flag("--json", "take the value as JSON even if it replaces a string").conflicts("string"),
      flag("--as-typed", "write the value with no quotes, as for a TOML date").conflicts(["string", "json"]),
      flag("--existing", "fail if the key does not exist"),
      flag("--comment <text>", "write this comment above the value"),
      emptyFlag,
      ...editFlags,
    ],
    load: async () => (await import("../commands/set.ts")).set,
  },
  {
    usage: "unset <dir> <path>",
    summary: "remove a value, or all that match",
    description: "remove the value at a JSON Pointer, or each match of a JSONPath",
    example: "unset config /db/password",
    flags: [emptyFlag, ...editFlags],
    load: async () => (await import("../commands/set.ts")).unset,
  },
  {
    usage: "mv <dir> <from> <to>",
    summary: "rename or move values",
    description:
      "rename or move values with their comments; <from> is a JSON Pointer or a JSONPath, and <to> a new name or a pointer",
    example: "mv config /db/host hostname",
    flags: [flag("--force", "replace a value that is already at <to>"), emptyFlag, ...editFlags],
    load: async () => (await import("../commands/mv.ts")).mv,
  },
  {
    usage: "patch <dir> <file>",
    summary: "apply a JSON Patch, merge patch or Overlay",
    description: 'apply a JSON Patch, a merge patch or an OpenAPI Overlay ("-" is standard input)',
    example: "patch api overlay.yaml --dry-run",
    flags: [
      flag("--type <type>", "the kind of patch (default: by its shape)").choices([
        "json-patch",
        "merge-patch",
        "overlay",
      ]),
      new FormatFlag("--from <format>", "the format of the patch (default: by its extension)"),
      ...editFlags,
    ],
    load: async () => (await import("../commands/patch.ts")).patch,
  },
];

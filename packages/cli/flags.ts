// The flags that several commands share.
import { InvalidArgumentError, Option } from "commander";

export function flag(names: string, description: string): Option {
  return new Option(names, description);
}

export function repeatable(names: string, description: string): Option {
  return flag(names, `${description} (repeatable)`).argParser((value, earlier: string[] = []) => [...earlier, value]);
}

/** A flag that takes a format. Its choices are loaded only for the command that runs, to keep the start quick. */
export class FormatFlag extends Option {
  async loadChoices(): Promise<void> {
    const { builtInFormats } = await import("@dirobj/directory-to-object/formats");
    const names = builtInFormats.map(({ extensions }) => extensions[0]!.slice(1));
    this.choices(names).argParser((name) => {
      const format = builtInFormats.find(({ extensions }) => extensions.includes(`.${name.toLowerCase()}`));
      if (!format) throw new InvalidArgumentError(`Allowed choices are ${names.join(", ")}.`);
      return format;
    });
  }
}

export const outputFlag: Option = flag("-o, --output <file>", "write to a file, atomically");
export const zipFlag: Option = flag("-Z, --from-zip", "read zip archives, whatever their names");

export const inPlaceFlag: Option = flag("--in-place", "overwrite files in place, which keeps their ACLs");
export const aliasFlag: Option = flag("--follow-aliases", "let a change to a YAML anchor change its aliases too");
export const identityFlag: Option = repeatable(
  "--identity <[glob=]field>",
  "the field that identifies an array's items, such as id",
);
export const volatileFlag: Option = repeatable(
  "--volatile <glob>",
  "values that change on every export, such as /version",
);
export const waitFlag: Option = flag("--wait <seconds>", "how long to wait for another writer (default: 30)")
  .argParser((text) => {
    if (!/^\d+(?:\.\d+)?$/.test(text)) throw new InvalidArgumentError("Give a number of seconds.");
    return Number(text);
  });

export const loadFlags: Option[] = [
  repeatable("--ignore <glob>", "skip these files and directories"),
  repeatable("--as <glob=format>", 'read these files in this format, as in "*.md=markdown"'),
  flag("--yaml-version <version>", "for YAML with no %YAML line; in 1.1, 0644 is octal and no is false")
    .choices(["1.1", "1.2"]),
  flag("--body-key <key>", "the key of the text below a Markdown file's front matter (default: body)"),
  flag("--strict", "treat skipped files and repeated keys as errors"),
  flag("--encoding <label>", "read files that are not Unicode in this encoding, such as windows-1252"),
  flag("--follow-links", "follow links that leave the directory"),
  repeatable("-t, --text <extension>", 'load files with this extension as text; "" means all files'),
  repeatable("-J, --jsonc <extension>", "load files with this extension as JSONC, which allows comments"),
  waitFlag,
];

export const sourceFlags: Option[] = [flag("--rev <revision>", "read as of this git revision"), zipFlag, ...loadFlags];

export const layerFlags: Option[] = [
  repeatable("--optional <dir>", "a layer that may be missing; it comes last, unless it is also an operand"),
  repeatable("--env <prefix>", "add environment variables as a last layer; with APP_, APP_DB__PORT sets /db/port"),
  flag("--env-skip-empty", "treat an empty variable as not set"),
  flag("--env-separator <text>", "the separator between the items of an array in a variable"),
  flag("--null-removes", "make a null in a later layer remove its key"),
  ...sourceFlags,
];

export const editFlags: Option[] = [
  flag("--dry-run", "show the diff and change nothing"),
  flag("--schema <file>", "refuse a value that breaks this JSON Schema"),
  inPlaceFlag,
  aliasFlag,
  identityFlag,
  ...loadFlags,
];

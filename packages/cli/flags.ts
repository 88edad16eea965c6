// The flags that several commands share.
import { InvalidArgumentError, Option } from "commander";

export function flag(names: string, description: string): Option {
  return new Option(names, description);
}

export function repeatable(names: string, description: string): Option {
  return flag(names, `${description} (repeatable)`).argParser((value, earlier: string[] = []) => [...earlier, value]);
}

/** Its choices come from the table of formats, which is imported only for a command that is named. */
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

export const inPlaceFlag: Option = flag("--in-place", "write over files, which keeps their ACLs");
export const aliasFlag: Option = flag("--follow-aliases", "let a change to a YAML anchor reach its users");
export const identityFlag: Option = repeatable(
  "--identity <[glob=]field>",
  "the field that tells an array's records apart",
);
export const volatileFlag: Option = repeatable(
  "--volatile <glob>",
  "values that change on every export, such as /version",
);
export const waitFlag: Option = flag("--wait <seconds>", "how long to wait for another store (default: 30)")
  .argParser((text) => {
    if (!/^\d+(?:\.\d+)?$/.test(text)) throw new InvalidArgumentError("Give a number of seconds.");
    return Number(text);
  });

export const loadFlags: Option[] = [
  repeatable("--ignore <glob>", "pass over these entries"),
  repeatable("--as <glob=format>", 'read these files in this format, as in "*.md=markdown"'),
  flag("--yaml-version <version>", "of YAML that names none; under 1.1, 0644 is octal and no is false")
    .choices(["1.1", "1.2"]),
  flag("--body-key <key>", "the key of the text below a Markdown file's front matter (default: body)"),
  flag("--strict", "make errors of skipped files and repeated keys"),
  flag("--encoding <label>", "read files that are not Unicode in this encoding, such as windows-1252"),
  flag("--follow-links", "follow links that leave the directory"),
  repeatable("-t, --text <extension>", 'load such files as text; "" means all'),
  repeatable("-J, --jsonc <extension>", "load such files as JSONC, as tsconfig.json needs"),
  waitFlag,
];

export const sourceFlags: Option[] = [flag("--rev <revision>", "read as of this git revision"), zipFlag, ...loadFlags];

export const layerFlags: Option[] = [
  repeatable("--optional <dir>", "a layer that may be missing; last, unless it is listed"),
  repeatable("--env <prefix>", "a last layer of the environment's variables, as in APP_DB__PORT for APP_"),
  flag("--env-skip-empty", "take an empty variable for one that is not set"),
  flag("--env-separator <text>", "let a variable give an array as items with this between them"),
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

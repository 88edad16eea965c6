// The flags that several commands share.
import { InvalidArgumentError, Option } from "commander";
import { FORMAT_NAMES, formatOfFile } from "./io/format_names.ts";

export function flag(names: string, description: string): Option {
  return new Option(names, description);
}

export function repeatable(names: string, description: string): Option {
  return flag(names, `${description} (repeatable)`).argParser((value, earlier: string[] = []) => [...earlier, value]);
}

export function formatFlag(names: string, description: string): Option {
  return flag(names, description).choices(FORMAT_NAMES).argParser((name) => {
    const format = formatOfFile(`.${name}`);
    if (!format) throw new InvalidArgumentError(`Allowed choices are ${FORMAT_NAMES.join(", ")}.`);
    return format;
  });
}

export const outputFlag: Option = flag("-o, --output <file>", "write to a file, atomically");
export const zipFlag: Option = flag("-Z, --from-zip", "read zip archives, whatever their names");

export const loadFlags: Option[] = [
  repeatable("--ignore <glob>", "pass over these entries"),
  flag("--strict", "make errors of skipped files and repeated keys"),
  flag("--encoding <label>", "read files that are not Unicode in this encoding, such as windows-1252"),
  flag("--follow-links", "follow links that leave the directory"),
  repeatable("-t, --text <extension>", 'load such files as text; "" means all'),
  repeatable("-J, --jsonc <extension>", "load such files as JSONC, as tsconfig.json needs"),
];

export const sourceFlags: Option[] = [flag("--rev <revision>", "read as of this git revision"), zipFlag, ...loadFlags];

export const layerFlags: Option[] = [
  repeatable("--optional <dir>", "a layer that may be missing; last, unless it is listed"),
  ...sourceFlags,
];

export const editFlags: Option[] = [
  flag("--dry-run", "show the diff and change nothing"),
  flag("--schema <file>", "refuse a value that breaks this JSON Schema"),
  ...loadFlags,
];

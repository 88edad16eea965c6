// Which format the flags and a file's name stand for.
import type { Format } from "@dirobj/directory-to-object";
import { formatOfFile, knownFiles, type Settings } from "@dirobj/directory-to-object/formats";
import { Failure, WRONG_USE } from "../failure.ts";

export interface FormatFlags {
  as?: string[];
  yamlVersion?: "1.1" | "1.2";
  bodyKey?: string;
}

export function settingsOf({ as = [], yamlVersion, bodyKey }: FormatFlags): Settings {
  const rules = as.map((rule) => {
    const [, glob, name] = /^(.+)=([^=]+)$/s.exec(rule) ?? [];
    if (!name) throw new Failure(`--as ${rule}: give a glob and a format, as in "*.md=markdown"`, WRONG_USE);
    return [glob, name.toLowerCase()];
  });
  return { formats: Object.fromEntries(rules), yamlVersion, bodyKey };
}

/** The format of a file that is named on the command line. `from` is the value of `--from`. */
export function formatOfDocument(path: string, flags: FormatFlags = {}, from?: Format): Format | undefined {
  const settings = settingsOf(flags);
  if (from) return formatOfFile(`-${from.extensions[0]}`, { ...settings, formats: {} });
  return formatOfFile(path, { ...settings, formats: { ...knownFiles, ...settings.formats } });
}

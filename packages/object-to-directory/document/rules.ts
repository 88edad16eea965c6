// The settings of a split: what the directory has recorded, under what the caller gives.
import { formatOfFile, knownFiles, type Settings, withSettings } from "@dirobj/directory-to-object/formats";
import {
  DATA_EXTENSIONS,
  hasExtension,
  invalidArgument,
  mergeOptions,
  sameData,
} from "@dirobj/directory-to-object/internal";
import { formatOfName } from "../formats/by_name.ts";
import { withWriting } from "../formats/table.ts";
import { dialectOf } from "./dialect.ts";
import type { SplitOptions } from "./options.ts";
import { withPreset } from "./presets.ts";

const DEEPEST = 1000;
export const ATTRIBUTES = ".gitattributes";
const UNION = ".dirobj merge=union";

function formatFor(name: string, recorded: string | undefined, { format }: SplitOptions): string {
  const named = typeof format === "string"
    ? formatOfName(format.toLowerCase().replace(/^\./, ""))
    : format ?? formatOfFile(name) ??
      (recorded === undefined ? formatOfFile(name, { formats: knownFiles }) : undefined);
  const before = recorded === undefined ? undefined : formatOfName(recorded);
  // A `.json` with comments was once said to be JSONC.
  const isStricter = named && !named.hasComments && withWriting(named)?.paste === before?.paste;
  if (!format && recorded !== undefined && (!named || isStricter)) return recorded;
  const extension = named?.extensions.find((each) => hasExtension(name, each)) ??
    named?.extensions.find((each) => each === `.${recorded}`) ?? named?.extensions[0];
  return extension?.slice(1) ?? "unknown";
}

/** `ignore` is the glob of the document, if that lies in the directory. */
export function resolveSettings(
  old: Settings,
  name: string,
  options: SplitOptions & { readonly pairedFile?: string },
  ignore: string | undefined,
): Settings {
  const { depth, split, extract, identity, volatile, yamlVersion } = withPreset(options, old);
  const document = mergeOptions(old.document, {
    format: formatFor(name, old.document?.format, options),
    file: options.pairedFile,
    depth: depth && Math.min(depth, DEEPEST),
    split: split === undefined ? undefined : [split].flat(),
    extract,
  });
  const extensions = Object.values(document.extract ?? {});
  if (!dialectOf({ document }, options.format, name).strings && extensions.length > 0) {
    throw invalidArgument("extract", "left out, as only JSON and YAML documents can have files of code");
  }
  if (extensions.some((each) => [".json", ...DATA_EXTENSIONS].includes(each.toLowerCase()))) {
    throw invalidArgument("extract", 'an extension that is not that of data, such as ".js" or ".txt"');
  }
  // Without its extraction, a rule would take every file that has the extension.
  const obsolete = Object.values(old.document?.extract ?? {}).filter((each) => !extensions.includes(each));
  const { formats: oldFormats = {}, ...others } = old;
  const formats = Object.fromEntries([
    ...Object.entries(oldFormats).filter(([glob]) => !obsolete.includes(glob.slice(1))),
    ...extensions.map((each) => [`*${each}`, "text"]),
  ]);
  const settings = mergeOptions<Settings>(Object.keys(formats).length > 0 || obsolete.length === 0 ? old : others, {
    formats: Object.keys(formats).length > 0 ? formats : undefined,
    ignore: ignore === undefined ? undefined : [...new Set([...old.ignore ?? [], ignore])],
    yamlVersion,
    identity,
    volatile: volatile === undefined ? undefined : [volatile].flat(),
    document,
  });
  // It refuses what a load could not read again.
  withSettings({}, settings);
  return JSON.parse(JSON.stringify(settings));
}

/** The globs of `extract` and `volatile` that were recorded, and that the caller's have replaced. */
export function droppedGlobs(old: Settings, next: Settings): string[] {
  const globsOf = (
    { document, volatile = [] }: Settings,
  ): string[] => [...Object.keys(document?.extract ?? {}), ...volatile];
  return globsOf(old).filter((glob) => !globsOf(next).includes(glob));
}

export function sameLayoutRules(old: Settings, next: Settings): boolean {
  return sameData({ ...old.document, file: "" }, { ...next.document, file: "" });
}

/**
 * The text of a `.gitattributes` under which git merges two branches' lines of `.dirobj` with no conflict.
 *
 * @example
 * ```ts
 * import { withUnionMerge } from "@dirobj/object-to-directory/document";
 * import assert from "node:assert/strict";
 *
 * assert.equal(withUnionMerge("* text"), "* text\n.dirobj merge=union\n");
 * ```
 */
export function withUnionMerge(attributes = ""): string {
  return /^\.dirobj\s.*\bmerge\b/m.test(attributes) ? attributes : withLine(attributes, UNION);
}

function withLine(text: string, line: string): string {
  if (text.split(/\r?\n/).includes(line)) return text;
  const lineEnd = text.includes("\r\n") ? "\r\n" : "\n";
  return text + (text === "" || text.endsWith("\n") ? "" : lineEnd) + line + lineEnd;
}

/** The text of a `.gitattributes` under which git leaves the line ends of these files alone. */
export function withExactFiles(attributes: string, paths: readonly string[]): string {
  return paths.reduce((text, path) => withLine(text, `/${path.replace(/[\s*[\\]/g, "?")} -text`), attributes);
}

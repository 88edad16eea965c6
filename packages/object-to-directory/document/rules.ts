// Works out the settings of a split: the recorded settings, overridden by the caller's options.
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
  // Keep the recorded format if the name gives a stricter one, as for a `.json` file that was split as JSONC.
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
    throw invalidArgument("extract", 'an extension that no data format has, such as ".js" or ".txt"');
  }
  // Drop the `formats` rule of an extension that is not extracted any more. It would load every such file as a part.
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
  // Throws for settings that a later load would refuse.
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
 * Adds the line `.dirobj merge=union` to the text of a `.gitattributes` file, so that git merges `.dirobj` files
 * without conflicts. A text that already has a merge rule for `.dirobj` is returned unchanged.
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

/** Adds lines to the text of a `.gitattributes` file that stop git from converting the line ends of these files. */
export function withExactFiles(attributes: string, paths: readonly string[]): string {
  return paths.reduce((text, path) => withLine(text, `/${path.replace(/[\s*[\\]/g, "?")} -text`), attributes);
}

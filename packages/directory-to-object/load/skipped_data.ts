// Warns a caller who chose no loaders that data files were skipped, and names the options that would load them.
import { DATA_EXTENSIONS } from "../layout/extensions.ts";
import { stripLastExtension } from "../layout/names.ts";
import { compareNatural } from "../layout/order.ts";
import { globOf } from "../paths/globs.ts";
import type { Entry } from "../walk/entry.ts";
import type { Observer, Run, Scope } from "../walk/scope.ts";

export const FORMATS_ENTRY = '"@dirobj/directory-to-object/formats"';

/** The formats that load only if a `formats` rule names them, by extension. */
const NEED_A_RULE: ReadonlyMap<string, string> = new Map([
  [".md", "markdown"],
  [".markdown", "markdown"],
  [".mdx", "markdown"],
  [".geojson", "json"],
  [".ipynb", "json"],
  [".ini", "ini"],
  [".properties", "properties"],
]);

const MOST_RULES = 5;
const ABOUT_THE_PROJECT =
  /^(?:readme|licen[cs]e|copying|notice|authors|changelog|contributing|code_of_conduct|codeowners|cname)(?:[.-]|$)/i;
/** Such as `Makefile` and `TODO.md`. */
const NAMED_BY_CUSTOM = /^[A-Z][a-z]+file$|^[A-Z_]+\.md$/;
const PICTURE = /\.(?:png|jpe?g|gif|svg|webp|avif|ico|bmp)$/i;

const extensionOf = ({ name }: Entry): string => name.slice(stripLastExtension(name).length).toLowerCase();

/** With `hasUnreadSettings`, any file may be data, because a rule in the unread `.dirobj.json` may name it. */
function looksLikeData(file: Entry, hasUnreadSettings: boolean): boolean {
  const extension = extensionOf(file);
  if (DATA_EXTENSIONS.includes(extension)) return true;
  if ([ABOUT_THE_PROJECT, NAMED_BY_CUSTOM, PICTURE].some((pattern) => pattern.test(file.name))) return false;
  // A split's own settings say which files are its parts.
  if (file.parent!.configuration?.documentFormat !== undefined) return false;
  return hasUnreadSettings || extension === "" || NEED_A_RULE.has(extension);
}

/** What a caller must pass for these files to load. */
function optionsFor(files: readonly Entry[], { filesFound }: Run, hasUnreadSettings: boolean): string {
  const unknown = hasUnreadSettings ? [] : files.filter((file) => !DATA_EXTENSIONS.includes(extensionOf(file)));
  // Mounted secrets look like this. Suggest a loader, because a `formats` rule would affect the other layers too.
  if (filesFound === 0 && unknown.length === files.length && unknown.every((file) => extensionOf(file) === "")) {
    return 'loaders: [Loaders.textFile({ extension: "" })] for this directory';
  }
  const rules = new Set(unknown.map((file) => {
    const format = NEED_A_RULE.get(extensionOf(file));
    return format
      ? `"*${extensionOf(file)}": "${format}"`
      : `${JSON.stringify(globOf(file.relativePath.slice(1)))}: "text"`;
  }));
  const overrides = rules.size > 0 ? `{}, { formats: { ${[...rules].slice(0, MOST_RULES).join(", ")} } }` : "";
  return `withSettings(${overrides}), from ${FORMATS_ENTRY}`;
}

/** The paths already warned of. A watch lists a directory many times, but warns of each file once. */
const told = new WeakMap<Observer, Set<string>>();

export function warnOfSkippedData(scope: Scope, readsSettings: boolean): void {
  const { options: { onSkip, strict, ignore = [] }, run: { skipped, filesFound, hasSettings, mode } } = scope;
  if (onSkip || strict || (ignore.length > 0 && filesFound > 0)) return;
  const known = mode.observer && (told.get(mode.observer) ?? told.set(mode.observer, new Set()).get(mode.observer)!);
  const hasUnreadSettings = hasSettings && !readsSettings;
  const files = skipped.filter((file) => looksLikeData(file, hasUnreadSettings) && !known?.has(file.path))
    .sort((a, b) => compareNatural(a.path, b.path));
  if (files.length === 0) return;
  for (const { path } of files) known?.add(path);
  const what = files.length === 1
    ? "this file was skipped; to load it"
    : `${files.length} data files, such as this one, were skipped; to load them`;
  scope.warn("NO_LOADER", { path: files[0]!.path }, `${what}, pass ${optionsFor(files, scope.run, hasUnreadSettings)}`);
}

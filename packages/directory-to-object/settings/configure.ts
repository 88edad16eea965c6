// From settings to the loaders of a load. As with `.gitattributes`, an inner file wins over those above it.
import { builtInFormats } from "../formats/table.ts";
import { compileExtraction } from "../layout/extraction.ts";
import { stripExtension, stripLastExtension } from "../layout/names.ts";
import { compileIgnore, type PathTest } from "../paths/globs.ts";
import type { Configuration, SettingsFile } from "../walk/configuration.ts";
import type { Entry } from "../walk/entry.ts";
import { bytesLoader, newFormatLoader, textLoader } from "../walk/file_loaders.ts";
import type { Loader } from "../walk/loader.ts";
import { mergeOptions } from "../walk/scope.ts";
import { formatNamed } from "./format_names.ts";
import { parseSettings, type Settings } from "./settings.ts";

/** The settings of one file, or those of the caller. */
interface Level extends Pick<SettingsFile, "localPath"> {
  readonly settings: Settings;
}

/** These directories hold credentials and hooks, so a tree's settings can never make them load. */
const NEVER_REVEALED = /\/\.(?:git|hg|svn|jj)[. ]*$/i;

/** The hidden entries whose dots a glob spells out: `.github` for `.github/*.yml`. */
function hiddenEntriesOf(glob: string): string[] {
  const parts = glob.replace(/^\.\//, "/").split("/");
  const root = parts.length > 1 && !/^(?:\*\*)?$/.test(parts[0]!) ? "/" : "";
  return parts.flatMap((part, at) => part.startsWith(".") ? root + parts.slice(0, at + 1).join("/") : []);
}

/** Each level's globs start at that level's own directory. `undefined` if there are no globs. */
function matchAny(
  levels: readonly Level[],
  globsOf: (settings: Settings) => readonly string[] | undefined,
): PathTest | undefined {
  const tests = levels.flatMap(({ settings, localPath }) => {
    const matches = compileIgnore(globsOf(settings));
    return matches ? (path: string) => matches(localPath(path)!) : [];
  });
  return tests.length > 0 ? (path) => tests.some((test) => test(path)) : undefined;
}

/**
 * The loader for one `formats` rule. A hidden file such as `.env.production` keeps its whole name as its key, unless
 * the name ends in one of the format's extensions.
 */
function ruleLoader(glob: string, name: string, level: Level, merged: Settings): Loader {
  const format = formatNamed(name, merged);
  const base = format ? newFormatLoader(format) : name === "bytes" ? bytesLoader : textLoader;
  const matches = compileIgnore(glob)!;
  const isExtracted = compileExtraction(glob, level.settings.document);
  function takes(entry: Entry): boolean {
    const path = level.localPath(entry.relativePath)!;
    return matches(path) && (!isExtracted || isExtracted(path, entry.parent?.contents ?? {}));
  }
  const computeStem = (entry: Entry): string =>
    stripExtension(entry.name, base.parts.defaultExtensions!) ??
      (entry.name.startsWith(".") ? entry.name : stripLastExtension(entry.name));
  return base.when(takes).with({ computeStem, extensions: [] });
}

function keepingExtension(loader: Loader, keeps: PathTest): Loader {
  const computeStem = (entry: Entry): string | undefined =>
    entry.type === "file" && keeps(entry.relativePath) ? entry.name : loader.stemOf(entry);
  return loader.with({ computeStem, extensions: [] });
}

/** A built-in format's loader, under settings such as `yamlVersion`. */
function tune(loader: Loader, settings: Settings): Loader {
  const { format } = loader.parts;
  const own = typeof format === "object" && builtInFormats.includes(format) &&
    formatNamed(format.extensions[0]!.slice(1), settings);
  return own ? newFormatLoader(own) : loader;
}

/** The caller's `own` loaders are asked first, then the rules, and then the `usual` ones, which go by extension. */
export function newConfiguration(
  own: readonly Loader[],
  usual: readonly Loader[],
  overrides: Settings,
  files: readonly Level[] = [],
): Configuration {
  const levels: Level[] = [...files, { settings: overrides, localPath: (path) => path }];
  const ownIdentities = overrides.identity ? levels.slice(-1) : levels;
  const merged = levels.reduce<Settings>((outer, { settings }) => mergeOptions(outer, settings), {});
  const rules = levels.flatMap((level) =>
    Object.entries(level.settings.formats ?? {}).map(([glob, name]) => ruleLoader(glob, name, level, merged))
  );
  const loaders = [...own, ...rules.reverse(), ...usual.map((loader) => tune(loader, merged))];
  const keeps = matchAny(levels, ({ keepExtension }) => keepExtension);
  const reveals = matchAny(levels, ({ formats = {} }) => Object.keys(formats).flatMap(hiddenEntriesOf));
  return {
    loaders: keeps ? loaders.map((loader) => keepingExtension(loader, keeps)) : loaders,
    encoding: merged.encoding,
    documentFormat: merged.document?.format,
    startsDocument: files.at(-1)?.settings.document !== undefined,
    identities: ownIdentities.flatMap(({ settings: { identity }, localPath }) =>
      identity ? { identity, localPath } : []
    )
      .reverse(),
    ignores: matchAny(levels, ({ ignore }) => ignore) ?? (() => false),
    reveals: (path) => reveals !== undefined && !NEVER_REVEALED.test(path) && reveals(path),
    loaderByExtension(name) {
      const format = builtInFormats.find(({ extensions }) => stripExtension(name, extensions) !== undefined);
      return format && tune(newFormatLoader(format), merged);
    },
    within({ text, path, localPath }) {
      const settings = parseSettings(text, path);
      // A split takes nothing from above, as it must load to the value that it joins to wherever it is put.
      return newConfiguration(own, usual, overrides, [...settings.document ? [] : files, { settings, localPath }]);
    },
  };
}

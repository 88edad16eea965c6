// From settings to the loaders and options of a load.
import { builtInFormats } from "../formats/table.ts";
import { stripExtension, stripLastExtension } from "../layout/names.ts";
import type { Configure } from "../load/root.ts";
import { compileIgnore, type PathTest } from "../paths/globs.ts";
import type { Entry } from "../walk/entry.ts";
import { bytesLoader, newFormatLoader, textLoader } from "../walk/file_loaders.ts";
import type { Loader } from "../walk/loader.ts";
import { mergeOptions } from "../walk/scope.ts";
import { formatNamed } from "./format_names.ts";
import { parseSettings, type Settings } from "./settings.ts";

/** They hold credentials and code that runs, and a tree has no say over them. */
const NEVER_REVEALED = /\/\.(?:git|hg|svn|jj)[. ]*$/i;

/** A glob lets in each hidden entry whose dot it spells out, as `.env*` and `.github/*.yml` do. */
function revealedBy(globs: readonly string[]): PathTest | undefined {
  const matches = compileIgnore(globs.flatMap((glob) => {
    const parts = glob.replace(/^\.\//, "/").split("/");
    const root = parts.length > 1 && !/^(?:\*\*)?$/.test(parts[0]!) ? "/" : "";
    return parts.flatMap((part, at) => part.startsWith(".") ? root + parts.slice(0, at + 1).join("/") : []);
  }));
  return matches && ((path) => !NEVER_REVEALED.test(path) && matches(path));
}

/** All that follows a hidden name's dot is its name, as in `.env.production`, unless that ends as the format does. */
function ruleLoader(glob: string, name: string, settings: Settings): Loader {
  const format = formatNamed(name, settings);
  const base = format ? newFormatLoader(format) : name === "bytes" ? bytesLoader : textLoader;
  const matches = compileIgnore(glob)!;
  const stem = (entry: Entry): string =>
    stripExtension(entry.name, base.parts.defaultExtensions!) ??
      (entry.name.startsWith(".") ? entry.name : stripLastExtension(entry.name));
  return base.when((entry) => matches(entry.relativePath)).with({ computeStem: stem, extensions: [] });
}

function keepingExtension(loader: Loader, keeps: PathTest): Loader {
  const computeStem = (entry: Entry): string | undefined =>
    entry.type === "file" && keeps(entry.relativePath) ? entry.name : loader.stemOf(entry);
  return loader.with({ computeStem, extensions: [] });
}

function combine(file: Settings, caller: Settings): Settings {
  const formats = Object.entries(file.formats ?? {}).filter(([glob]) => !Object.hasOwn(caller.formats ?? {}, glob));
  return {
    ...mergeOptions(file, caller),
    formats: Object.fromEntries([...formats, ...Object.entries(caller.formats ?? {})]),
    ignore: [...file.ignore ?? [], ...caller.ignore ?? []],
    keepExtension: [...file.keepExtension ?? [], ...caller.keepExtension ?? []],
  };
}

/** The caller's own loaders come first, then the rules, and then those of `usual`, which only go by extension. */
export function newConfigure(overrides: Settings, usual: ReadonlySet<Loader>): Configure {
  return ({ text, path }, given, options) => {
    const settings = combine(text === undefined ? {} : parseSettings(text, path), overrides);
    const rules = Object.entries(settings.formats!).reverse().map(([glob, name]) => ruleLoader(glob, name, settings));
    const tuned = given.filter((loader) => usual.has(loader)).map((loader) => {
      const { format } = loader.parts;
      const own = typeof format === "object" && builtInFormats.includes(format) &&
        formatNamed(format.extensions[0]!.slice(1), settings);
      return own ? newFormatLoader(own) : loader;
    });
    const loaders = [...given.filter((loader) => !usual.has(loader)), ...rules, ...tuned];
    const keeps = compileIgnore(settings.keepExtension);
    const { encoding, identity } = settings;
    return {
      loaders: keeps ? loaders.map((loader) => keepingExtension(loader, keeps)) : loaders,
      options: {
        ...mergeOptions({ encoding, identity } as typeof options, options),
        ignore: [...[options.ignore ?? []].flat(), ...settings.ignore!],
      },
      isDocument: settings.document !== undefined,
      reveals: revealedBy(Object.keys(settings.formats!)),
    };
  };
}

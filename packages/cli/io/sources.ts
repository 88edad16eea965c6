// Turns flags and operands into the sources and the options of a load.
import {
  type AnyLayer,
  type BuiltInReader,
  type Layer,
  Loaders,
  type LoadOptions,
  type WaitOptions,
} from "@dirobj/directory-to-object";
import { allLoaders, formatOfFile, withSettings } from "@dirobj/directory-to-object/formats";
import { jsoncLoader } from "@dirobj/directory-to-object/jsonc";
import { globOf } from "@dirobj/directory-to-object/utility";
import { realpathSync, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, sep } from "node:path";
import process from "node:process";
import { Failure, WRONG_USE } from "../failure.ts";
import { type FormatFlags, formatOfDocument, settingsOf } from "./formats.ts";
import { onProgress, onWarning, tell } from "./terminal.ts";

export interface WaitFlags {
  wait?: number;
}

export interface LoadFlags extends WaitFlags, FormatFlags {
  ignore?: string[];
  strict?: boolean;
  encoding?: string;
  followLinks?: boolean;
  text?: string[];
  jsonc?: string[];
}

export interface SourceFlags extends LoadFlags {
  rev?: string | undefined;
  fromZip?: boolean;
  optional?: string[];
  env?: string[];
  envSkipEmpty?: boolean;
  envSeparator?: string;
  nullRemoves?: boolean;
}

export function waitOptions({ wait }: WaitFlags): WaitOptions {
  return { waitMs: wait === undefined ? undefined : wait * 1000, onWait: (message) => tell(message) };
}

/** `alsoIgnore` holds globs besides those of the flags. */
export function loadOptions(flags: LoadFlags, alsoIgnore: readonly string[] = []): LoadOptions {
  const { ignore = [], strict, encoding, followLinks, text = [], jsonc = [] } = flags;
  const own = [
    ...text.map((extension) => Loaders.textFile({ extension })),
    ...jsonc.map((extension) => jsoncLoader({ extension })),
  ];
  return withSettings<LoadOptions>(
    {
      // Leave `loaders` unset if possible, because only then does a load warn of the data files that it skips.
      loaders: own.length > 0 ? [...own, ...allLoaders] : undefined,
      bigIntegers: "bigint",
      ignore: [...ignore, ...alsoIgnore],
      strict,
      encoding,
      includeSymlinks: followLinks,
      onWarning,
      onProgress,
      ...waitOptions(flags),
    },
    settingsOf(flags),
    { above: true },
  );
}

/** The real path, even of a file that does not exist yet. */
function realPathOf(path: string): string {
  if (kindAt(path) === "file" || kindAt(path) === "directory") return realpathSync(path);
  return dirname(path) === path ? path : join(realPathOf(dirname(path)), basename(path));
}

/** The globs that make a load of these directories ignore `file`. Empty if the file is outside them. */
export function globsOf(file: string, directories: readonly string[]): string[] {
  const pairs = directories.flatMap((directory) => [[directory, file], [realPathOf(directory), realPathOf(file)]]);
  const paths = pairs.map(([directory, path]) => relative(directory!, path!).replaceAll(sep, "/"));
  return paths.filter((path) => !/^(?:\.\.(?:\/|$)|$)/.test(path) && !isAbsolute(path)).map(globOf);
}

/** What is at `path`, links followed. */
export function kindAt(path: string): "directory" | "file" | "stream" | undefined {
  try {
    const status = statSync(path);
    return status.isDirectory() ? "directory" : status.isFile() ? "file" : "stream";
  } catch {
    return undefined;
  }
}

/**
 * The mode for a new file with data from these paths, so that it is no more readable than they are. `undefined` if
 * everybody may read them all.
 */
export function modeForCopyOf(paths: readonly string[]): number | undefined {
  let mode = 0o666;
  for (
    const status of paths.flatMap((path) =>
      kindAt(path) === "stream" ? [] : statSync(path, { throwIfNoEntry: false }) ?? []
    )
  ) {
    if ((status.mode & 0o044) !== 0o044) {
      mode &= status.gid === process.getgid?.() ? status.mode & 0o060 | 0o600 : 0o600;
    }
  }
  return mode === 0o666 ? undefined : mode;
}

/** The kind of archive that `path` names or runs through, as `site.zip/config` does. */
export function archiveAt(path: string): "zip" | "tar" | undefined {
  const kind = kindAt(path);
  if (kind === undefined) return dirname(path) === path ? undefined : archiveAt(dirname(path));
  if (kind !== "file") return undefined;
  return /\.zip$/i.test(path) ? "zip" : /\.(?:tar|tgz|tar\.gz)$/i.test(path) ? "tar" : undefined;
}

export async function readerFor(path: string, { rev, fromZip }: SourceFlags): Promise<BuiltInReader | undefined> {
  const archive = fromZip && kindAt(path) !== "directory" ? "zip" : archiveAt(path);
  if (rev === undefined && !archive) return undefined;
  if (rev !== undefined && archive) throw new Failure(`${path}: --rev cannot read an archive`, WRONG_USE);
  const { newGitReader, newTarReader, newZipReader } = await import("@dirobj/directory-to-object/readers");
  return rev !== undefined ? newGitReader(rev) : archive === "zip" ? newZipReader() : newTarReader();
}

/** Whether the path names one document, and not a directory or an archive. */
export function isDocument(path: string, flags: SourceFlags): boolean {
  const kind = kindAt(path);
  if (kind === "file") return !archiveAt(path) && !flags.fromZip;
  return kind === undefined && flags.rev !== undefined && formatOfDocument(path, flags) !== undefined;
}

function toLayers(paths: readonly string[], flags: SourceFlags): Promise<Layer[]> {
  const { optional = [] } = flags;
  return Promise.all(
    [...paths, ...optional.filter((path) => !paths.includes(path))].map(async (directory, index) => ({
      directory,
      optional: optional.includes(directory),
      nullRemoves: index > 0 && flags.nullRemoves,
      fileSystemReader: await readerFor(directory, flags),
    })),
  );
}

/** Even one directory becomes a layer, so that each path in a message starts with that directory and can be opened. */
export async function sourcesOf(paths: readonly string[], flags: SourceFlags): Promise<AnyLayer[]> {
  const layers = (await toLayers(paths, flags)).map(({ directory, ...layer }) =>
    isDocument(String(directory), flags) ? { ...layer, file: directory } : { ...layer, directory }
  );
  const { env: prefixes = [], envSkipEmpty: emptyIsUnset, envSeparator: listSeparator } = flags;
  return [...layers, ...prefixes.map((env) => ({ env, emptyIsUnset, listSeparator }))];
}

/** The options of a load. A file that is named as an operand also loads by a known extension such as `.ipynb`. */
export function sourceOptions(
  paths: readonly string[],
  flags: SourceFlags,
  alsoIgnore?: readonly string[],
): LoadOptions {
  const rules = paths.filter((path) => isDocument(path, flags) && !formatOfFile(path)).flatMap((path) => {
    const extension = formatOfDocument(path)?.extensions[0];
    return extension ? `${globOf(basename(path))}=${extension.slice(1)}` : [];
  });
  return loadOptions({ ...flags, as: [...rules, ...flags.as ?? []] }, alsoIgnore);
}

// From flags and arguments to what a load needs.
import { type BuiltInReader, type Layer, Loaders, type LoadOptions } from "@dirobj/directory-to-object";
import { allLoaders } from "@dirobj/directory-to-object/formats";
import { jsoncLoader } from "@dirobj/directory-to-object/jsonc";
import { statSync } from "node:fs";
import { dirname, isAbsolute, relative, sep } from "node:path";
import { Failure, WRONG_USE } from "../failure.ts";
import { formatOfFile } from "./format_names.ts";
import { onProgress, onWarning } from "./terminal.ts";

export interface LoadFlags {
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
}

/** `alsoIgnore` holds globs besides those of the flags. */
export function loadOptions(flags: LoadFlags, alsoIgnore: readonly string[] = []): LoadOptions {
  const { ignore = [], strict, encoding, followLinks, text = [], jsonc = [] } = flags;
  return {
    loaders: [
      ...text.map((extension) => Loaders.textFile({ extension })),
      ...jsonc.map((extension) => jsoncLoader({ extension })),
      ...allLoaders,
    ],
    bigIntegers: "bigint",
    ignore: [...ignore, ...alsoIgnore],
    strict,
    encoding,
    includeSymlinks: followLinks,
    onWarning,
    onProgress,
  };
}

/** The validator is imported only for a command that was given a schema. */
export async function schemaAt(path: string | undefined): Promise<LoadOptions["schema"]> {
  return path === undefined ? undefined : await (await import("./json_schema.ts")).readSchema(path);
}

/** The globs of a document where it lies inside one of the directories, of whose value it is no part. */
export function globsOf(file: string, directories: readonly string[]): string[] {
  const paths = directories.map((directory) => relative(directory, file).replaceAll(sep, "/"));
  return paths.filter((path) => !/^(?:\.\.(?:\/|$)|$)/.test(path) && !isAbsolute(path)).map((path) =>
    `/${path.replace(/[^\w/.\x80-\uffff-]/g, "\\$&")}`
  );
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

/** Always layers, so that every path in a message starts with its directory and an editor can open it. */
export function layersOf(directories: readonly string[], flags: SourceFlags): Promise<Layer[]> {
  const { optional = [] } = flags;
  const document = directories.find((path) => kindAt(path) === "file" && formatOfFile(path) && !flags.fromZip);
  if (document) throw new Failure(`${document}: is a file, not a directory; "dirobj unpack" makes one of it`);
  return Promise.all(
    [...directories, ...optional.filter((path) => !directories.includes(path))].map(async (directory) => ({
      directory,
      optional: optional.includes(directory),
      fileSystemReader: await readerFor(directory, flags),
    })),
  );
}

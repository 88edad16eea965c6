import type { BuiltInReader, FluentLoader } from "@dirobj/directory-to-object";
import { newFileSystemReader } from "@dirobj/directory-to-object/factories";
import { allLoaders, hasComments } from "@dirobj/directory-to-object/formats";
import { newMemoryReader } from "@dirobj/directory-to-object/readers";
import { makeFluent } from "@dirobj/directory-to-object/utility";
import { createReadStream } from "node:fs";
import process from "node:process";
import { buffer } from "node:stream/consumers";
import { Failure, WRONG_USE } from "../failure.ts";
import { type FormatName, formatOfFile } from "./format_names.ts";
import { kindAt, loadOptions, readerFor, type SourceFlags } from "./sources.ts";

function loaderOf(format: FormatName): FluentLoader<unknown> {
  const entry = { name: `file.${format}`, type: "file", url: new URL("file:///"), relativePath: "" } as const;
  return makeFluent(allLoaders.find((loader) => loader.canLoadValue(entry))!);
}

/** A file, or what standard input or a pipe gave, as a place that a reader can read again. */
export async function openFile(
  path: string,
  flags: SourceFlags,
): Promise<{ name: string; reader: BuiltInReader; isStream: boolean }> {
  if (path !== "-" && kindAt(path) !== "stream") {
    return { name: path, reader: await readerFor(path, flags) ?? newFileSystemReader(), isStream: false };
  }
  const bytes = await buffer(path === "-" ? process.stdin : createReadStream(path));
  return { name: "<stdin>", reader: newMemoryReader({ "<stdin>": bytes }), isStream: true };
}

export interface Document {
  readonly value: unknown;
  readonly hasComments: boolean;
}

/** A stream has no extension. It is JSON if it opens with a bracket, and else YAML. */
export async function readDocument(path: string, flags: SourceFlags & { from?: FormatName }): Promise<Document> {
  if (kindAt(path) === "directory") {
    throw new Failure(`${path}: is a directory, where a document was expected`, WRONG_USE);
  }
  const { name, reader, isStream } = await openFile(path, flags);
  const named = flags.from ?? formatOfFile(path);
  if (!named && !isStream) throw new Failure(`${path}: its extension names no format that dirobj reads`, WRONG_USE);
  // JSON has no comments to look for, and may be too large to decode twice for nothing.
  const text = named === "json" ? "" : await reader.readTextFromFile(name, { encoding: flags.encoding });
  const format = named ?? (/^\s*[[{]/.test(text) ? "json" : "yaml");
  const value = await loaderOf(format).loadFile(name, { ...loadOptions(flags), fileSystemReader: reader });
  return {
    value,
    get hasComments() {
      return hasComments(`.${format}`, text);
    },
  };
}

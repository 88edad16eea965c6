import { type Format, type Limits, Loaders, parseDocument } from "@dirobj/directory-to-object";
import { jsonFormat } from "@dirobj/directory-to-object/json";
import { yamlFormat } from "@dirobj/directory-to-object/yaml";
import { createReadStream } from "node:fs";
import { basename } from "node:path";
import { buffer } from "node:stream/consumers";
import { Failure, WRONG_USE } from "../failure.ts";
import { formatOfDocument } from "./formats.ts";
import { kindAt, loadOptions, readerFor, type SourceFlags } from "./sources.ts";
import process from "node:process";

export const isStream = (path: string): boolean => path === "-" || kindAt(path) === "stream";

/** Reads a file, standard input or a pipe. `name` is for messages. */
export async function readFile(
  path: string,
  flags: SourceFlags,
  limits?: Limits,
): Promise<{ name: string; bytes: Uint8Array }> {
  if (isStream(path)) {
    return { name: "<stdin>", bytes: await buffer(path === "-" ? process.stdin : createReadStream(path)) };
  }
  const fileSystemReader = await readerFor(path, flags);
  return { name: path, bytes: await Loaders.binaryFile().loadFile(path, { fileSystemReader, limits }) };
}

/** Decodes bytes as a load would. */
export function decode(bytes: Uint8Array, encoding?: string, path?: string): string {
  return parseDocument(bytes, { name: "text", extensions: [".txt"], parse: (text) => text }, { encoding, path });
}

export interface ParsedFile {
  readonly value: unknown;
  readonly hasComments: boolean;
}

/** A stream has no extension. It is JSON if it opens with a bracket, and else YAML. */
export function formatOfStream(bytes: Uint8Array, flags: SourceFlags): Format {
  return formatOfDocument(
    "-",
    flags,
    /^\s*[[{]/.test(decode(bytes, flags.encoding, "<stdin>")) ? jsonFormat : yamlFormat,
  )!;
}

export async function readDocument(path: string, flags: SourceFlags & { from?: Format }): Promise<ParsedFile> {
  if (kindAt(path) === "directory") {
    throw new Failure(`${path}: is a directory, where a document was expected`, WRONG_USE);
  }
  const named = formatOfDocument(path, flags, flags.from);
  if (!named && !isStream(path)) {
    const mend = `name one with --from, or with --as "${basename(path)}=json"`;
    throw new Failure(`${path}: its extension names no format that dirobj reads; ${mend}`, WRONG_USE);
  }
  const { name, bytes } = await readFile(path, flags);
  const text = (): string => decode(bytes, flags.encoding, name);
  const format = named ?? formatOfStream(bytes, flags);
  return {
    value: parseDocument(bytes, format, { ...loadOptions(flags), path: name, keepSpelling: true }),
    get hasComments() {
      return format.hasComments?.(text()) ?? false;
    },
  };
}

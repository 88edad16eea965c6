// Merges three versions of one file under the flags and the settings that hold for it.
import type { Format } from "@dirobj/directory-to-object";
import { formatOfFile } from "@dirobj/directory-to-object/formats";
import { type Conflict, mergeDocuments, type MergeResult } from "@dirobj/object-to-directory/document";
import { formatOfDocument } from "../io/formats.ts";
import { preview } from "../io/preview.ts";
import { settingsFor } from "../io/settings.ts";
import type { LoadFlags } from "../io/sources.ts";
import { onWarning, visible } from "../io/terminal.ts";
import { volatileAt } from "../io/volatile.ts";
import { type WriteFlags, writeOptions } from "../io/write_flags.ts";

export interface MergeFlags extends LoadFlags, WriteFlags {
  output?: string;
  from?: Format;
  name?: string;
  prefer?: "ours" | "theirs" | undefined;
  volatile?: string[];
  markerSize?: number;
  install?: boolean;
  driver?: boolean;
}

/** `undefined` if the file is in no format that is known. */
export function formatToMerge(
  path: string,
  flags: MergeFlags,
  [settings, local] = settingsFor(path),
): Format | undefined {
  const named = formatOfDocument(path, flags, flags.from);
  return flags.from || flags.as || flags.yamlVersion ? named : formatOfFile(local, settings) ?? named;
}

export function mergeVersions(
  path: string,
  [base, ours, theirs]: readonly Uint8Array[],
  flags: MergeFlags,
): MergeResult {
  const found = settingsFor(path);
  const [{ identity, encoding, yamlVersion = flags.yamlVersion }] = found;
  const format = formatToMerge(path, flags, found);
  return mergeDocuments(base!, ours!, theirs!, {
    path,
    // A lock file is merged by its structure only if somebody has named its format.
    format: flags.from || flags.as || yamlVersion || format?.name !== formatOfDocument(path)?.name ? format : undefined,
    volatile: volatileAt(path, flags.volatile),
    // The globs of `identity` in the settings start at the tree's root, so they do not apply to this one file.
    identity: writeOptions(flags).identity ?? (typeof identity === "string" ? identity : undefined),
    encoding: flags.encoding ?? encoding,
    prefer: flags.prefer,
    markerSize: flags.markerSize,
    onWarning,
  });
}

export function describeConflict({ pointer, base, ours, theirs }: Conflict): string {
  const [own, other] = [ours, theirs].map((value) => value === undefined ? "nothing" : preview(value));
  if (pointer === "" && ours === undefined && theirs === undefined) return "lines that both sides have changed";
  const what = pointer === "" || (base === ours && base === theirs)
    ? "the two sides' comments or formatting cannot be combined"
    : `ours has ${own}, theirs ${other}`;
  return `${visible(pointer) || "(root)"}: ${what}`;
}

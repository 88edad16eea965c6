import type { Format } from "@dirobj/directory-to-object";
import { splitDocument, type SplitOptions } from "@dirobj/object-to-directory/document";
import { Failure, WRONG_USE } from "../failure.ts";
import { formatOfDocument } from "../io/formats.ts";
import { interruptibly } from "../io/interrupt.ts";
import { formatOfStream, isStream, readFile } from "../io/read_document.ts";
import { type LoadFlags, waitOptions } from "../io/sources.ts";
import { summarize } from "../io/summary.ts";
import { onProgress, onWarning, showStatus, tell } from "../io/terminal.ts";
import { type WriteFlags, writeOptions } from "../io/write_flags.ts";

export interface SplitFlags extends LoadFlags, WriteFlags {
  from?: Format;
  depth?: number;
  split?: string[];
  extract?: string[];
  preset?: string;
  volatile?: string[];
  force?: boolean;
  tidy?: boolean;
}

function parseExtract(rule: string): [string, string] {
  const [, glob, extension] = /^(.+)=\.?(\w+)$/s.exec(rule) ?? [];
  if (!glob) throw new Failure(`--extract ${rule}: give a glob and an extension, as in "/nodes/*/func=.js"`, WRONG_USE);
  return [glob, `.${extension}`];
}

export function withJsonc(flags: SplitFlags): SplitFlags {
  return flags.jsonc
    ? { ...flags, as: [...flags.as ?? [], ...flags.jsonc.map((ending) => `*${ending}=jsonc`)] }
    : flags;
}

export function splitOptions(flags: SplitFlags): SplitOptions {
  const { depth, split, volatile, preset, force, tidy, encoding, yamlVersion } = flags;
  const onPreset = (name: string): void =>
    tell(`this looks like a ${name} document; "--preset ${name}" adds the rules for those`);
  const extract = flags.extract && Object.fromEntries(flags.extract.map(parseExtract));
  return {
    ...writeOptions(flags),
    ...waitOptions(flags),
    depth,
    split,
    extract,
    volatile,
    preset,
    onPreset,
    force,
    tidy,
    encoding,
    yamlVersion,
  };
}

export async function split(file: string, directory: string, given: SplitFlags): Promise<void> {
  const flags = withJsonc(given);
  const document = isStream(file) ? (await readFile(file, flags)).bytes : file;
  const named = typeof document === "string"
    ? formatOfDocument(file, flags, flags.from)
    : flags.from ?? formatOfStream(document, flags);
  // Without a flag, a `.json` is what the last split took it for.
  const format = flags.from || flags.as || typeof document !== "string" || !/\.json$/i.test(file) ? named : undefined;
  const options = splitOptions(flags);
  showStatus(`cutting ${typeof document === "string" ? file : "<stdin>"} into parts...`);
  const report = await interruptibly((signal) =>
    splitDocument(document, directory, { ...options, format, signal, onWarning, onProgress })
  );
  summarize(directory, report, flags.dryRun);
}

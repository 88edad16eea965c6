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

/** `undefined` for a `.json` file with no flag for its format. The library then keeps the format of the last split. */
export function formatToSplit(file: string, flags: SplitFlags): Format | undefined {
  const { from, as = [], jsonc = [] } = flags;
  const rules = [...as, ...jsonc.map((extension) => `*${extension}=jsonc`)];
  if (!from && rules.length === 0 && /\.json$/i.test(file)) return undefined;
  return formatOfDocument(file, { ...flags, as: rules }, from);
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

export async function split(file: string, directory: string, flags: SplitFlags): Promise<void> {
  const document = isStream(file) ? (await readFile(file, flags)).bytes : file;
  const format = typeof document === "string"
    ? formatToSplit(file, flags)
    : flags.from ?? formatOfStream(document, flags);
  const options = splitOptions(flags);
  showStatus(`cutting ${typeof document === "string" ? file : "<stdin>"} into parts...`);
  const report = await interruptibly((signal) =>
    splitDocument(document, directory, { ...options, format, signal, onWarning, onProgress })
  );
  summarize(directory, report, flags.dryRun);
}

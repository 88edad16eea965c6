// Reads the directory that a split is about to write: its settings and its old parts.
import { DirobjError, type Format } from "@dirobj/directory-to-object";
import { builtInFormats, parseSettings, type Settings } from "@dirobj/directory-to-object/formats";
import {
  compileExtraction,
  compileIgnore,
  DATA_EXTENSIONS,
  decode,
  hasExtension,
  isInside,
  relativeTo,
  SETTINGS_NAME,
  splitPath,
  type Steps,
  stripLastExtension,
} from "@dirobj/directory-to-object/internal";
import { globOf } from "@dirobj/directory-to-object/utility";
import type { Scanner } from "../plan/old_directory.ts";
import type { OldTree } from "../plan/old_tree.ts";
import { type Dialect, dialectOf } from "./dialect.ts";
import { foreignFiles, type OldParts, readOldParts } from "./old_parts.ts";
import type { SplitOptions } from "./options.ts";
import { ATTRIBUTES, resolveSettings } from "./rules.ts";

export interface Original {
  /** The document's name in messages. */
  readonly name: string;
  readonly bytes: Uint8Array;
  /** Its real path, if it is a file. */
  readonly place: string | undefined;
}

export interface Destination {
  /** The texts of the root's `.dirobj.json` and `.gitattributes`, by name. */
  readonly hidden: ReadonlyMap<string, string>;
  /** The settings that the directory has, and those that it will have after the split. */
  readonly recorded: Settings;
  readonly settings: Settings;
  readonly dialect: Dialect;
  readonly scanner: Scanner;
  /** The extensions that a part may have. */
  readonly extensions: readonly string[];
  /** `undefined` if the directory does not exist. */
  readonly old: OldParts | undefined;
}

/** Reads the root's `.dirobj.json` and `.gitattributes`. Refuses a link, so that nothing is written through it. */
function* readHidden(oldTree: OldTree): Steps<Map<string, string>> {
  const { entries } = oldTree.exists ? yield* oldTree.look("") : { entries: [] };
  return new Map(
    entries.filter(({ name }) => name === SETTINGS_NAME || name === ATTRIBUTES).map(({ name, type }) => {
      if (type !== "file") throw new DirobjError("SETTINGS", name, "must be a regular file");
      return [name, decode(oldTree.read(name)!, name).text];
    }),
  );
}

/** Returns a test for files that have one of these extensions, but are not at a place that `extract` names. */
function isForeignUnder({ document }: Settings, extensions: readonly string[]): NonNullable<Scanner["isForeign"]> {
  const tests = extensions.filter((each) => each !== ".txt").map((each) =>
    [each, compileExtraction(`*${each}`, document)] as const
  );
  return (path, directory) =>
    tests.some(([each, isExtracted]) => hasExtension(path, each) && !isExtracted?.(`/${path}`, directory));
}

/** Adds to `ignore` the existing files that a new `extract` rule would otherwise turn into parts. */
function ignoringForeignFiles(settings: Settings, old: OldParts | undefined): Settings {
  const extensions = Object.values(settings.document!.extract ?? {});
  const isForeign = isForeignUnder(settings, extensions);
  const taken = [...foreignFiles(old)].filter((path) =>
    extensions.some((each) => hasExtension(path, each)) && !isForeign(path, { manifest: undefined })
  );
  return taken.length === 0 ? settings : { ...settings, ignore: [...settings.ignore ?? [], ...taken.map(globOf)] };
}

function* checkIsNotAPart({ name }: Original, path: string, recorded: Settings, oldTree: OldTree): Steps<void> {
  const [parent, own] = splitPath(path);
  const { manifest } = yield* oldTree.look(parent);
  if (
    !recorded.document || !manifest?.lines.has(stripLastExtension(own)) || compileIgnore(recorded.ignore)?.(`/${path}`)
  ) return;
  const reason =
    'is a part of this split, and would replace all the others; to cut it further, name its value in "split"';
  throw new DirobjError("STALE", name, reason);
}

/** Refuses a directory that holds data other than a split, unless `force` is set. */
export function* readDestination(
  source: Original,
  { root, shown }: { readonly root: string; readonly shown: string },
  oldTree: OldTree,
  options: SplitOptions,
): Steps<Destination> {
  const hidden = yield* readHidden(oldTree);
  const recorded = parseSettings(hidden.get(SETTINGS_NAME) ?? "{}", SETTINGS_NAME);
  const inside = source.place !== undefined && isInside(source.place, root)
    ? relativeTo(root, source.place)
    : undefined;
  if (inside !== undefined) yield* checkIsNotAPart(source, inside, recorded, oldTree);
  let settings = resolveSettings(recorded, source.name, options, inside && globOf(inside));
  const start = new TextDecoder().decode(source.bytes.subarray(0, 4096));
  settings = { ...settings, ...dialectOf(settings, options.format, source.name).settingsFor?.(start) };
  const dialect = dialectOf(settings, options.format, source.name);
  const extracted = [recorded, settings].flatMap(({ document }) => Object.values(document?.extract ?? {}));
  const extensions = [".json", ".txt", ...DATA_EXTENSIONS, dialect.extension, ...extracted];
  const scanner = {
    oldTree,
    extensions,
    ignore: compileIgnore(settings.ignore),
    isForeign: isForeignUnder(recorded, extracted),
  };
  const formats = new Map<string, Format | "text">([
    ...[...builtInFormats, dialect.partFormat].flatMap((format) =>
      format.extensions.map((each) => [each, format] as const)
    ),
    ...extracted.map((each) => [each.toLowerCase(), "text"] as const),
  ]);
  const old = oldTree.exists ? yield* readOldParts("", formats, scanner) : undefined;
  if (!recorded.document && !options.force && old?.directory.entries.some(({ isIgnored }) => !isIgnored)) {
    throw new DirobjError(
      "STALE",
      shown,
      'is not empty, and is not a split; set "force" to replace the data in it',
    );
  }
  return { hidden, recorded, settings: ignoringForeignFiles(settings, old), dialect, scanner, extensions, old };
}

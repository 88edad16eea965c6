// Plans a split against what the directory holds, and proves that it joins to the document before it is committed.
import { DirobjError, type Format, parseDocument } from "@dirobj/directory-to-object";
import { builtInFormats, parseSettings, type Settings } from "@dirobj/directory-to-object/formats";
import {
  anchoringOf,
  compileExtraction,
  compileIgnore,
  DATA_EXTENSIONS,
  decode,
  hasExtension,
  isContainer,
  isInside,
  joinPath,
  relativeTo,
  resolveEncoding,
  sameBytes,
  sameData,
  sameValue,
  SETTINGS_NAME,
  splitPath,
  type Steps,
  stripLastExtension,
} from "@dirobj/directory-to-object/internal";
import { newMemoryReader } from "@dirobj/directory-to-object/readers";
import { globOf } from "@dirobj/directory-to-object/utility";
import { filesIn } from "../plan/changes.ts";
import type { Scanner } from "../plan/old_directory.ts";
import type { OldTree } from "../plan/old_tree.ts";
import { Effects, type Plan, type PlannedFile } from "../plan/plan.ts";
import { compileIdentity } from "../values/identity.ts";
import { type Dialect, dialectOf } from "./dialect.ts";
import { divide, type Division } from "./divide.ts";
import { join } from "./join.ts";
import { unusual } from "./notes.ts";
import { type OldParts, outlineOf, readOldParts } from "./old_parts.ts";
import type { SplitOptions } from "./options.ts";
import { planDivision, planText } from "./plan_parts.ts";
import { presetFor } from "./presets.ts";
import { warnOfIdleGlobs } from "./idle_globs.ts";
import { Requests } from "./requests.ts";
import { ATTRIBUTES, sameLayoutRules, settle, withExactFiles, withUnionMerge } from "./rules.ts";
import { areRelated, filesOfSplit } from "./slips.ts";
import { evenUnitOf, isEncoding, peel, type Surface, USUAL_SURFACE } from "./surface.ts";

export interface Source {
  /** As messages call it. */
  readonly name: string;
  readonly bytes: Uint8Array;
  /** Its real path, if it is a file. */
  readonly place: string | undefined;
}

export interface SplitPlan extends Plan {
  /** The files that load as parts, though no `.dirobj` lists them. */
  readonly unlisted: ReadonlySet<string>;
}

/** The texts of the root's own hidden files. Nothing is written through a link. */
function* readHidden(oldTree: OldTree): Steps<Map<string, string>> {
  const { entries } = oldTree.exists ? yield* oldTree.look("") : { entries: [] };
  return new Map(
    entries.filter(({ name }) => name === SETTINGS_NAME || name === ATTRIBUTES).map(({ name, type }) => {
      if (type !== "file") throw new DirobjError("SETTINGS", name, "must be a regular file");
      return [name, decode(oldTree.read(name)!, name).text];
    }),
  );
}

function planHidden(
  hidden: ReadonlyMap<string, string>,
  old: Settings,
  settings: Settings,
  exactFiles: string[],
): PlannedFile[] {
  const texts = {
    [SETTINGS_NAME]: sameData(old, settings) ? hidden.get(SETTINGS_NAME)! : `${JSON.stringify(settings, null, 2)}\n`,
    [ATTRIBUTES]: withExactFiles(withUnionMerge(hidden.get(ATTRIBUTES)), exactFiles),
  };
  return Object.entries(texts).map(([name, text]) => planText(name, text, hidden.has(name) ? "file" : undefined));
}

/** The files that are no parts, and that stay. */
function* strangers(old: OldParts | undefined, path = ""): Generator<string> {
  for (const { name, isOwned, isIgnored } of old?.directory.entries ?? []) {
    if (!isOwned && !isIgnored) yield joinPath(path, name);
  }
  for (const { entry, inner } of old?.parts ?? []) yield* strangers(inner, joinPath(path, entry.name));
}

/** Joins the planned files in memory, by the same code as a later join. */
function* isExact(
  { root }: Plan,
  old: OldParts | undefined,
  { bytes }: Source,
  value: unknown,
  options: SplitOptions,
): Steps<boolean> {
  const files = filesIn(root).map(({ path, data }) => [path, data] as const);
  const directories = new Set(files.map(([path]) => path.replace(/[^/]*$/, "")));
  const others = [...strangers(old)].filter((path) => directories.has(path.replace(/[^/]*$/, ""))).map((path) =>
    [path, ""] as const
  );
  try {
    const fileSystemReader = newMemoryReader(new Map([...others, ...files]));
    const joined = yield* join("/", {
      fileSystemReader,
      format: options.format,
      limits: options.limits,
      signal: options.signal,
      onWarning() {},
    }, true);
    return sameBytes(joined.bytes, bytes) && sameValue(joined.root.value, value);
  } catch (error) {
    if (error instanceof DirobjError && error.code !== "LIMIT") return false;
    throw error;
  }
}

function read(
  source: Source,
  dialect: Dialect,
  fallback: string | undefined,
  options: SplitOptions,
): { text: string; surface: Surface; value: object } {
  const { name, bytes } = source;
  const encoding = fallback === undefined ? undefined : resolveEncoding(fallback);
  const parsed = parseDocument(bytes, dialect.format, { ...options, encoding, path: name, bigIntegers: "bigint" });
  // A file of a format that holds only objects is an empty object when it is empty.
  const value = parsed === null && dialect.format.takes?.(null) === false ? {} : parsed;
  if (!isContainer(value)) throw new DirobjError("VALUE", name, "only an object or an array can be split");
  return { ...peel(bytes, name, dialect, encoding), value };
}

/** Whether a file has the extension of some extracted strings, and yet is not one of them under these settings. */
function isForeignUnder({ document }: Settings, extensions: readonly string[]): NonNullable<Scanner["isForeign"]> {
  const tests = extensions.filter((each) => each !== ".txt").map((each) =>
    [each, compileExtraction(`*${each}`, document)] as const
  );
  return (path, directory) =>
    tests.some(([each, isExtracted]) => hasExtension(path, each) && !isExtracted?.(`/${path}`, directory));
}

/** A file that is there before its extension is first extracted stays out, even where an extracted string could be. */
function ignoringStrangers(settings: Settings, old: OldParts | undefined): Settings {
  const extensions = Object.values(settings.document!.extract ?? {});
  const isForeign = isForeignUnder(settings, extensions);
  const taken = [...strangers(old)].filter((path) =>
    extensions.some((each) => hasExtension(path, each)) && !isForeign(path, { manifest: undefined })
  );
  return taken.length === 0 ? settings : { ...settings, ignore: [...settings.ignore ?? [], ...taken.map(globOf)] };
}

function* checkIsNoPart({ name }: Source, path: string, recorded: Settings, oldTree: OldTree): Steps<void> {
  const [parent, own] = splitPath(path);
  const { manifest } = yield* oldTree.look(parent);
  if (
    !recorded.document || !manifest?.lines.has(stripLastExtension(own)) || compileIgnore(recorded.ignore)?.(`/${path}`)
  ) return;
  const reason =
    'is a part of this split, and would replace all the others; to cut it further, name its value in "split"';
  throw new DirobjError("STALE", name, reason);
}

export function* planSplit(
  source: Source,
  { root, shown }: { readonly root: string; readonly shown: string },
  oldTree: OldTree,
  options: SplitOptions,
): Steps<SplitPlan> {
  const hidden = yield* readHidden(oldTree);
  const recorded = parseSettings(hidden.get(SETTINGS_NAME) ?? "{}", SETTINGS_NAME);
  const inside = source.place !== undefined && isInside(source.place, root)
    ? relativeTo(root, source.place)
    : undefined;
  if (inside !== undefined) yield* checkIsNoPart(source, inside, recorded, oldTree);
  let settings = settle(recorded, source.name, options, inside && globOf(inside));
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
      'is not empty, and is no split document; set "force" to replace the data in it',
    );
  }
  settings = ignoringStrangers(settings, old);
  const oldEncoding = old?.directory.manifest?.layout?.encoding;
  const isLegacy = typeof oldEncoding === "string" && !oldEncoding.startsWith("utf-") && isEncoding(oldEncoding);
  const fallback = options.encoding ?? settings.encoding ?? (isLegacy ? oldEncoding : undefined);
  const { text, surface, value } = read(source, dialect, fallback, options);
  const asInParts = anchoringOf(dialect.format)?.mayHaveAny(text) ? dialect.parsePart(text) as object : value;
  if (old && !options.force && !areRelated(outlineOf(old), asInParts)) {
    throw new DirobjError(
      "STALE",
      shown,
      `shares nothing with ${source.name}, so nothing was written; set "force" to replace its parts`,
    );
  }
  const unlisted = new Set(
    Array.from(old ? filesOfSplit(old) : []).filter(([, isListed]) => !isListed).map(([path]) => path),
  );

  // An older split has no such note, and must not change.
  const mayHaveUnit = options.tidy || !old?.directory.manifest || old.directory.manifest.layout?.unit;
  const unit = mayHaveUnit ? evenUnitOf(text, dialect) : "";

  const fieldAt = compileIdentity(settings.identity);
  const requests = new Requests(settings.document!, asInParts);
  const preset = recorded.document || options.preset ? undefined : presetFor(value);
  if (preset) options.onPreset?.(preset);
  const divider = {
    dialect,
    rules: settings.document!,
    requests,
    size: text.length,
    fieldAt,
    isTidy: options.tidy === true,
    keepsShape: !options.tidy && sameLayoutRules(recorded, settings),
  };
  const cutter = dialect.cutterFor(Array.isArray(value), false);
  function* divisions(): Generator<Division> {
    const whole = { path: "", level: 1, value: asInParts, size: text.length, isInRecord: false };
    for (const isWary of dialect.isNearlyAlwaysExact ? [false, true] : [true]) {
      const divided = divide(text, whole, old, { ...divider, isWary });
      if (divided) yield divided;
    }
    yield { path: "", value, cutter, frame: {}, each: cutter.usual.shared, rest: text, parts: [], old };
  }
  for (const division of divisions()) {
    // A join gives the unit to every part, which is wrong if some part is indented otherwise.
    for (const each of new Set([unit, ""])) {
      const effects = new Effects();
      const planner = {
        extension: dialect.extension,
        naming: { portable: true, encode: undefined, extensions },
        fieldAt,
        scanner,
        effects,
        exactFiles: [],
        isTidy: divider.isTidy,
      };
      const top = yield* planDivision(division, "", planner, unusual({ ...surface, unit: each }, USUAL_SURFACE));
      const children = [...top.children, ...planHidden(hidden, recorded, settings, planner.exactFiles)];
      const plan = { root: { ...top, children }, effects, unlisted };
      if (!(yield* isExact(plan, old, source, value, options))) continue;
      warnOfIdleGlobs(source.name, value, requests, division, options);
      return plan;
    }
  }
  const reason = "would not join to the same bytes, so nothing was written; " +
    `look for a rule in ${SETTINGS_NAME} that ignores a part, or loads a file that is none`;
  throw new DirobjError("PATCH", source.name, reason);
}

// Plans a split against what the directory holds, and proves that it joins to the document before it is committed.
import { DirobjError, type Format, parseDocument } from "@dirobj/directory-to-object";
import { builtInFormats, parseSettings, type Settings } from "@dirobj/directory-to-object/formats";
import {
  anchoringOf,
  Budget,
  checkFitsInHeap,
  compileExtraction,
  compileIgnore,
  DATA_EXTENSIONS,
  decode,
  hasExtension,
  isContainer,
  isInside,
  nameSome,
  newWarning,
  printWarning,
  relativeTo,
  resolveEncoding,
  sameData,
  SETTINGS_NAME,
  splitPath,
  type Steps,
  stripLastExtension,
} from "@dirobj/directory-to-object/internal";
import { globOf } from "@dirobj/directory-to-object/utility";
import type { Scanner } from "../plan/old_directory.ts";
import type { OldTree } from "../plan/old_tree.ts";
import { Effects, type Plan, type PlannedFile } from "../plan/plan.ts";
import { compileIdentity } from "../values/identity.ts";
import { type Dialect, dialectOf } from "./dialect.ts";
import { divide, type Division } from "./divide.ts";
import { unusual } from "./notes.ts";
import { type OldParts, outlineOf, readOldParts, strangers } from "./old_parts.ts";
import type { SplitOptions } from "./options.ts";
import { planDivision, planText } from "./plan_parts.ts";
import { presetFor } from "./presets.ts";
import { warnOfIdleGlobs } from "./idle_globs.ts";
import { isExact } from "./proof.ts";
import { Requests } from "./requests.ts";
import { ATTRIBUTES, droppedGlobs, sameLayoutRules, settle, withExactFiles, withUnionMerge } from "./rules.ts";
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

function read(
  source: Source,
  dialect: Dialect,
  fallback: string | undefined,
  options: SplitOptions,
): { text: string; surface: Surface; value: object } {
  const { name, bytes } = source;
  const encoding = fallback === undefined ? undefined : resolveEncoding(fallback);
  new Budget(options.limits).spendBytes(bytes.length, name);
  const saved = decode(bytes, name, encoding);
  checkFitsInHeap("split", dialect.format, [saved.text], name);
  const parsed = parseDocument(saved.text, dialect.format, { ...options, path: name, bigIntegers: "bigint" });
  // A file of a format that holds only objects is an empty object when it is empty.
  const value = parsed === null && dialect.format.takes?.(null) === false ? {} : parsed;
  if (!isContainer(value)) throw new DirobjError("VALUE", name, "only an object or an array can be split");
  return { ...peel(bytes, saved, dialect), value };
}

/** Each member that is cut out takes this much memory, however short it is. */
const PIECE_BYTES = 2600;

function newPieceCounter({ format }: Dialect, text: string, name: string): (count: number) => void {
  let [total, checked] = [0, 10_000];
  return (count) => {
    if ((total += count) > checked * 1.25) {
      checkFitsInHeap("split", format, [text], name, (checked = total) * PIECE_BYTES);
    }
  };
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
  const asInParts = anchoringOf(dialect.format)?.mayRefer(text) ? dialect.parsePart(text) as object : value;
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
  const [preset, dropped] = [presetFor(value), droppedGlobs(recorded, settings)];
  if (preset && !recorded.document && !options.preset) options.onPreset?.(preset);
  const warn = (reason: string): void =>
    (options.onWarning ?? printWarning)(newWarning("AMBIGUOUS", source.name, reason));
  if (options.preset && options.preset !== preset) {
    warn(`does not look like a ${options.preset} document; the preset's rules are in ${SETTINGS_NAME} all the same`);
  }
  if (dropped.length > 0) {
    warn(`the rules that were given replace ${nameSome(dropped)}; to keep those, add yours in ${SETTINGS_NAME}`);
  }
  const divider = {
    dialect,
    rules: settings.document!,
    requests,
    size: text.length,
    countPieces: newPieceCounter(dialect, text, source.name),
    fieldAt,
    isTidy: options.tidy === true,
    keepsShape: !options.tidy && sameLayoutRules(recorded, settings),
  };
  const cutter = dialect.cutterFor(Array.isArray(value), false);
  function* divisions(): Generator<Division> {
    const whole = { path: "", level: 1, value: asInParts, size: text.length, isInRecord: false };
    // Nearly every cut is exact, so the first try leaves all checking to the proof of the whole.
    for (const isWary of [false, true]) {
      const divided = divide({ key: "", text, layout: {} }, whole, old, { ...divider, isWary });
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
        values: new Map(),
        isSpaceInert: dialect.isSpaceInert === true,
        isTidy: divider.isTidy,
      };
      const top = yield* planDivision(division, "", planner, unusual({ ...surface, unit: each }, USUAL_SURFACE));
      const children = [...top.children, ...planHidden(hidden, recorded, settings, planner.exactFiles)];
      const plan = { root: { ...top, children }, effects, unlisted };
      // Directives and anchors reach from one part into another.
      const known = asInParts === value && !/^%/m.test(text) ? planner.values : undefined;
      if (!(yield* isExact(plan, old, { bytes: source.bytes, value, known }, options))) continue;
      warnOfIdleGlobs(source.name, value, requests, division, options);
      return plan;
    }
  }
  const reason = "would not join to the same bytes, so nothing was written; " +
    `look for a rule in ${SETTINGS_NAME} that ignores a part, or loads a file that is none`;
  throw new DirobjError("PATCH", source.name, reason);
}

// Plans a split against what the directory holds, and proves that it joins to the document before it is committed.
import { DirobjError, parseDocument } from "@dirobj/directory-to-object";
import {
  anchoringOf,
  Budget,
  checkFitsInHeap,
  decode,
  isContainer,
  nameSome,
  newWarning,
  printWarning,
  resolveEncoding,
  sameData,
  SETTINGS_NAME,
  type Steps,
} from "@dirobj/directory-to-object/internal";
import type { OldTree } from "../plan/old_tree.ts";
import { Effects, type Plan, type PlannedFile } from "../plan/plan.ts";
import { compileIdentity } from "../values/identity.ts";
import type { Dialect } from "./dialect.ts";
import { type Destination, type Original, readDestination } from "./destination.ts";
import { divide, type Divider, type Division } from "./divide.ts";
import { warnOfIdleGlobs } from "./idle_globs.ts";
import { unusual } from "./notes.ts";
import { type OldParts, outlineOf } from "./old_parts.ts";
import type { SplitOptions } from "./options.ts";
import { planDivision, planText } from "./plan_parts.ts";
import { presetFor } from "./presets.ts";
import { isExact } from "./proof.ts";
import { Requests } from "./requests.ts";
import { ATTRIBUTES, droppedGlobs, sameLayoutRules, withExactFiles, withUnionMerge } from "./rules.ts";
import { areRelated, filesOfSplit } from "./slips.ts";
import { evenUnitOf, isEncoding, peel, type Surface, USUAL_SURFACE } from "./surface.ts";

export interface SplitPlan extends Plan {
  /** The files that load as parts, though no `.dirobj` lists them. */
  readonly unlisted: ReadonlySet<string>;
}

/** The document to split. */
interface Parsed {
  /** With LF line ends, and laid out if it was minified. */
  readonly text: string;
  readonly surface: Surface;
  readonly value: object;
  /** The value as the parts hold it, where a YAML alias is a plain word. */
  readonly asInParts: object;
}

function planHidden({ hidden, recorded, settings }: Destination, exactFiles: string[]): PlannedFile[] {
  const texts = {
    [SETTINGS_NAME]: sameData(recorded, settings)
      ? hidden.get(SETTINGS_NAME)!
      : `${JSON.stringify(settings, null, 2)}\n`,
    [ATTRIBUTES]: withExactFiles(withUnionMerge(hidden.get(ATTRIBUTES)), exactFiles),
  };
  return Object.entries(texts).map(([name, text]) => planText(name, text, hidden.has(name) ? "file" : undefined));
}

/** The encoding that an earlier split noted, if that is not Unicode. */
function legacyEncodingOf(old: OldParts | undefined): string | undefined {
  const noted = old?.directory.manifest?.layout?.encoding;
  return typeof noted === "string" && !noted.startsWith("utf-") && isEncoding(noted) ? noted : undefined;
}

function parseSource(
  { name, bytes }: Original,
  { dialect, settings, old }: Destination,
  options: SplitOptions,
): Parsed {
  const fallback = options.encoding ?? settings.encoding ?? legacyEncodingOf(old);
  const encoding = fallback === undefined ? undefined : resolveEncoding(fallback);
  new Budget(options.limits).spendBytes(bytes.length, name);
  const saved = decode(bytes, name, encoding);
  checkFitsInHeap("split", dialect.format, [saved.text], name);
  const parsed = parseDocument(saved.text, dialect.format, { ...options, path: name, bigIntegers: "bigint" });
  // A file of a format that holds only objects is an empty object when it is empty.
  const value = parsed === null && dialect.format.takes?.(null) === false ? {} : parsed;
  if (!isContainer(value)) throw new DirobjError("VALUE", name, "only an object or an array can be split");
  const { text, surface } = peel(bytes, saved, dialect);
  const asInParts = anchoringOf(dialect.format)?.mayRefer(text) ? dialect.parsePart(text) as object : value;
  return { text, surface, value, asInParts };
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

/** Suggests a preset that fits the document, and warns of a preset that does not fit and of rules that are dropped. */
function adviseOnRules(name: string, value: object, { recorded, settings }: Destination, options: SplitOptions): void {
  const [preset, dropped] = [presetFor(value), droppedGlobs(recorded, settings)];
  if (preset && !recorded.document && !options.preset) options.onPreset?.(preset);
  const warn = (reason: string): void => (options.onWarning ?? printWarning)(newWarning("AMBIGUOUS", name, reason));
  if (options.preset && options.preset !== preset) {
    warn(`does not look like a ${options.preset} document; the preset's rules are in ${SETTINGS_NAME} all the same`);
  }
  if (dropped.length > 0) {
    warn(`the rules that were given replace ${nameSome(dropped)}; to keep those, add yours in ${SETTINGS_NAME}`);
  }
}

/** The ways to cut the document, best first. The last one keeps the whole text in one file. */
function* divisionsOf(
  name: string,
  { text, value, asInParts }: Parsed,
  { dialect, recorded, settings, old }: Destination,
  { requests, fieldAt, isTidy }: Pick<Divider, "requests" | "fieldAt" | "isTidy">,
): Generator<Division> {
  const divider = {
    dialect,
    rules: settings.document!,
    requests,
    size: text.length,
    countPieces: newPieceCounter(dialect, text, name),
    fieldAt,
    isTidy,
    keepsShape: !isTidy && sameLayoutRules(recorded, settings),
  };
  const whole = { path: "", level: 1, value: asInParts, size: text.length, isInRecord: false };
  // Nearly every cut is exact, so the first try checks nothing and relies on the proof of the whole plan.
  for (const checksEachCut of [false, true]) {
    const divided = divide({ key: "", text, layout: {} }, whole, old, { ...divider, checksEachCut });
    if (divided) yield divided;
  }
  const cutter = dialect.cutterFor(Array.isArray(value), false);
  yield { path: "", value, cutter, frame: {}, each: cutter.usual.shared, rest: text, parts: [], old };
}

export function* planSplit(
  source: Original,
  place: { readonly root: string; readonly shown: string },
  oldTree: OldTree,
  options: SplitOptions,
): Steps<SplitPlan> {
  const destination = yield* readDestination(source, place, oldTree, options);
  const parsed = parseSource(source, destination, options);
  const { settings, dialect, scanner, extensions, old } = destination;
  const { text, surface, value, asInParts } = parsed;
  if (old && !options.force && !areRelated(outlineOf(old), asInParts)) {
    throw new DirobjError(
      "STALE",
      place.shown,
      `shares nothing with ${source.name}, so nothing was written; set "force" to replace its parts`,
    );
  }
  const unlisted = new Set(
    Array.from(old ? filesOfSplit(old) : []).filter(([, isListed]) => !isListed).map(([path]) => path),
  );

  // An existing split without a `unit` note does not get one, so that its files stay unchanged.
  const mayHaveUnit = options.tidy || !old?.directory.manifest || old.directory.manifest.layout?.unit;
  const unit = mayHaveUnit ? evenUnitOf(text, dialect) : "";

  const fieldAt = compileIdentity(settings.identity);
  const requests = new Requests(settings.document!, asInParts);
  const isTidy = options.tidy === true;
  adviseOnRules(source.name, value, destination, options);
  for (const division of divisionsOf(source.name, parsed, destination, { requests, fieldAt, isTidy })) {
    // A join reindents every part to `unit`. If that does not give the document back, try without a unit.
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
        isTidy,
      };
      const top = yield* planDivision(division, "", planner, unusual({ ...surface, unit: each }, USUAL_SURFACE));
      const children = [...top.children, ...planHidden(destination, planner.exactFiles)];
      const plan = { root: { ...top, children }, effects, unlisted };
      // A directive or an anchor in one part affects other parts, so the proof must then parse every part.
      const known = asInParts === value && text[0] !== "%" && !text.includes("\n%") ? planner.values : undefined;
      if (!(yield* isExact(plan, old, { bytes: source.bytes, value, known }, options))) continue;
      warnOfIdleGlobs(source.name, value, requests, division, options);
      return plan;
    }
  }
  const reason = "would not join to the same bytes, so nothing was written; " +
    `look for a rule in ${SETTINGS_NAME} that ignores a part, or that loads a file which is not a part`;
  throw new DirobjError("PATCH", source.name, reason);
}

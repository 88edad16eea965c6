// Loads a split with the texts of its parts, and joins them into the document's bytes.
import { DirobjError, formatLoader, type Warning } from "@dirobj/directory-to-object";
import {
  allLoaders,
  formatOfFile,
  parseSettings,
  type Settings,
  withSettings,
} from "@dirobj/directory-to-object/formats";
import {
  checkFitsInHeap,
  CONFIGURE,
  DEFAULT_LIMITS,
  diffValues,
  displayLocation,
  entriesIn,
  type Entry,
  findValue,
  type Focus,
  heapLimit,
  isSplit,
  joinPath,
  loadLayers,
  type Location,
  parsePointer,
  printWarning,
  relativeTo,
  sameData,
  SETTINGS_NAME,
  type Steps,
  throwAll,
  toLineFeeds,
  tooLargeForHeap,
} from "@dirobj/directory-to-object/internal";
import { tryParse } from "../syntax/write.ts";
import { type Dialect, dialectOf } from "./dialect.ts";
import { Faults } from "./faults.ts";
import { Folds } from "./folds.ts";
import { joinDirectory } from "./join_directory.ts";
import { NoteReader } from "./note_reader.ts";
import type { JoinOptions } from "./options.ts";
import { restoreSurface, runsToBytes, surfaceChecks, toBytes, USUAL_SURFACE } from "./surface.ts";

/** What a part takes in memory beside its text and its value. */
const ENTRY_BYTES = 1500;
/** The least that a join takes in memory for each byte of its parts. */
const LOADED_BYTES = 4;

function checkHoldsValue(text: string, root: Entry, { reader }: Dialect, shown: string): void {
  const found = tryParse(reader, toLineFeeds(text));
  const isStream = root.contents!.manifest?.layout?.stream === true && Array.isArray(root.value);
  const count = isStream ? (root.value as unknown[]).length : Infinity;
  const wrong = diffValues(root.value, count < 2 ? [found].slice(0, count) : found).find(({ kind }) =>
    kind !== "reordered"
  );
  if (!wrong) return;
  const part = findValue({ value: root.value, roots: [root] }, parsePointer(wrong.pointer))?.entry.path;
  const reason =
    `would not join to the value that it loads as${wrong.pointer && `, at ${wrong.pointer}`}; look for a part ` +
    "that means something else inside a document, as one with a directive or with |2 does, and for a damaged .dirobj";
  throw new DirobjError("PATCH", part ? joinPath(shown, relativeTo(root.path, part)) : shown, reason);
}

/** A split that has been loaded, with its texts. */
export interface Split {
  readonly root: Entry;
  readonly settings: Settings;
  /** The legacy encoding that the document was split from, if any. */
  readonly encoding: string | undefined;
  readonly dialect: Dialect;
  readonly faults: Faults;
}

export interface Joined extends Split {
  readonly bytes: Uint8Array;
}

/** For a caller who compares the result with a known document. The join then does not parse its result to check it. */
interface Shortcuts {
  /** Returns a part's value if the caller knows it, so that the part is not parsed. */
  readonly recall?: ((file: Entry) => unknown) | undefined;
}

export function* loadTexts(
  directory: Location,
  options: JoinOptions,
  focus?: Focus,
  shortcuts?: Shortcuts,
): Steps<Entry> {
  const { format } = options;
  const isOwnFormat = typeof format === "object" && !formatOfFile(`part${format.extensions[0]}`);
  const given = {
    ...CONFIGURE in options ? options : withSettings(options),
    ...isOwnFormat && { loaders: [formatLoader(format), ...allLoaders] },
    bigIntegers: "bigint" as const,
    strict: false,
  };
  // A join holds all texts and values at once, so stop reading as soon as they cannot fit in memory.
  const { totalBytes = DEFAULT_LIMITS.totalBytes } = given.limits ?? {};
  const room = shortcuts ? Infinity : heapLimit() / LOADED_BYTES;
  const limits = room < totalBytes ? { ...given.limits, totalBytes: room } : given.limits;
  try {
    const mode = { sync: false, trace: true, focus, recall: shortcuts?.recall };
    return (yield* loadLayers(directory, { ...given, limits }, mode)).roots[0]!;
  } catch (error) {
    const isOutOfRoom = room < totalBytes && error instanceof DirobjError &&
      error.message.includes("limits.totalBytes");
    throw isOutOfRoom ? tooLargeForHeap(displayLocation(directory), "join") : error;
  }
}

export function openSplit(root: Entry, { keepMarkers, format }: JoinOptions): Split {
  const settings = parseSettings(root.settingsText!, "");
  return {
    root,
    settings,
    encoding: root.contents!.manifest?.layout?.encoding as string | undefined,
    dialect: dialectOf(settings, format, joinPath(root.path, SETTINGS_NAME)),
    faults: new Faults(root, settings, keepMarkers),
  };
}

export function joinSplit(
  { root, dialect, faults }: Split,
  shown: string,
  { limits }: JoinOptions,
  shortcuts?: Shortcuts,
): Uint8Array {
  throwAll(faults.errors);
  const texts = shortcuts ? [] : Array.from(entriesIn(root), ({ content }) => content?.text ?? "");
  checkFitsInHeap("join", dialect.format, texts, shown, texts.length * ENTRY_BYTES);
  const { layout = {}, layoutLine } = root.contents!.manifest ?? {};
  const [ofSurface, ofRoot] = [true, false].map((is) =>
    Object.fromEntries(Object.entries(layout).filter(([name]) => Object.hasOwn(USUAL_SURFACE, name) === is))
  );
  const reader = new NoteReader(limits);
  const surface = reader.read(USUAL_SURFACE, surfaceChecks(dialect), ofSurface, root, layoutLine);
  reader.finish();
  // Line ends and the encoding cannot change a value, but minifying the text might.
  reader.hasOnlySpace = surface.minified === "";
  const folds = new Folds(dialect, (lines, indent) => reader.spendIndentation(lines, indent, root));
  const unit = dialect.indentation ? surface.unit : "";
  const runs = folds.runsOf(joinDirectory(root, { dialect, reader, folds, unit }, ofRoot));
  // In a format where white space has no meaning, adding only white space to valid parts cannot change their values.
  const skipsCheck = shortcuts !== undefined || (dialect.isSpaceInert && reader.hasOnlySpace);
  // Plain UTF-8 with LF line ends can be encoded run by run. In YAML, a missing last line end needs the whole text.
  const isPlain = sameData(
    { ...surface, unit: "", finalNewline: !dialect.isOpenEnded || surface.finalNewline },
    USUAL_SURFACE,
  );
  const text = skipsCheck && isPlain ? undefined : restoreSurface(runs.join(""), surface, dialect);
  if (!skipsCheck) checkHoldsValue(text!, root, dialect, shown);
  reader.finish();
  return text === undefined ? runsToBytes(runs, surface) : toBytes(text, surface, shown);
}

export function* join(directory: Location, options: JoinOptions, shortcuts?: Shortcuts): Steps<Joined> {
  const { onWarning = printWarning } = options;
  const warnings: Warning[] = [];
  const root = yield* loadTexts(
    directory,
    { ...options, onWarning: (warning) => warnings.push(warning) },
    undefined,
    shortcuts,
  );
  const shown = displayLocation(directory);
  if (!isSplit(root)) {
    throw new DirobjError("SETTINGS", shown, 'is not a split; "dirobj pack" makes a document of any tree');
  }
  const split = openSplit(root, options);
  const bytes = joinSplit(split, shown, options, shortcuts);
  for (const warning of [...warnings, ...split.faults.problems, ...split.faults.doubts]) onWarning(warning);
  return { ...split, bytes };
}

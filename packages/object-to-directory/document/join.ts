// Puts a loaded tree's texts together.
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
  contributes,
  DEFAULT_LIMITS,
  diffValues,
  displayLocation,
  entriesIn,
  type Entry,
  findValue,
  type Focus,
  getOwn,
  heapLimit,
  isSplit,
  isSpread,
  joinPath,
  loadLayers,
  type Location,
  noteDocument,
  noteWritten,
  parsePointer,
  printWarning,
  relativeTo,
  sameData,
  SETTINGS_NAME,
  type Steps,
  throwAll,
  toLineFeeds,
  tooLargeForHeap,
  type Written,
} from "@dirobj/directory-to-object/internal";
import { withFinalNewline } from "../syntax/lines.ts";
import { respell } from "../syntax/respell.ts";
import { prepare, tryParse, writeText } from "../syntax/write.ts";
import type { Layout, Piece } from "../syntax/parts.ts";
import { type Dialect, dialectOf } from "./dialect.ts";
import { Faults } from "./faults.ts";
import { Folds } from "./folds.ts";
import { NoteReader } from "./note_reader.ts";
import { REST } from "./old_parts.ts";
import type { JoinOptions } from "./options.ts";
import { withRest } from "./rest.ts";
import { restoreSurface, runsToBytes, surfaceChecks, toBytes, USUAL_SURFACE } from "./surface.ts";

/** What a part takes in memory beside its text and its value. */
const ENTRY_BYTES = 1500;
/** The least that a join takes in memory for each byte of its parts. */
const LOADED_BYTES = 4;

const linesOf = ({ content }: Entry): string => withFinalNewline(content!.text!.replace(/\r\n?/g, "\n"));
const textOf = (part: Entry): string => linesOf(part).replace(/^\s*$/, "");
const isOwn = ({ content }: Entry, { format }: Dialect): boolean => getOwn(content?.format, "name") === format.name;

function spell(value: unknown, path: string, { format }: Dialect, written?: Written): string {
  const plain = prepare(format, value, { path });
  return respell(format, plain, writeText(format, plain, path), (each) => format.write(each), written).text;
}

/** What all the directories of one join share. */
interface Joining {
  readonly dialect: Dialect;
  readonly reader: NoteReader;
  readonly folds: Folds;
  /** The indentation that each part is to get, if any. */
  readonly unit: string;
}

/** A file of another format, as somebody may add one, is spelled anew. */
function pieceOf(entry: Entry, layout: Layout, joining: Joining): Piece {
  const [{ key, path, contents }, { dialect, unit }] = [entry, joining];
  const value = entry.value ?? null;
  const isArray = Array.isArray(value);
  const takes = (each: unknown): boolean => dialect.format.takes?.(each) !== false;
  const isCode = typeof value === "string" || (isArray && entry.content?.format === "text");
  if (contents && (takes(value) || (isArray && value.length > 0 && value.every(takes)))) {
    return { key, layout, text: joinDirectory(entry, joining), isFileless: !takes(value) };
  }
  const indented = (text: string): string => unit ? dialect.indentation!.reindent(text, unit) : text;
  if (isOwn(entry, dialect)) return { key, layout, text: indented(textOf(entry)), isRaw: isSpread(entry) };
  const code = isCode ? dialect.strings?.spell(value as string | string[], layout) : undefined;
  if (code !== undefined) return { key, layout, text: code };
  const { format, text } = entry.content ?? {};
  const written = typeof format === "object" ? noteDocument(value, format, toLineFeeds(text!)) : undefined;
  if (takes(value)) return { key, layout, text: indented(spell(value, path, dialect, written)) };
  const pair = { [key]: value };
  noteWritten(pair, key, written);
  return { key, layout: { ...layout, gap: "" }, text: spell(pair, path, dialect), isRaw: true };
}

/** `notes` is the layout on the first line of the directory's `.dirobj`. */
function joinDirectory(
  directory: Entry,
  joining: Joining,
  { each: shared, ...notes } = directory.contents!.manifest?.layout ?? {},
): string {
  const [{ children, manifest }, { dialect, reader, folds }] = [directory.contents!, joining];
  const cutter = dialect.cutterFor(Array.isArray(directory.value), notes.stream === true);
  const { usual, checks } = cutter;
  const frame = reader.read(usual.frame, checks, notes, directory, manifest?.layoutLine);
  const each = reader.read(usual.shared, checks, shared, directory, manifest?.layoutLine);
  const member = { ...usual.own, ...each, markers: 0 };
  const layoutOf = ({ notes }: Entry): Layout => reader.read(member, checks, notes?.layout, directory, notes?.line);
  const spreads = children.filter(isSpread);
  const rest = spreads.find(({ stem }) => stem === REST || spreads.length === 1);
  const restLayout = rest && layoutOf(rest);
  const restText = rest && (isOwn(rest, dialect) ? linesOf(rest) : spell(rest.value, rest.path, dialect));
  // A file that is only comments now, or a directory that only an ignored file keeps, gives no member.
  const entries = children.filter((child) =>
    contributes(child) && child !== rest && !(child.notes?.spread && child.value === undefined)
  );
  const parts = entries.map((entry) => {
    const piece = pieceOf(entry, layoutOf(entry), joining);
    // An oddly indented line is known by its text, so it cannot be put aside.
    const text = entry.notes?.layout?.odd || piece.isRaw ? folds.unfold(piece.text) : folds.fold(piece.text);
    return [{ ...piece, text }, entry.notes?.between] as const;
  });
  const isFramed = Object.keys(usual.frame).some((field) => getOwn(notes, field) !== undefined);
  if (restText !== undefined && parts.length === 0 && !isFramed) return restText;
  const cut = restText === undefined ? { pieces: [], frame: {} } : (cutter.cutFinely ?? cutter.cut)(restText);
  const pieces = withRest(cut, parts, member, restLayout);
  if (!pieces) return spell(directory.value, directory.path, dialect);
  const noted = Object.entries(frame).filter(([name]) => Object.hasOwn(notes, name));
  const whole = { pieces, frame: { ...usual.frame, ...cut!.frame, ...Object.fromEntries(noted) } };
  reader.spend(whole, directory);
  return cutter.join(whole);
}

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

/** For a join whose caller compares the bytes with a document of its own, so that they need not be parsed. */
interface Proof {
  /** The value of a part that need not be parsed either. */
  readonly recall?: ((file: Entry) => unknown) | undefined;
}

export function* loadTexts(directory: Location, options: JoinOptions, focus?: Focus, proof?: Proof): Steps<Entry> {
  const { format } = options;
  const isOwnFormat = typeof format === "object" && !formatOfFile(`part${format.extensions[0]}`);
  const given = {
    ...CONFIGURE in options ? options : withSettings(options),
    ...isOwnFormat && { loaders: [formatLoader(format), ...allLoaders] },
    bigIntegers: "bigint" as const,
    strict: false,
  };
  // The parts' texts and values are all held, so a split that cannot fit is not read to its end.
  const { totalBytes = DEFAULT_LIMITS.totalBytes } = given.limits ?? {};
  const room = proof ? Infinity : heapLimit() / LOADED_BYTES;
  const limits = room < totalBytes ? { ...given.limits, totalBytes: room } : given.limits;
  try {
    const mode = { sync: false, trace: true, focus, recall: proof?.recall };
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
  proof?: Proof,
): Uint8Array {
  throwAll(faults.errors);
  const texts = proof ? [] : Array.from(entriesIn(root), ({ content }) => content?.text ?? "");
  checkFitsInHeap("join", dialect.format, texts, shown, texts.length * ENTRY_BYTES);
  const { layout = {}, layoutLine } = root.contents!.manifest ?? {};
  const [ofSurface, ofRoot] = [true, false].map((is) =>
    Object.fromEntries(Object.entries(layout).filter(([name]) => Object.hasOwn(USUAL_SURFACE, name) === is))
  );
  const reader = new NoteReader(limits);
  const surface = reader.read(USUAL_SURFACE, surfaceChecks(dialect), ofSurface, root, layoutLine);
  reader.finish();
  // Line ends and the encoding change no value. Making one line of the text might.
  reader.hasOnlySpace = surface.minified === "";
  const folds = new Folds(dialect, (lines, indent) => reader.spendIndentation(lines, indent, root));
  const unit = dialect.indentation ? surface.unit : "";
  const runs = folds.runsOf(joinDirectory(root, { dialect, reader, folds, unit }, ofRoot));
  // Parts that parse, with nothing but white space added, cannot mean anything else.
  const isSure = proof !== undefined || (dialect.isSpaceInert && reader.hasOnlySpace);
  const isPlain = sameData(
    { ...surface, unit: "", finalNewline: !dialect.isOpenEnded || surface.finalNewline },
    USUAL_SURFACE,
  );
  if (!isSure || !isPlain) {
    const text = restoreSurface(runs.join(""), surface, dialect);
    if (!isSure) checkHoldsValue(text, root, dialect, shown);
    reader.finish();
    return toBytes(text, surface, shown);
  }
  reader.finish();
  return runsToBytes(runs, surface);
}

export function* join(directory: Location, options: JoinOptions, proof?: Proof): Steps<Joined> {
  const { onWarning = printWarning } = options;
  const warnings: Warning[] = [];
  const root = yield* loadTexts(
    directory,
    { ...options, onWarning: (warning) => warnings.push(warning) },
    undefined,
    proof,
  );
  const shown = displayLocation(directory);
  if (!isSplit(root)) {
    throw new DirobjError("SETTINGS", shown, 'is no split document; "dirobj pack" makes a document of any tree');
  }
  const split = openSplit(root, options);
  const bytes = joinSplit(split, shown, options, proof);
  for (const warning of [...warnings, ...split.faults.problems, ...split.faults.doubts]) onWarning(warning);
  return { ...split, bytes };
}

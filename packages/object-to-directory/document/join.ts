// Puts a loaded tree's texts together.
import { DirobjError, type LoadOptions } from "@dirobj/directory-to-object";
import { parseSettings, type Settings, withSettings } from "@dirobj/directory-to-object/formats";
import {
  CONFIGURE,
  contributes,
  diffValues,
  displayLocation,
  type Entry,
  findValue,
  getOwn,
  isSpread,
  joinPath,
  loadLayers,
  type Location,
  noteDocument,
  noteWritten,
  parsePointer,
  type Steps,
  toLineFeeds,
  type Written,
} from "@dirobj/directory-to-object/internal";
import { withFinalNewline } from "../syntax/lines.ts";
import { respell } from "../syntax/respell.ts";
import { prepare, tryParse, writeText } from "../syntax/write.ts";
import { spellString } from "./cutters/brackets.ts";
import { joinWithUsual, type Layout, type Piece } from "./cutters/cutter.ts";
import { type Dialect, dialectOf } from "./dialect.ts";
import { withNotes } from "./notes.ts";
import { withRest } from "./rest.ts";
import { toBytes, USUAL_SURFACE } from "./surface.ts";

const textOf = ({ content }: Entry): string =>
  withFinalNewline(content!.text!.replace(/\r\n?/g, "\n").replace(/^\s*$/, ""));
const isOwn = ({ content }: Entry, { format }: Dialect): boolean => getOwn(content?.format, "name") === format.name;

function spell(value: unknown, path: string, { format }: Dialect, written?: Written): string {
  const plain = prepare(format, value, { path });
  return respell(format, plain, writeText(format, plain, path), (each) => format.write(each), written).text;
}

/** A file of another format, as somebody may add one, is spelled anew. */
function pieceOf(entry: Entry, layout: Layout, dialect: Dialect): Piece {
  const { key, path, contents } = entry;
  const value = entry.value ?? null;
  const isArray = Array.isArray(value);
  const takes = (each: unknown): boolean => dialect.format.takes?.(each) !== false;
  if (contents && (takes(value) || (isArray && value.length > 0 && value.every(takes)))) {
    return { key, layout, text: joinDirectory(entry, dialect), isFileless: !takes(value) };
  }
  if (isOwn(entry, dialect)) return { key, layout, text: textOf(entry) };
  if (dialect.isJson && typeof value === "string") {
    return { key, layout, text: spellString(value, layout.escapes as string) };
  }
  const { format, text } = entry.content ?? {};
  const written = typeof format === "object" ? noteDocument(value, format, toLineFeeds(text!)) : undefined;
  if (takes(value)) return { key, layout, text: spell(value, path, dialect, written) };
  const pair = { [key]: value };
  noteWritten(pair, key, written);
  return { key, layout: { ...layout, gap: "" }, text: spell(pair, path, dialect), isRaw: true };
}

function joinDirectory(directory: Entry, dialect: Dialect): string {
  const { children, manifest } = directory.contents!;
  const notes = manifest?.layout;
  const cutter = dialect.cutterFor(Array.isArray(directory.value), notes?.stream === true);
  const { usual } = cutter;
  const each = withNotes(usual.shared, notes?.each);
  const rest = children.find(isSpread);
  const restText = rest && (isOwn(rest, dialect) ? textOf(rest) : spell(rest.value, rest.path, dialect));
  // A file that is only comments now, or a directory that only an ignored file keeps, gives no member.
  const entries = children.filter((child) =>
    contributes(child) && child !== rest && !(child.notes?.spread && child.value === undefined)
  );
  const parts = entries.map((entry) =>
    [pieceOf(entry, withNotes({ ...usual.own, ...each }, entry.notes?.layout), dialect), entry.notes?.between] as const
  );
  const isFramed = Object.keys(usual.frame).some((field) => getOwn(notes, field) !== undefined);
  if (restText !== undefined && parts.length === 0 && !isFramed) return restText;
  const cut = restText === undefined ? { pieces: [], frame: {} } : (cutter.cutFinely ?? cutter.cut)(restText);
  const pieces = withRest(cut, parts, each);
  if (!pieces) return spell(directory.value, directory.path, dialect);
  return joinWithUsual(cutter, { pieces, frame: withNotes({ ...usual.frame, ...cut!.frame }, notes) });
}

/** The tree with its texts, and its settings if it is a split document. */
export function* loadSplit(
  directory: Location,
  options: LoadOptions,
): Steps<{ root: Entry; settings: Settings | undefined }> {
  const given = { ...CONFIGURE in options ? options : withSettings(options), bigIntegers: "bigint" as const };
  const root = (yield* loadLayers(directory, given, { sync: false, trace: true })).roots[0]!;
  const settings = parseSettings(root.settings?.text ?? "{}", "");
  return { root, settings: settings.document && settings };
}

function checkHoldsValue(text: string, root: Entry, { reader }: Dialect, shown: string): void {
  const found = tryParse(reader, text);
  const count = root.contents!.manifest?.layout?.stream === true ? (root.value as unknown[]).length : Infinity;
  const wrong = diffValues(root.value, count < 2 ? [found].slice(0, count) : found).find(({ kind }) =>
    kind !== "reordered"
  );
  if (!wrong) return;
  const part = findValue({ value: root.value, roots: [root] }, parsePointer(wrong.pointer))?.entry.path;
  const reason =
    `would not join to the value that it loads as${wrong.pointer && `, at ${wrong.pointer}`}; look for a part ` +
    "that means something else inside a document, as one with a directive or with |2 does, and for a damaged .dirobj";
  throw new DirobjError("PATCH", part ? joinPath(shown, part) : shown, reason);
}

/** With `isProof`, the caller compares both results with a document of its own, and the text is not parsed. */
export function* join(
  directory: Location,
  options: LoadOptions,
  isProof = false,
): Steps<{ bytes: Uint8Array; value: unknown }> {
  const { root, settings } = yield* loadSplit(directory, { ...options, strict: false });
  const shown = displayLocation(directory);
  if (!settings) {
    throw new DirobjError("SETTINGS", shown, 'is no split document; "dirobj pack" makes a document of any tree');
  }
  const dialect = dialectOf(settings);
  const text = joinDirectory(root, dialect);
  if (!isProof) checkHoldsValue(text, root, dialect, shown);
  const surface = withNotes(USUAL_SURFACE, root.contents!.manifest?.layout);
  return { bytes: toBytes(text, surface, shown, dialect), value: root.value };
}

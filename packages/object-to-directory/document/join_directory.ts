// Joins the parts of one directory, and of the directories inside it, into one text.
import {
  contributes,
  type Entry,
  getOwn,
  isSpread,
  noteDocument,
  noteWritten,
  toLineFeeds,
  type Written,
} from "@dirobj/directory-to-object/internal";
import { withFinalNewline } from "../syntax/lines.ts";
import { respell } from "../syntax/respell.ts";
import { prepare, writeText } from "../syntax/write.ts";
import type { Layout, Piece } from "../syntax/parts.ts";
import type { Dialect } from "./dialect.ts";
import type { Folds } from "./folds.ts";
import type { NoteReader } from "./note_reader.ts";
import { REST } from "./old_parts.ts";
import { withRest } from "./rest.ts";

const linesOf = ({ content }: Entry): string => withFinalNewline(content!.text!.replace(/\r\n?/g, "\n"));
const textOf = (part: Entry): string => linesOf(part).replace(/^\s*$/, "");
const isInOwnFormat = ({ content }: Entry, { format }: Dialect): boolean =>
  getOwn(content?.format, "name") === format.name;

function spell(value: unknown, path: string, { format }: Dialect, own?: Written): string {
  const plain = prepare(format, value, { path });
  return respell(format, { value: plain, text: writeText(format, plain, path), own }, (each) => format.write(each));
}

/** What all the directories of one join share. */
interface Joining {
  readonly dialect: Dialect;
  readonly reader: NoteReader;
  readonly folds: Folds;
  /** The indentation that each part is to get, if any. */
  readonly unit: string;
}

/** The text of one member. A file in another format than the document's is converted. */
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
  if (isInOwnFormat(entry, dialect)) return { key, layout, text: indented(textOf(entry)), isRaw: isSpread(entry) };
  const code = isCode ? dialect.strings?.spell(value as string | string[], layout) : undefined;
  if (code !== undefined) return { key, layout, text: code };
  const { format, text } = entry.content ?? {};
  const written = typeof format === "object" ? noteDocument(value, format, toLineFeeds(text!)) : undefined;
  if (takes(value)) return { key, layout, text: indented(spell(value, path, dialect, written)) };
  const pair = { [key]: value };
  noteWritten(pair, key, written);
  return { key, layout: { ...layout, gap: "" }, text: spell(pair, path, dialect), isRaw: true };
}

/** The last parameter is the layout on the first line of the directory's `.dirobj`. */
export function joinDirectory(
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
  // A load may place such members otherwise than a join does, so the result has to be checked.
  const isInUsualOrder = !rest || !Array.isArray(directory.value) ||
    (rest === children[0] && !children.some(({ notes }) => notes?.between));
  if (spreads.some((each) => each !== rest) || !isInUsualOrder) reader.hasOnlySpace = false;
  const restLayout = rest && layoutOf(rest);
  const restText = rest && (isInOwnFormat(rest, dialect) ? linesOf(rest) : spell(rest.value, rest.path, dialect));
  // Skip a file that holds only comments, and a directory that holds only ignored files.
  const entries = children.filter((child) =>
    contributes(child) && child !== rest && !(child.notes?.spread && child.value === undefined)
  );
  const parts = entries.map((entry) => {
    const piece = pieceOf(entry, layoutOf(entry), joining);
    // The note `odd` finds its lines by their text, so those lines cannot be folded away.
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

// Cuts a document into a tree of texts, as deep as the rules ask and as an exact join allows. It touches no file.
import type { DocumentRules } from "@dirobj/directory-to-object/formats";
import {
  encodePathElement,
  getOwn,
  isContainer,
  isMarked,
  type Notes,
  sameData,
  sameValue,
} from "@dirobj/directory-to-object/internal";
import type { FieldAt } from "../values/identity.ts";
import { type Cut, type Cutter, joinWithUsual, type Layout, type Piece } from "../syntax/parts.ts";
import type { Dialect } from "./dialect.ts";
import { type Code, extract } from "./extract.ts";
import { commonest, findWrongNotes, withNotes } from "./notes.ts";
import { IN_REST, matchParts, type OldPart, type OldParts } from "./old_parts.ts";
import type { Requests } from "./requests.ts";
import { placesAmong, withRest } from "./rest.ts";
import { type Candidate, findTooSmall, hasExplicitLayout, isShort, isWorthCutting, wantsDirectory } from "./wishes.ts";

/** A container that is a directory. */
export interface Division {
  readonly path: string;
  readonly value: object;
  readonly cutter: Cutter;
  readonly frame: Layout;
  /** The layout that the members share. A member's own note overrides it. */
  readonly each: Layout;
  /** The text of the members that share the file `_`. */
  readonly rest: string | undefined;
  /** The layout before the first member of `rest`, which the text of `rest` cannot hold. */
  readonly restLayout?: Layout;
  readonly parts: readonly Part[];
  readonly old: OldParts | undefined;
}

/** A member that gets a file or a directory of its own. */
export interface Part {
  readonly piece: Piece;
  readonly value: unknown;
  readonly old: OldPart | undefined;
  readonly inner?: Division;
  readonly code?: Code;
  readonly between?: Notes["between"];
}

export interface Divider {
  readonly dialect: Dialect;
  readonly rules: DocumentRules;
  readonly requests: Requests;
  /** The length of the whole document's text. */
  readonly size: number;
  /** Called before `count` members are cut out. Throws if they would not fit in memory. */
  countPieces(count: number): void;
  readonly fieldAt: FieldAt;
  /** Whether old files stay files and old directories stay directories. False if the rules have changed. */
  readonly keepsShape: boolean;
  /** Whether to work out the members' shared layout anew, and ignore the one that the old split noted. */
  readonly isTidy: boolean;
  /** Whether to check each cut at once. A cut that is not exact then leaves only its own container uncut. */
  readonly checksEachCut: boolean;
}

/** The deepest level that becomes a directory. More levels could make paths too long. */
const DEEPEST = 12;

const pathOf = ({ path }: Candidate, key: string): string => `${path}/${encodePathElement(key)}`;

/** The sizes of the files that a division would have. */
function sizesIn({ rest = "", parts }: Division): number[] {
  return [rest.length, ...parts.flatMap(({ inner, piece }) => inner ? sizesIn(inner) : piece.text.length)];
}

/**
 * `undefined` if the member is to be a file. An old part stays a file or a directory, because git cannot merge a file
 * with a directory.
 */
function divideMember(
  piece: Piece,
  member: Candidate,
  old: OldPart | undefined,
  divider: Divider,
): Division | undefined {
  const { rules, requests, size, keepsShape } = divider;
  const isKept = old !== undefined && keepsShape;
  const isNeeded = (isKept && old.inner && isContainer(member.value)) || requests.directories.has(member.path);
  const wish = isNeeded || piece.isFileless ? "always" : isKept ? undefined : wantsDirectory(member, rules, size);
  if (!wish || (member.level > DEEPEST && !piece.isFileless && !isKept)) return undefined;
  const inner = divide(piece, member, old?.inner, divider);
  return inner && (wish === "always" || isWorthCutting(sizesIn(inner))) ? inner : undefined;
}

/** For each member, whether it goes into the shared file `_` if it has no file yet. */
function findGathered(
  pieces: readonly Piece[],
  values: readonly unknown[],
  parent: Candidate,
  old: OldParts | undefined,
  { rules, requests, keepsShape }: Divider,
): boolean[] {
  const isArray = Array.isArray(parent.value);
  // An object whose code is extracted keeps all of its other members in one file.
  const isAroundCode = !isArray && requests.aboveCode.has(parent.path) &&
    (parent.isInRecord || pieces.some(({ key }) => requests.extensions.has(pathOf(parent, key))));
  if (isAroundCode) return pieces.map(() => true);
  const hasOldParts = keepsShape && old !== undefined && old.parts.length > 0;
  if (hasOldParts) {
    return pieces.map(({ isSlight }, at) => !isArray && old.rest !== undefined && (isSlight || isShort(values[at])));
  }
  const tooSmall = hasExplicitLayout(rules) ? [] : findTooSmall(pieces, values, parent);
  return pieces.map(({ isSlight = false }, at) => tooSmall[at] || isSlight);
}

/** The part for each piece, or `undefined` for a piece that goes into the shared file. */
function choose(
  pieces: readonly Piece[],
  parent: Candidate,
  old: OldParts | undefined,
  divider: Divider,
): (Part | undefined)[] {
  const { dialect, requests, checksEachCut, keepsShape } = divider;
  const oldOf = matchParts(old, parent.value as object, divider.fieldAt(parent.path));
  const counts = new Map<string, number>();
  for (const { key } of pieces) counts.set(key, (counts.get(key) ?? 0) + 1);
  const values = pieces.map(({ key }) => getOwn(parent.value, key));
  const gathered = findGathered(pieces, values, parent, old, divider);
  const [level, isInRecord] = [parent.level + 1, parent.isInRecord || Array.isArray(parent.value)];
  return pieces.map((piece, index) => {
    const [path, value, found] = [pathOf(parent, piece.key), values[index], oldOf(piece.key)];
    const before = found === IN_REST ? undefined : found;
    if ((piece.isRaw && !piece.isWrapped) || piece.isTied || counts.get(piece.key)! > 1) return undefined;
    if (piece.isWrapped) return { piece, value, old: before };
    const extension = requests.extensions.get(path);
    const usualLines = before?.entry.notes?.lines ?? (requests.hasBareLines ? "bare" : "ended");
    const extracted = extension && extract(piece, value as string, extension, usualLines, dialect);
    if (extracted) return { ...extracted, value, old: before };
    // A member of the shared file stays there, because git could not merge a change to it across the move.
    if (keepsShape && found === IN_REST && !requests.aboveCode.has(path)) return undefined;
    const inner = divideMember(
      piece,
      { path, level, value, size: piece.size ?? piece.text.length, isInRecord },
      before,
      divider,
    );
    // Drop the piece's text. Otherwise each level of directories would keep a copy of the document in memory.
    if (inner) {
      return {
        piece: checksEachCut ? piece : { key: piece.key, layout: piece.layout, text: "" },
        value,
        old: before,
        inner,
      };
    }
    const isGathered = gathered[index] && !(before && keepsShape);
    const isSame = !isGathered && !piece.isFileless &&
      (!checksEachCut || sameValue(dialect.parsePart(piece.text), value));
    return isSame ? { piece, value, old: before } : undefined;
  });
}

/**
 * Puts the pieces that have no part into the shared file. `undefined` if the result would not join to the same text.
 */
function gather(
  container: Piece,
  cut: Cut,
  chosen: readonly (Part | undefined)[],
  whole: Omit<Division, "rest" | "parts">,
  { dialect: { parsePart }, checksEachCut }: Divider,
): Division | undefined {
  const { cutter, value, each } = whole;
  const staying = cut.pieces.filter((_, index) => !chosen[index]);
  const apart = chosen.filter((part) => part !== undefined);
  if (apart.length === 0) return undefined;
  if (staying.length === 0) return { ...whole, rest: undefined, parts: apart };
  // A wrapped piece's file is spread like the shared file, and a load cannot interleave two spread files.
  if (apart.some(({ piece }) => piece.isWrapped)) return undefined;
  const { start = "", end = "" } = cutter.usual.frame;
  const together = (pieces: readonly Piece[]): string =>
    joinWithUsual(cutter, { pieces, frame: { ...cut.frame, start, end } });
  const rest = together(staying);
  const entries = staying.map(({ key }) => [key, getOwn(value, key)]);
  const expected = Array.isArray(value) ? entries.map(([, item]) => item) : Object.fromEntries(entries);
  if (checksEachCut && !sameData(parsePart(rest), expected)) return undefined;
  const restCut = (cutter.cutFinely ?? cutter.cut)(rest);
  const places = placesAmong(restCut?.pieces ?? []);
  let passed = 0;
  const parts = chosen.flatMap((part, index) => {
    if (!part) passed += cutter.cutFinely?.(together([cut.pieces[index]!])).pieces.length ?? 1;
    return part ? { ...part, between: places[passed] } : [];
  });
  const isLost = ([name]: [string, unknown]): boolean =>
    Object.hasOwn(each, name) && restCut?.pieces[0]?.layout[name] === undefined;
  const restLayout = Object.fromEntries(Object.entries(staying[0]!.layout).filter(isLost));
  const pieces = withRest(
    restCut,
    parts.map(({ piece, between }) => [{ ...piece, layout: { ...each, ...piece.layout } }, between]),
    each,
    restLayout,
  );
  return pieces && (!checksEachCut || joinWithUsual(cutter, { pieces, frame: cut.frame }) === container.text)
    ? { ...whole, rest, restLayout, parts }
    : undefined;
}

export function divide(
  piece: Piece,
  container: Candidate,
  old: OldParts | undefined,
  divider: Divider,
): Division | undefined {
  const { path, value } = container as Candidate & { value: object };
  const isArray = Array.isArray(value);
  const cutter = divider.dialect.cutterFor(isArray, isArray && isMarked(value));
  divider.countPieces(isArray ? value.length : Object.keys(value).length);
  const cut = cutter.cutPiece ? cutter.cutPiece(piece) : cutter.cut(piece.text);
  if (!cut || (divider.checksEachCut && joinWithUsual(cutter, cut) !== piece.text)) return undefined;
  // Keep the old shared layout. One new member could change which layout is commonest, and so every line of `.dirobj`.
  const oldManifest = old?.directory.manifest;
  const each = oldManifest?.isArray === isArray && oldManifest.listed.size > 1 && !divider.isTidy &&
      findWrongNotes(cutter.usual.shared, cutter.checks, oldManifest.layout?.each ?? {}).length === 0
    ? withNotes(cutter.usual.shared, oldManifest.layout?.each)
    : commonest(cut.pieces.map(({ layout }) => layout), cutter.usual.shared);
  const whole = { path, value, cutter, frame: cut.frame, each, old };
  const chosen = choose(cut.pieces, container, old, divider);
  // In an array, the shared file can hold only the first items. In an object, try scattered members first, and then one
  // unbroken run of members.
  const [first, last] = [isArray ? 0 : chosen.indexOf(undefined), chosen.lastIndexOf(undefined)];
  const inOneRun = chosen.map((part, index) => index >= first && index <= last ? undefined : part);
  return (isArray ? undefined : gather(piece, cut, chosen, whole, divider)) ??
    gather(piece, cut, inOneRun, whole, divider);
}

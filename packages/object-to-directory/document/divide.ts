// Cuts a document into a tree of texts, as deep as is wanted and as can be done exactly. It touches no file.
import {
  encodePathElement,
  getOwn,
  hasLoneSurrogate,
  isMarked,
  type Notes,
  sameData,
  sameValue,
} from "@dirobj/directory-to-object/internal";
import { tryParse } from "../syntax/write.ts";
import type { FieldAt } from "../values/identity.ts";
import { type Cut, type Cutter, joinWithUsual, type Layout, type Piece } from "../syntax/parts.ts";
import type { Dialect } from "./dialect.ts";
import { commonest, findWrongNotes, withNotes } from "./notes.ts";
import { matchParts, type OldPart, type OldParts } from "./old_parts.ts";
import { placesAmong, withRest } from "./rest.ts";
import { type Candidate, isDust, isShort, MOST_SHORT_FILES, type Wishes } from "./wishes.ts";

/** A container that is a directory. */
export interface Division {
  readonly path: string;
  readonly value: object;
  readonly cutter: Cutter;
  readonly frame: Layout;
  /** The layout that its members have unless they say otherwise. */
  readonly each: Layout;
  /** The text of the members that stay together. */
  readonly rest: string | undefined;
  readonly parts: readonly Part[];
  readonly old: OldParts | undefined;
}

/** A member with an entry of its own. */
export interface Part {
  readonly piece: Piece;
  readonly value: unknown;
  readonly old: OldPart | undefined;
  readonly inner?: Division;
  /** Of a string that is a file as it is. */
  readonly extension?: string;
  readonly between?: Notes["between"];
}

export interface Divider {
  readonly dialect: Dialect;
  readonly wishes: Wishes;
  readonly fieldAt: FieldAt;
  /** Whether what was a directory stays one. Not if the rules have changed. */
  readonly keepsShape: boolean;
  /** Whether the old split is no guide even to what its members have in common. */
  readonly isTidy: boolean;
  /** Whether each cut is checked by itself, so that one that is not exact costs only its container. */
  readonly isWary: boolean;
}

/** Names that are longer would leave no room in a path. */
const DEEPEST = 12;

function extract(
  piece: Piece,
  value: string,
  extension: string,
  old: OldPart | undefined,
  { strings }: Dialect,
): Part | undefined {
  const escapes = strings?.escapes.find((each) => strings.spell(value, each) === piece.text);
  if (escapes === undefined || hasLoneSurrogate(value)) return undefined;
  return { piece: { ...piece, layout: { ...piece.layout, escapes } }, value, old, extension };
}

/** For each piece its part, or `undefined` if it stays with the rest. */
function choose(
  pieces: readonly Piece[],
  parent: Candidate,
  old: OldParts | undefined,
  divider: Divider,
): (Part | undefined)[] {
  const { dialect, wishes, isWary } = divider;
  const isArray = Array.isArray(parent.value);
  const oldOf = matchParts(old, parent.value as object, divider.fieldAt(parent.path));
  const counts = new Map<string, number>();
  for (const { key } of pieces) counts.set(key, (counts.get(key) ?? 0) + 1);
  const members = pieces.map(({ key, text }): Candidate => ({
    path: `${parent.path}/${encodePathElement(key)}`,
    level: parent.level + 1,
    value: getOwn(parent.value, key),
    size: text.length,
    isInRecord: parent.isInRecord || isArray,
  }));
  const extensions = members.map(({ path, value }) => wishes.extensionFor(path, value));
  const shortOnes = members.filter(({ value }) => isShort(value)).length;
  const gathersShort = old?.parts.length && divider.keepsShape
    ? old.rest !== undefined && !isArray
    : shortOnes > MOST_SHORT_FILES && !wishes.isSteered && (!isArray || shortOnes === members.length);
  const gathersAll = (!isArray && extensions.some(Boolean)) ||
    (!wishes.isSteered && isDust(pieces.length, parent.size));
  return pieces.map((piece, index) => {
    const [member, before] = [members[index]!, oldOf(piece.key)];
    const { value } = member;
    if ((piece.isRaw && !piece.isWrapped) || piece.isTied || counts.get(piece.key)! > 1) return undefined;
    if (piece.isWrapped) return { piece, value, old: before };
    const extracted = extensions[index] && extract(piece, value as string, extensions[index], before, dialect);
    if (extracted) return extracted;
    // Git could not follow it out of the file that it shares.
    if (divider.keepsShape && !isArray && !before && getOwn(old?.restValue, piece.key) !== undefined) return undefined;
    const wasDirectory = before && divider.keepsShape ? before.inner !== undefined : undefined;
    const isWanted = piece.isFileless || (member.level <= DEEPEST && wishes.wantsDirectory(member, wasDirectory));
    const inner = isWanted ? divide(piece.text, member, before?.inner, divider) : undefined;
    if (inner) return { piece, value, old: before, inner };
    const isGathered = (gathersAll || (gathersShort && isShort(value))) && wasDirectory === undefined;
    const isSame = !isGathered && !piece.isFileless &&
      (!isWary || sameValue(tryParse(dialect.reader, piece.text), value));
    return isSame ? { piece, value, old: before } : undefined;
  });
}

/** The division in which the pieces with no part stay together, if that joins to the text. */
function gather(
  text: string,
  cut: Cut,
  chosen: readonly (Part | undefined)[],
  whole: Omit<Division, "rest" | "parts">,
  { reader }: Dialect,
): Division | undefined {
  const { cutter, value, each } = whole;
  const staying = cut.pieces.filter((_, index) => !chosen[index]);
  const apart = chosen.filter((part) => part !== undefined);
  if (apart.length === 0) return undefined;
  if (staying.length === 0) return { ...whole, rest: undefined, parts: apart };
  // A load cannot place a file of one member among those of another file.
  if (apart.some(({ piece }) => piece.isWrapped)) return undefined;
  const { start = "", end = "" } = cutter.usual.frame;
  const together = (pieces: readonly Piece[]): string =>
    joinWithUsual(cutter, { pieces, frame: { ...cut.frame, start, end } });
  const rest = together(staying);
  const entries = staying.map(({ key }) => [key, getOwn(value, key)]);
  const expected = Array.isArray(value) ? entries.map(([, item]) => item) : Object.fromEntries(entries);
  if (!sameData(tryParse(reader, rest), expected)) return undefined;
  const restCut = (cutter.cutFinely ?? cutter.cut)(rest);
  const places = placesAmong(restCut?.pieces ?? []);
  let passed = 0;
  const parts = chosen.flatMap((part, index) => {
    if (!part) passed += cutter.cutFinely?.(together([cut.pieces[index]!])).pieces.length ?? 1;
    return part ? { ...part, between: places[passed] } : [];
  });
  const pieces = withRest(restCut, parts.map(({ piece, between }) => [piece, between]), each);
  return pieces && joinWithUsual(cutter, { pieces, frame: cut.frame }) === text ? { ...whole, rest, parts } : undefined;
}

export function divide(
  text: string,
  container: Candidate,
  old: OldParts | undefined,
  divider: Divider,
): Division | undefined {
  const { path, value } = container as Candidate & { value: object };
  const isArray = Array.isArray(value);
  const cutter = divider.dialect.cutterFor(isArray, isArray && isMarked(value));
  const cut = cutter.cut(text);
  if (!cut || (divider.isWary && joinWithUsual(cutter, cut) !== text)) return undefined;
  // What is commonest may change with one more member, and every line would change with it.
  const oldManifest = old?.directory.manifest;
  const each = oldManifest?.isArray === isArray && oldManifest.listed.size > 1 && !divider.isTidy &&
      findWrongNotes(cutter.usual.shared, cutter.checks, oldManifest.layout?.each ?? {}).length === 0
    ? withNotes(cutter.usual.shared, oldManifest.layout?.each)
    : commonest(cut.pieces.map(({ layout }) => layout), cutter.usual.shared);
  const whole = { path, value, cutter, frame: cut.frame, each, old };
  const chosen = choose(cut.pieces, container, old, divider);
  // The rest of an array is its first items. That of an object is in one run if it cannot be scattered.
  const [first, last] = [isArray ? 0 : chosen.indexOf(undefined), chosen.lastIndexOf(undefined)];
  const inOneRun = chosen.map((part, index) => index >= first && index <= last ? undefined : part);
  return (isArray ? undefined : gather(text, cut, chosen, whole, divider.dialect)) ??
    gather(text, cut, inOneRun, whole, divider.dialect);
}

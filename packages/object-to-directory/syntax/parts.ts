// How a format keeps the members of a container as files of a split. Each file's text is a document too, so a deeper
// level is cut and joined in the same way.
import type { Document, Format, WritableFormat } from "@dirobj/directory-to-object/interfaces";
import { type Commented, skip } from "./comments.ts";
import { type Member, readMembers } from "./members.ts";

/** What a part's own text cannot say: spaces, punctuation, and how its key is spelled. */
export type Layout = Record<string, string | number | boolean | Record<string, string>>;

/** One member. */
export interface Piece {
  readonly key: string;
  /** At the left margin, with its comments, and with a line end. */
  readonly text: string;
  /** A cut gives the fields that bear on this piece. A join has all. */
  readonly layout: Layout;
  /** Its text is as it stood, key and all. */
  readonly isRaw?: boolean;
  /** Though raw, it may have a file, which then holds a container with this one member. */
  readonly isWrapped?: boolean;
  /** It means something else apart from its siblings, as beside a merge key. */
  readonly isTied?: boolean;
  /** It reads better beside its siblings, as a lone alias does. */
  readonly isSlight?: boolean;
  /** About the length of `text`, if that is made only when it is asked for. */
  readonly size?: number;
  /** Whether its lines have only been moved to the margin, where none of them has a meaning of its own. */
  readonly isOnlyMoved?: boolean;
  /** What its format's `cutPiece` needs. */
  readonly inside?: unknown;
  /** Its text is an array, in a format that has no such files. */
  readonly isFileless?: boolean;
}

export interface Cut {
  readonly pieces: readonly Piece[];
  /** Of what stands around the pieces. */
  readonly frame: Layout;
}

/** For each field of a layout that holds text, whether a text is only what that field is for. */
export type TextChecks = Readonly<Record<string, (text: string) => boolean>>;

export const isBlank = (text: string): boolean => text.trim() === "";
export const isSpace = (text: string): boolean => isBlank(text) && !/[\r\n]/.test(text);
/** Each line of a part gets it, so it is short. */
export const isIndentation = (text: string): boolean => text.length <= 4096 && isSpace(text);

export interface Cutter {
  readonly checks: TextChecks;
  /** The default of each field: of the frame, of what siblings mostly share, and of what is one member's own. */
  readonly usual: { readonly frame: Layout; readonly shared: Layout; readonly own: Layout };
  cut(text: string): Cut | undefined;
  /** The same as `cut` of the piece's text, but quicker, from what the cut above it has found out. */
  cutPiece?(piece: Piece): Cut | undefined;
  /** For the members that stay together, if `cut` would make one piece of two that were apart. */
  cutFinely?(text: string): Cut;
  join(cut: Cut): string;
}

/** What the built-in formats add to their `members`, since their splits have notes of their own. */
export interface PartSyntax {
  /** `isStream` is for an array that is a file of documents. */
  newCutter(reader: Document, isArray: boolean, isStream: boolean): Cutter;
  /** Reads positions more quickly than the format itself. */
  readonly outline?: Format;
  /** Whether white space between words can never change a value, nor make a text invalid. */
  readonly isSpaceInert?: boolean;
  /** The range of a part's whole lines that a join only indents, whatever they say. */
  middleOf?(text: string): [start: number, end: number] | undefined;
  readonly indentation?: {
    unitOf(text: string): string | undefined;
    reindent(text: string, unit: string): string;
  };
  /** For code that has a file of its own: a string, or a list of lines. */
  readonly strings?: {
    /** The layouts under which `spell` may give the piece's text. */
    layoutsFor(piece: Piece): readonly Layout[];
    spell(value: string | readonly string[], layout: Layout): string;
  };
  /** For a document that is minified, whose parts are laid out for reading. */
  readonly oneLine?: {
    readonly marks: readonly string[];
    minify(text: string, marks: string): string | undefined;
    layOut(text: string): string;
  };
  /** The format that reads every text as a list of documents. */
  stream?(): WritableFormat;
  /** For a merge, which takes a reference to another value for a plain word. */
  readonly references?: {
    hide(document: Document): string;
    show(text: string): string;
    /** Gives a reference the new name of its value, if one of these versions has renamed that. */
    followRenames(document: Document, versions: readonly string[]): string;
    /** Whether each still leads where it did in these texts. */
    areClear(document: Document, versions: readonly string[]): boolean;
  };
  /** Whether a last line end would change the text's value for some readers. */
  isOpenEnded?(reader: Document, text: string): boolean;
  /** The settings that the parts need, as the document's start says something that they cannot each repeat. */
  settingsFor?(start: string): object;
}

/**
 * Cuts a container that is laid out by lines. Each piece has the comments above it, and the last has those that end the
 * text. `toPiece` gets the member and the range of those lines.
 */
export function cutLines(
  source: Commented,
  { members, opening, start }: ReturnType<typeof readMembers>,
  toPiece: (member: Member, from: number, to: number) => Piece,
): Cut {
  const frame = { start: source.text.slice(0, start), end: "" };
  let offset = start;
  const pieces = members.map((member, index) => {
    const above = (index === 0 ? opening : "") + member.above;
    const [gap] = /^(?:[ \t]*\n)*/.exec(above)!;
    const from = offset + gap.length;
    offset += above.length + member.lead.length + member.body.length + member.trail.length + 1;
    if (index === members.length - 1) offset = skip(source, offset, "(?:(?:[ \\t]*\\n)*[ \\t]*©\\n)*");
    const piece = toPiece(member, from, offset);
    if (index === 0) frame.start += gap;
    else piece.layout.gap = gap;
    return piece;
  });
  return { pieces, frame: { ...frame, end: source.text.slice(offset) } };
}

/** The `members` of a format that has parts of its own. */
export function withParts(parts: PartSyntax): NonNullable<Format["members"]> {
  return { parts } as object;
}

/** `undefined` if the format does not describe its members, and so cannot be split. */
export function partSyntaxOf({ members }: Format): PartSyntax | undefined {
  return members && ((members as { parts?: PartSyntax }).parts ?? plainParts(members.comment));
}

/** Each file has a member's lines as they are. */
function plainParts(comment: RegExp | undefined): PartSyntax {
  return {
    newCutter: (reader) => ({
      usual: { frame: { start: "", end: "" }, shared: { gap: "" }, own: {} },
      checks: { start: isBlank, end: isBlank, gap: isBlank },
      cut(text) {
        const [root, source] = [reader.positions(text), { text, comment }];
        const cut = root?.block && root.members.length > 0 &&
          cutLines(source, readMembers(source, root), ({ written }, from, to) => (
            { key: written!.key, text: text.slice(from, to), layout: {}, isRaw: true, isWrapped: true }
          ));
        return cut && isBlank(`${cut.frame.start}${cut.frame.end}`) ? cut : undefined;
      },
      join: ({ pieces, frame }) =>
        frame.start + pieces.map(({ layout, text }, at) => (at > 0 ? layout.gap : "") + text).join("") + frame.end,
    }),
  };
}

function withUsual({ usual }: Cutter, piece: Piece): Piece {
  return { ...piece, layout: Object.assign({}, usual.shared, usual.own, piece.layout) };
}

export function joinWithUsual(cutter: Cutter, { pieces, frame }: Cut): string {
  return cutter.join({
    pieces: pieces.map((piece) => withUsual(cutter, piece)),
    frame: { ...cutter.usual.frame, ...frame },
  });
}

/** The lines of a text that ends with a line end, or is empty. */
export function linesOf(text: string): string[] {
  return text.split("\n").slice(0, -1);
}

export function textOf(lines: readonly string[]): string {
  return lines.length > 0 ? `${lines.join("\n")}\n` : "";
}

/** How many lines at the start are blank, or comments in the manner of YAML and TOML. */
export function countLead(lines: readonly string[]): number {
  const first = lines.findIndex((line) => !/^[ \t]*(?:#|$)/.test(line));
  return first < 0 ? lines.length : first;
}

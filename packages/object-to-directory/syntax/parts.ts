// How a format cuts a container's text into one text for each member, and joins those again. Each member's text is a
// valid document too, so deeper levels are cut and joined in the same way.
import type {
  Document,
  Format,
  SyntaxMember,
  SyntaxNode,
  WritableFormat,
} from "@dirobj/directory-to-object/interfaces";
import { type Commented, skip } from "./comments.ts";
import { blockEnd, topOf } from "./members.ts";

/** The formatting that a part's own text does not hold: spacing, punctuation, and how its key is written. */
export type Layout = Record<string, string | number | boolean | Record<string, string>>;

/** The text of one member, cut out of its container. */
export interface Piece {
  readonly key: string;
  /** Unindented, with the member's comments, and ending in a line feed. */
  readonly text: string;
  /** `cut` returns only the fields that apply to this piece. `join` must be given all fields. */
  readonly layout: Layout;
  /** Whether `text` is exactly as it was in the container, including the key. */
  readonly isRaw?: boolean;
  /** Whether a raw piece may still get a file, which then holds a container with only this member. */
  readonly isWrapped?: boolean;
  /** Whether the member would change its meaning in a file of its own, as a member beside a YAML merge key would. */
  readonly isTied?: boolean;
  /** Whether the member is easier to read beside its siblings than in a file of its own, as a lone alias is. */
  readonly isSlight?: boolean;
  /** The approximate length of `text`, for a piece that computes `text` lazily. */
  readonly size?: number;
  /** Whether the text was only unindented, and no line became special by that, as `---` would in YAML. */
  readonly isOnlyMoved?: boolean;
  /** Private data for the format's `cutPiece`. */
  readonly inside?: unknown;
  /** Whether the value is an array, in a format whose files cannot hold an array (TOML). */
  readonly isFileless?: boolean;
}

export interface Cut {
  readonly pieces: readonly Piece[];
  /** The layout of the text around the pieces. */
  readonly frame: Layout;
}

/** Checks that keep a layout's text fields from adding a value. A field with no check must be indentation. */
export type TextChecks = Readonly<Record<string, (text: string) => boolean>>;

export const isBlank = (text: string): boolean => text.trim() === "";
export const isSpace = (text: string): boolean => isBlank(text) && !/[\r\n]/.test(text);
/** The length is limited because indentation is repeated on each line of a part. */
export const isIndentation = (text: string): boolean => text.length <= 4096 && isSpace(text);

export interface Cutter {
  readonly checks: TextChecks;
  /** The default layout: of the frame, of the fields that siblings usually share, and of each member's own fields. */
  readonly usual: { readonly frame: Layout; readonly shared: Layout; readonly own: Layout };
  cut(text: string): Cut | undefined;
  /** The same as `cut(piece.text)`, but faster, as it reuses the work of the cut that made the piece. */
  cutPiece?(piece: Piece): Cut | undefined;
  /**
   * Like `cut`, but with smaller pieces. For members that share a file, where `cut` would merge two separate pieces.
   */
  cutFinely?(text: string): Cut;
  join(cut: Cut): string;
}

/** How a format is split. The built-in formats attach this to their `members` (see `withParts`). */
export interface PartSyntax {
  /** `isStream` means that the array is a file of several documents. */
  newCutter(reader: Document, isArray: boolean, isStream: boolean): Cutter;
  /** A faster reader of positions than the format itself. */
  readonly outline?: Format;
  /** Whether white space between words can never change a value, nor make a text invalid. */
  readonly isSpaceInert?: boolean;
  /** The range of whole lines in a part that a join only indents and does not otherwise interpret. */
  middleOf?(text: string): [start: number, end: number] | undefined;
  readonly indentation?: {
    unitOf(text: string): string | undefined;
    reindent(text: string, unit: string): string;
  };
  /** Writes a string, or a list of lines, that was extracted into a file of its own back into the document. */
  readonly strings?: {
    /** The layouts to try, in search of one with which `spell` reproduces the piece's text. */
    layoutsFor(piece: Piece): readonly Layout[];
    spell(value: string | readonly string[], layout: Layout): string;
  };
  /** For a minified document, whose parts are pretty-printed. */
  readonly oneLine?: {
    readonly marks: readonly string[];
    minify(text: string, marks: string): string | undefined;
    layOut(text: string): string;
  };
  /** The format that reads every text as a list of documents. */
  stream?(): WritableFormat;
  /** For merges, which treat a reference to another value (a YAML alias or merge key) as a plain string. */
  readonly references?: {
    hide(document: Document): string;
    show(text: string): string;
    /** Updates each reference whose anchor has been renamed since one of `versions`. */
    followRenames(document: Document, versions: readonly string[]): string;
    /** Whether each reference still points to the same anchor as in `versions`. */
    areClear(document: Document, versions: readonly string[]): boolean;
  };
  /** Whether adding a final line feed would change the text's value for some parsers. */
  isOpenEnded?(reader: Document, text: string): boolean;
  /** The settings that each part must be read with, given the document's start, such as `%YAML 1.1`. */
  settingsFor?(start: string): object;
}

/**
 * Cuts the lines from `start` on into one piece for each member. `endOf` gives the end of a member's lines. The comments
 * above a member go into its piece, and so do those that end the text.
 */
export function cutLines<Each>(
  source: Commented,
  start: number,
  members: readonly Each[],
  endOf: (member: Each) => number,
  toPiece: (member: Each, from: number, to: number) => Piece,
): Cut {
  const frame = { start: source.text.slice(0, start) };
  let offset = start;
  const pieces = members.map((member, index) => {
    const from = skip(source, offset, "(?:[ \\t]*\\n)*");
    const gap = source.text.slice(offset, from);
    offset = endOf(member);
    if (index === members.length - 1) offset = skip(source, offset, "(?:(?:[ \\t]*\\n)*[ \\t]*©\\n)*");
    const piece = toPiece(member, from, offset);
    if (index === 0) frame.start += gap;
    else piece.layout.gap = gap;
    return piece;
  });
  return { pieces, frame: { ...frame, end: source.text.slice(offset) } };
}

/** {@linkcode cutLines} for a block container. */
export function cutBlock(
  source: Commented,
  node: SyntaxNode,
  toPiece: (member: SyntaxMember, from: number, to: number) => Piece,
): Cut {
  const endOf = (member: SyntaxMember): number => blockEnd(source, member) + 1;
  return cutLines(source, topOf(source, node.members[0]!.start, 0), node.members, endOf, toPiece);
}

/** Wraps a `PartSyntax` as a format's `members`. The public type does not show it. */
export function withParts(parts: PartSyntax): NonNullable<Format["members"]> {
  return { parts } as object;
}

/** `undefined` if the format does not describe its members, and so cannot be split. */
export function partSyntaxOf({ members }: Format): PartSyntax | undefined {
  return members && ((members as { parts?: PartSyntax }).parts ?? plainParts(members.comment));
}

/** The fallback for a custom format: each part holds the lines of one member, unchanged. */
function plainParts(comment: RegExp | undefined): PartSyntax {
  return {
    newCutter: (reader) => ({
      usual: { frame: { start: "", end: "" }, shared: { gap: "" }, own: {} },
      checks: { start: isBlank, end: isBlank, gap: isBlank },
      cut(text) {
        const [root, source] = [reader.positions(text), { text, comment }];
        const cut = root?.block && root.members.length > 0 &&
          cutBlock(source, root, ({ key }, from, to) => (
            { key, text: text.slice(from, to), layout: {}, isRaw: true, isWrapped: true }
          ));
        return cut && isBlank(`${cut.frame.start}${cut.frame.end}`) ? cut : undefined;
      },
      join: ({ pieces, frame }) =>
        frame.start + pieces.map(({ layout, text }, at) => (at > 0 ? layout.gap : "") + text).join("") + frame.end,
    }),
  };
}

export function joinWithUsual({ usual, join }: Cutter, { pieces, frame }: Cut): string {
  const layoutOf = ({ layout }: Piece): Layout => Object.assign({}, usual.shared, usual.own, layout);
  return join({
    pieces: pieces.map((each) => ({ ...each, layout: layoutOf(each) })),
    frame: { ...usual.frame, ...frame },
  });
}

/** The lines of a text that ends with a line end, or is empty. */
export function linesOf(text: string): string[] {
  return text.split("\n").slice(0, -1);
}

export function textOf(lines: readonly string[]): string {
  return lines.length > 0 ? `${lines.join("\n")}\n` : "";
}

/** The number of leading lines that are blank or `#` comments. */
export function countLead(lines: readonly string[]): number {
  const first = lines.findIndex((line) => !/^[ \t]*(?:#|$)/.test(line));
  return first < 0 ? lines.length : first;
}

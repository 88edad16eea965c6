// A cutter takes the text of one container apart into the texts of its members, and puts such texts together.
// Each of those is a document too, so a deeper level is cut and joined in the same way.

/** What a part's own text cannot say: spaces, punctuation, and how its key is spelled. */
export type Layout = Record<string, string | number | boolean | Record<string, string>>;

/** One member. */
export interface Piece {
  readonly key: string;
  /** At the left margin, with its comments, and with a line end. */
  readonly text: string;
  /** A cut gives the fields that bear on this piece. A join has all. */
  readonly layout: Layout;
  /** Its text is as it stood, key and all, since it could not be cut out exactly. */
  readonly isRaw?: boolean;
  /** It means something else apart from another piece, as an alias does. */
  readonly isTied?: boolean;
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
  /** The usual value of each field of a frame, of a piece that is as its siblings are, and of one that is its own. */
  readonly usual: { readonly frame: Layout; readonly shared: Layout; readonly own: Layout };
  cut(text: string): Cut | undefined;
  /** For the members that stay together, if `cut` would make one piece of two that were apart. */
  cutFinely?(text: string): Cut;
  join(cut: Cut): string;
}

function withUsual({ usual }: Cutter, piece: Piece): Piece {
  return { ...piece, layout: { ...usual.shared, ...usual.own, ...piece.layout } };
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

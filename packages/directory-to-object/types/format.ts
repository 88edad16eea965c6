import type { DirobjError, ErrorCode } from "../errors/errors.ts";
import type { SyntaxNode } from "./syntax.ts";

/** An offset in a text, or a function that finds the offset. The function is called only if a message needs it. */
export type Offset = number | (() => number);

/** The rules and limits of a load, for the parser of one file. */
export interface ParseContext {
  /** How many levels of containers the file may have. */
  readonly maxDepth: number;
  /** Makes an error with the file's path, line and column, for the parser to throw. It must not quote the file. */
  error(offset: Offset, reason: string, code?: ErrorCode): DirobjError;
  /** Warns of possible loss of data. Each reason is reported once per file. */
  warn(offset: Offset, reason: string, code: ErrorCode): void;
  /** Reports that a key replaces an earlier key. This is a warning, or an error under `strict`. */
  repeatedKey(offset: Offset): void;
  /** Applies `bigIntegers` to a number. `value` is the parser's result, and `written` is the number's source text. */
  number(value: number, written: string, offset: Offset): number | bigint;
  /** Applies `bigIntegers` to an integer that is beyond the safe range of a double. */
  largeInteger(exact: bigint, offset: Offset): number | bigint;
  /** Throws if a container at this level is too deep. */
  checkDepth(depth: number): void;
  /** Counts the data that an alias repeats against the limits. `cause` starts the message if a limit is exceeded. */
  countRepeated(values: number, characters: number, cause: string): void;
  /** A context for parsing the section of the text that starts at `offset`. Its offsets count from there. */
  from(offset: number): ParseContext;
}

/** A text with LF line ends, together with the parser of its format. */
export interface Document {
  /** The text. */
  readonly text: string;
  /** Parses a text in this document's format. */
  parse(text: string): unknown;
  /** The positions of the values in a text of this format, or `undefined` if the format gives none. */
  positions(text: string): SyntaxNode | undefined;
}

/** A text that is being edited. */
export interface EditedDocument extends Document {
  /** Warns the user of something that the edit could not keep. */
  warn(code: ErrorCode, reason: string): void;
  /** Makes the error for a change that cannot be written to this file. The patcher throws it. */
  refuse(reason: string): DirobjError;
  /** For each item of `after`, the index of the same item in `before`, or `undefined` if the item is new. */
  matchItems(before: readonly unknown[], after: readonly unknown[]): (number | undefined)[];
  /**
   * Maps each renamed key of `after`, an object in the new value, to its old key. A patcher that calls this must rename
   * those keys.
   */
  renamedKeys(after: object): ReadonlyMap<string, string>;
  /** Whether a member of a container in the old value has moved elsewhere. Its comments go too, even if its key stays. */
  hasMoved?(container: unknown, key: string): boolean;
  /** Reports that a container was written from scratch, so that `paste` can restore the old text of its members. */
  wroteAnew(container: unknown): void;
}

/** A range of a text, and what takes its place. */
export interface Splice {
  /** The offset of the first character to replace. */
  readonly start: number;
  /** The offset after the last character to replace. */
  readonly end: number;
  /** The new text. */
  readonly text: string;
}

/** The source text of a value, cut out to be pasted elsewhere. A format may add fields of its own. */
export interface Clipping {
  /** The value's text, with the lines after the first unindented. `undefined` if only the comments are to be pasted. */
  readonly text: string | undefined;
  /** The comments directly above the value. */
  readonly above: readonly string[];
  /** The comments further up, which a blank line separates from the value. */
  readonly headings: readonly string[];
  /** The comment on the same line as the value. */
  readonly beside: string | undefined;
  /** Whether `text` may have comments in it. */
  readonly mayHaveComments?: boolean;
  /** Whether other values can refer to this one or to a part of it, as YAML's aliases do. */
  readonly hasAnchors?: boolean;
}

/** Makes the error for the nested value at `keys`. */
export type Refuse = (keys: readonly string[], reason: string) => DirobjError;

/** How to read, and optionally write, a file format. Its methods get decoded text with LF line ends and no BOM. */
export interface Format {
  /** The name that messages use, such as `"YAML"`. */
  readonly name: string;
  /** The file extensions, with their dots. A new file gets the first. */
  readonly extensions: readonly string[];
  /**
   * Returns the text's value, or `undefined` if it has none. If a thrown error has a `line` and a `column`, they are
   * reported.
   */
  parse(text: string, context: ParseContext): unknown;
  /** The position of each value in a valid text. `sourceOf` and schema errors take their line numbers from it. */
  positions?(text: string, context: ParseContext): SyntaxNode | undefined;
  /** An alternative to `positions` that only edits use. `sourceOf` then names the file but no line. */
  records?(text: string, context: ParseContext): SyntaxNode;
  /** Whether a valid text has comments, which rewriting the whole file would lose. */
  hasComments?(text: string): boolean;

  /**
   * Roughly how many bytes of memory one value needs: in `parse` (default 40), in `positions` (default 120), and in a
   * split (`parts`) if that needs more. A document that would not fit in memory is refused before it is read.
   */
  readonly bytesPerValue?: { readonly parse?: number; readonly positions?: number; readonly parts?: number };

  /** What a load with `keepSpelling` needs to know. */
  readonly spelling?: {
    /** A quick test of whether the text may spell a value differently from a writer, as `1.10` for `1.1`. */
    mayDiffer?(text: string): boolean;
    /** Whether a new file in this format can spell `value` as `written`. Default: yes. */
    accepts?(written: string, value: unknown): boolean;
    /** Whether the format has unquoted dates, which load as strings. */
    readonly hasDates?: boolean;
    /** Whether the format has tags and numeric keys, as YAML does. */
    readonly hasTags?: boolean;
  };

  /**
   * Writes plain data as text, in the style of the file `like`. The result is checked by parsing it, unless `isExact`.
   */
  write?(
    value: unknown,
    like?: Document,
    wishes?: { readonly indent?: number | "\t" | undefined; readonly stream?: boolean | undefined },
  ): string;
  /** Returns a warning if `write` may not write the value as the user meant it. */
  caveat?(value: unknown): string | undefined;
  /**
   * Declares that `positions` lists every member, and that only comments, commas and white space lie between members. A
   * format that also has `write` can then be edited in place, split and joined. `comment` matches one comment.
   */
  readonly members?: { readonly comment?: RegExp };
  /**
   * Edits a text whose value is `before` so that its value is `after`. Return `undefined` to have the file rewritten.
   */
  patch?(document: EditedDocument, before: unknown, after: unknown): string | undefined;
  /** Returns the source text of the value at `keys`, which is being moved or, with `isCopy`, copied. */
  cut?(document: Document, keys: readonly string[], isCopy: boolean): Clipping | undefined;
  /**
   * Returns the splices that replace the value at `keys` with a clipping, or `undefined` if the clipping does not fit
   * there. Formats with the same `paste` function can exchange clippings.
   */
  paste?(document: Document, keys: readonly string[], clipping: Clipping): Splice[] | undefined;
  /** Updates `after` in place, so that each alias of a changed value gets the new value. */
  follow?(document: EditedDocument, before: unknown, after: unknown): void;
  /** Whether this kind of value can be the root of a file. If not, another format is tried. Default: any value. */
  takes?(value: unknown): boolean;
  /** Throws if the format cannot hold some nested value. This gives a clearer message than the check after `write`. */
  check?(value: unknown, refuse: Refuse): void;
  /** Whether the format can hold NaN and the infinities. Default `false`. */
  readonly nonFinite?: boolean;
  /** Whether the output of `write` always parses to the same value, so that it needs no check. Default `false`. */
  readonly isExact?: boolean;
}

/** A format that can be stored. */
export type WritableFormat = Format & Required<Pick<Format, "write">>;

import type { DirobjError, ErrorCode } from "../errors/errors.ts";
import type { SyntaxNode } from "./syntax.ts";

/** An offset in a text, or a way to find one that is worth the time only for a message. */
export type Offset = number | (() => number);

/** The rules and limits of a load, for the parser of one file. */
export interface ParseContext {
  /** How many levels of containers the file may have. */
  readonly maxDepth: number;
  /** Makes an error with the file's path, line and column, for the parser to throw. It must not quote the file. */
  error(offset: Offset, reason: string, code?: ErrorCode): DirobjError;
  /** Tells of possible loss of data, once for each reason and file. */
  warn(offset: Offset, reason: string, code: ErrorCode): void;
  /** Says that a key replaces an earlier one, which is a warning, or an error under `strict`. */
  repeatedKey(offset: Offset): void;
  /** The value of a number, given what a parser made of it and how it was written. It applies `bigIntegers`. */
  number(value: number, written: string, offset: Offset): number | bigint;
  /** The same, for an integer that is beyond the safe range of a double. */
  largeInteger(exact: bigint, offset: Offset): number | bigint;
  /** Throws if a container at this level is too deep. */
  checkDepth(depth: number): void;
  /** Counts what a reference repeats against the limits. `cause` starts the message if they are exceeded. */
  countRepeated(values: number, characters: number, cause: string): void;
  /** The context for a part of the text, whose offsets start at `offset`. */
  from(offset: number): ParseContext;
}

/** A text with LF line ends, and the reader of its format. */
export interface Document {
  /** The text. */
  readonly text: string;
  /** The value of this or another text. */
  parse(text: string): unknown;
  /** Where the values of this or another text stand, if the format can say. */
  positions(text: string): SyntaxNode | undefined;
}

/** A text that is being edited. */
export interface EditedDocument extends Document {
  /** Tells the user of something that the change could not keep. */
  warn(code: ErrorCode, reason: string): void;
  /** Makes the error for a change that the file cannot take, for the patcher to throw. */
  refuse(reason: string): DirobjError;
  /** For each item of an array of the new value, the index of the old item that it continues. */
  matchItems(before: readonly unknown[], after: readonly unknown[]): (number | undefined)[];
  /** The old key of each renamed one in an object of the new value. A patcher that asks must rename them. */
  renamedKeys(after: object): ReadonlyMap<string, string>;
  /** Says that a container of the new value was spelled anew, so that `paste` can give its members their texts back. */
  wroteAnew(container: unknown): void;
}

/** A range of a text, and what takes its place. */
export interface Splice {
  /** Of its first character. */
  readonly start: number;
  /** After its last. */
  readonly end: number;
  /** The new text. */
  readonly text: string;
}

/** A value's own text, cut out to be put in elsewhere. A format may add what else it needs to know. */
export interface Clipping {
  /** With its later lines moved to the left margin. `undefined` if only the comments are to be put in. */
  readonly text: string | undefined;
  /** The comments that stood directly above it. */
  readonly above: readonly string[];
  /** Those above them, which a blank line set apart. */
  readonly headings: readonly string[];
  /** The comment on its line. */
  readonly beside: string | undefined;
  /** Whether `text` may have comments in it. */
  readonly mayHaveComments?: boolean;
}

/** Makes the error for the part of a value at `keys`. */
export type Refuse = (keys: readonly string[], reason: string) => DirobjError;

/** All there is to know of a file format. Texts reach it decoded, with LF line ends and no BOM. */
export interface Format {
  /** As messages call it, such as `"YAML"`. */
  readonly name: string;
  /** The endings of its files, dot included. A new file gets the first. */
  readonly extensions: readonly string[];
  /** The text's value, or `undefined` if it holds none. An error with a `line` and a `column` keeps them. */
  parse(text: string, context: ParseContext): unknown;
  /** Where each value stands, in a text that parses. It gives `sourceOf` and schema errors their lines. */
  positions?(text: string, context: ParseContext): SyntaxNode | undefined;
  /** In place of `positions`, for `patch` alone: `sourceOf` then names only the file. */
  records?(text: string, context: ParseContext): SyntaxNode;
  /** Whether a text that parses has comments, which writing it whole would drop. */
  hasComments?(text: string): boolean;

  /**
   * About how many bytes of memory a value takes in `parse`, in `positions` and, if that is more, in a split. A document
   * that would not fit is then refused before it is read. Default: as for JSON, 40 and 120.
   */
  readonly bytesPerValue?: { readonly parse?: number; readonly positions?: number; readonly parts?: number };

  /** What a load with `keepSpelling` needs to know. */
  readonly spelling?: {
    /** A quick test of whether a text may write some value in another way than a writer would. */
    mayDiffer?(text: string): boolean;
    /** Whether a scalar that was written so can be written so in a new file. Default: yes. */
    accepts?(written: string, value: unknown): boolean;
    /** Whether a string with no quotes is a date. */
    readonly hasDates?: boolean;
    /** Whether it has YAML's tags, and its keys that are numbers. */
    readonly hasTags?: boolean;
  };

  /** The text for plain data. `like` is a file whose conventions to follow. It is parsed back before it is used. */
  write?(
    value: unknown,
    like?: Document,
    wishes?: { readonly indent?: number | "\t" | undefined; readonly stream?: boolean | undefined },
  ): string;
  /** A warning about a value that `write` may not write as it was meant. */
  caveat?(value: unknown): string | undefined;
  /**
   * Says that `positions` gives every member, and that only comments, commas and space stand between members. With
   * `write`, the format can then be edited in place, split and joined. `comment` matches one comment.
   */
  readonly members?: { readonly comment?: RegExp };
  /** Changes a text that holds `before` into one that holds `after`. `undefined` has it written whole. */
  patch?(document: EditedDocument, before: unknown, after: unknown): string | undefined;
  /** The text of the value at `keys`, for when it moves or, with `isCopy`, stays as well. */
  cut?(document: Document, keys: readonly string[], isCopy: boolean): Clipping | undefined;
  /** Writes a clipping over the value at `keys`, if it can stand there. Formats that share this share clippings. */
  paste?(document: Document, keys: readonly string[], clipping: Clipping): Splice[] | undefined;
  /** Changes `after`, so that what refers to a value that has changed gets the new one. */
  follow?(document: EditedDocument, before: unknown, after: unknown): void;
  /** Whether a whole file can be this kind of value. If not, another format is asked. Default: any. */
  takes?(value: unknown): boolean;
  /** Throws for a part of the data that the format cannot hold, with a better message than parsing back gives. */
  check?(value: unknown, refuse: Refuse): void;
  /** Whether it holds NaN and the infinities. Default `false`. */
  readonly nonFinite?: boolean;
  /** Whether what `write` gives is sure to read back the same, and need not be parsed to see. Default `false`. */
  readonly isExact?: boolean;
}

/** A format that can be stored. */
export type WritableFormat = Format & Required<Pick<Format, "write">>;

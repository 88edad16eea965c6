// What a format with anchors and aliases offers, so that an alias in one part of a split can name an anchor in another.
import type { DirobjError } from "../errors/errors.ts";
import type { Format, ParseContext } from "../types/format.ts";

/** The keys of a mapping that takes members from another mapping, as YAML's `<<` does. */
export interface MergedKeys {
  /** The keys as they are written, including the merge key. */
  readonly written: readonly string[];
  readonly mergeKey: string;
  /** The keys that the merge key gives. */
  readonly given: readonly string[];
}

/** One file that is read step by step, because other files may stand between its members. */
export interface SteppedFile {
  /** The steps in order. Each step reads the member with its key. A single step may read the whole file. */
  readonly steps: readonly { readonly key: string; read(): void }[];
  /** Call this after the last step. */
  finish(): { readonly value: unknown; readonly merged: MergedKeys | undefined };
}

/** Reads the files of one document in order, and remembers their anchors. */
export interface AnchorReader {
  open(text: string, path: string, context: ParseContext, byMember: boolean): SteppedFile;
  /** Records a directory's anchor, if any. `start` is the text before the directory's first member. */
  addDirectory(start: string, path: string, value: unknown): void;
  /**
   * An error for each alias with no anchor before it. `isPartial` means that the split's top directory was not read.
   */
  errors(split: string, isPartial: boolean): DirobjError[];
}

export interface Anchoring {
  /** A quick test of whether a text may have an anchor or an alias. */
  mayHaveAny(text: string): boolean;
  /** A quick test of whether a text may have an alias or a merge key. */
  mayRefer(text: string): boolean;
  /** Whether a text has an alias whose anchor must be in another file. */
  needsOthers(text: string): boolean;
  newReader(): AnchorReader;
  /** A format that reads each alias as a plain string, and so needs no other file. Its positions are an outline. */
  readonly literal: Format;
}

export const NO_ANCHOR = "this alias has no anchor before it";

const ANCHORING = Symbol.for("dirobj anchoring");

export function withAnchoring(format: Format, anchoring: Anchoring): Format {
  return Object.assign(format, { [ANCHORING]: anchoring });
}

export function anchoringOf(format: Format): Anchoring | undefined {
  return (format as { [ANCHORING]?: Anchoring })[ANCHORING];
}

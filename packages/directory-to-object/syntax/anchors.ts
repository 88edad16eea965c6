// What a format with anchors and aliases offers, so that an alias in one part of a split can name an anchor in another.
import type { DirobjError } from "../errors/errors.ts";
import type { Format, ParseContext } from "../types/format.ts";

/** The keys of a mapping that takes members from another mapping, as YAML's `<<` does. */
export interface MergedKeys {
  /** As they are written, with the merge key among them. */
  readonly written: readonly string[];
  readonly mergeKey: string;
  /** The keys that the merge key gives. */
  readonly given: readonly string[];
}

/** One file that is read step by step, because other files may stand between its members. */
export interface SteppedFile {
  /** In order. Each reads the member with its key, or else the whole file. */
  readonly steps: readonly { readonly key: string; read(): void }[];
  /** After the last step. */
  finish(): { readonly value: unknown; readonly merged: MergedKeys | undefined };
}

/** Reads the files of one document in order, and remembers their anchors. */
export interface AnchorReader {
  open(text: string, path: string, context: ParseContext, byMember: boolean): SteppedFile;
  /** For a directory. `start` is the text before its first member, which may hold an anchor. */
  addDirectory(start: string, path: string, value: unknown): void;
  /** After the last file: an error for each alias that had no anchor before it. `isPartial` if the top was not read. */
  errors(split: string, isPartial: boolean): DirobjError[];
}

export interface Anchoring {
  /** A quick test of whether a text may have an anchor or an alias. */
  mayHaveAny(text: string): boolean;
  /** The same, of an alias or a merge key. */
  mayRefer(text: string): boolean;
  /** Whether a text has an alias whose anchor must be in another file. */
  needsOthers(text: string): boolean;
  newReader(): AnchorReader;
  /** Reads each alias as the word that it is, and so needs no other file. Its positions are an outline. */
  readonly literal: Format;
}

const ANCHORING = Symbol.for("dirobj anchoring");

export function withAnchoring(format: Format, anchoring: Anchoring): Format {
  return Object.assign(format, { [ANCHORING]: anchoring });
}

export function anchoringOf(format: Format): Anchoring | undefined {
  return (format as { [ANCHORING]?: Anchoring })[ANCHORING];
}

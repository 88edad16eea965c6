// The state that the files of an edit share, and the `EditedDocument` that a format's patcher gets.
import { DirobjError } from "@dirobj/directory-to-object";
import type { Clipping, Document, EditedDocument, WritableFormat } from "@dirobj/directory-to-object/interfaces";
import { type Entry, findValue, type Layered, openDocument, toLineFeeds } from "@dirobj/directory-to-object/internal";
import { withWriting } from "../formats/table.ts";
import { tryParse } from "../syntax/write.ts";
import { Lineage } from "./lineage.ts";
import type { EditOptions } from "./options.ts";
import type { Outcome } from "./outcome.ts";
import { keysOf, type Origin } from "./trace.ts";

export const NOT_IN_PLACE = "cannot be changed in place to hold the new value; change it by hand";

/** The loaded files, from which the text of a moved or copied value is cut. */
class Sources {
  readonly #layered: Layered;
  readonly #options: EditOptions;
  readonly #documents = new Map<Entry, Document>();

  constructor(layered: Layered, options: EditOptions) {
    this.#layered = layered;
    this.#options = options;
  }

  /** The entry that held an old value, and the keys down to the value within that entry. */
  locate(origin: Origin): { entry: Entry; keys: readonly string[] } | undefined {
    return findValue(this.#layered, keysOf(origin));
  }

  cut(origin: Origin, isCopy: boolean): { clipping: Clipping; format: WritableFormat; depth: number } | undefined {
    const { entry, keys = [] } = this.locate(origin) ?? {};
    const read = entry?.content?.format;
    const format = typeof read === "object" ? withWriting(read) : undefined;
    if (!entry || !format?.cut) return undefined;
    if (!this.#documents.has(entry)) {
      this.#documents.set(entry, openDocument(format, toLineFeeds(entry.content!.text!), this.#options));
    }
    const clipping = format.cut(this.#documents.get(entry)!, keys, isCopy);
    return clipping && { clipping, format, depth: keys.length };
  }
}

/** What all the files of one edit share. */
export interface EditContext {
  readonly options: EditOptions;
  readonly lineage: Lineage;
  readonly sources: Sources;
  /** The new text of each changed file with its parsed value, so that the final check need not parse it again. */
  readonly proven: Map<Entry | undefined, { readonly text: string; readonly value: unknown }>;
}

export function newContext(layered: Layered, outcome: Outcome, options: EditOptions): EditContext {
  const sources = new Sources(layered, options);
  const hasAnchors = (origin: Origin): boolean => sources.cut(origin, false)?.clipping.hasAnchors === true;
  const lineage = new Lineage(
    layered.roots[0]!,
    outcome,
    options,
    options.aliases === "follow" ? hasAnchors : undefined,
  );
  return { options, lineage, sources, proven: new Map() };
}

/** The change to one file's text. */
export class FileEdit {
  readonly format: WritableFormat;
  readonly sources: Sources;
  readonly warn: EditedDocument["warn"];
  /** `renamed` has the new objects whose keys the patcher renamed. `rewritten` has those it wrote from scratch. */
  readonly renamed: Set<unknown> = new Set();
  readonly rewritten: Set<unknown> = new Set();
  /** Temporary copies of new containers, whose items match the new items index by index. */
  readonly inStep: Set<unknown> = new Set();
  readonly #context: EditContext;
  readonly #path: string;

  constructor(format: WritableFormat, path: string, context: EditContext, warn: EditedDocument["warn"]) {
    this.format = format;
    this.#path = path;
    this.sources = context.sources;
    this.warn = warn;
    this.#context = context;
  }

  open(text: string): EditedDocument {
    const { lineage, options } = this.#context;
    const document = openDocument(this.format, text, options);
    const refuse = (reason: string): DirobjError => new DirobjError("PATCH", this.#path, reason);
    return {
      ...document,
      positions(other) {
        try {
          return document.positions(other);
        } catch (error) {
          throw tryParse(document, other) === undefined ? refuse(NOT_IN_PLACE) : error;
        }
      },
      warn: this.warn,
      refuse,
      matchItems: (before, after) =>
        before === after || this.inStep.has(before) ? [...after.keys()] : lineage.matchItems(before, after),
      renamedKeys: (after) => {
        this.renamed.add(after);
        return lineage.renamesIn(after);
      },
      hasMoved: lineage.hasMoved,
      wroteAnew: (container) => void this.rewritten.add(container),
    };
  }
}

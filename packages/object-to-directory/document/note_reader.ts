// Reads layouts for a join. `.dirobj` comes with a clone, so it may add no content, and no great amount of space.
import { DirobjError, type Limits } from "@dirobj/directory-to-object";
import { Budget, type Entry, joinPath, MANIFEST_NAME, throwAll } from "@dirobj/directory-to-object/internal";
import type { Cut, Layout, TextChecks } from "../syntax/parts.ts";
import { findWrongNotes, withNotes } from "./notes.ts";

const LONGEST_TRIED = 1000;

function countLines(text: string): number {
  let count = 0;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) count++;
  return count;
}

export class NoteReader {
  readonly #budget: Budget;
  readonly #errors: DirobjError[] = [];
  #added = 0;

  constructor(limits: Limits | undefined) {
    this.#budget = new Budget(limits);
  }

  /** The fields of `usual`, as the notes on a line of the directory's `.dirobj` change them. */
  read<Fields extends object>(usual: Fields, checks: TextChecks, notes: unknown, directory: Entry, line = 1): Fields {
    if (notes === undefined) return usual;
    for (const [name, note] of findWrongNotes(usual, checks, notes)) {
      const where = { path: joinPath(directory.path, MANIFEST_NAME), line, column: 1 };
      const reason = `the layout's field ${
        JSON.stringify(name.slice(0, 40))
      } is unknown, or holds more than layout; remove it`;
      this.#errors.push(new DirobjError("MANIFEST", where, reason));
      if (JSON.stringify(note).length > LONGEST_TRIED) this.finish();
    }
    return withNotes(usual, notes);
  }

  /** Counts what the layouts of these pieces would add, before the text is built. */
  spend({ pieces, frame }: Cut, directory: Entry): void {
    const textsOf = (layout: Layout): string[] => Object.values(layout).filter((field) => typeof field === "string");
    const widthOf = (layout: Layout): number =>
      Math.max(0, ...textsOf(layout).filter((text) => !text.includes("\n")).map(({ length }) => length));
    const margin = String(frame.margin ?? "").length;
    for (const { text, layout } of pieces) {
      const { as: _, ...space } = layout;
      this.#added += countLines(text) * (margin + widthOf(space)) + textsOf(layout).join("").length;
    }
    if (this.#added > this.#budget.limits.fileBytes) {
      throw this.#budget.exceeded("fileBytes", joinPath(directory.path, MANIFEST_NAME), "its layout would add ");
    }
  }

  /** Throws for the wrong notes so far. A join first tries the short ones, to say which value they would change. */
  finish(): void {
    throwAll(this.#errors);
  }
}

// Reads the layout notes for a join. A `.dirobj` may come from an untrusted clone, so its notes must not add content to
// the document, or a huge amount of white space.
import { DirobjError, type Limits } from "@dirobj/directory-to-object";
import {
  Budget,
  type Entry,
  getOwn,
  isPlainObject,
  joinPath,
  MANIFEST_NAME,
  throwAll,
} from "@dirobj/directory-to-object/internal";
import { countLines } from "../syntax/lines.ts";
import type { Cut, TextChecks } from "../syntax/parts.ts";
import { findWrongNotes, withNotes } from "./notes.ts";

const LONGEST_TRIED = 1000;

const SPACE = /[ \t\n]/g;

function addsOnlySpace(note: unknown, usual: unknown): boolean {
  if (isPlainObject(note)) return Object.values(note).every((each) => addsOnlySpace(each, ""));
  return typeof note === "string" ? note.replace(SPACE, "") === String(usual).replace(SPACE, "") : note === usual;
}

export class NoteReader {
  /** Whether the notes so far differ from the usual layout in nothing but white space. */
  hasOnlySpace = true;
  readonly #budget: Budget;
  readonly #errors: DirobjError[] = [];
  #added = 0;

  constructor(limits: Limits | undefined) {
    this.#budget = new Budget(limits);
  }

  /** The default layout `usual`, with the notes from one line of the directory's `.dirobj` applied. */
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
    this.hasOnlySpace &&= Object.entries(notes ?? {}).every(([name, note]) => addsOnlySpace(note, getOwn(usual, name)));
    return withNotes(usual, notes);
  }

  /** Counts what the layouts of these pieces would add, before the text is built. */
  spend({ pieces, frame }: Cut, directory: Entry): void {
    const margin = String(frame.margin ?? "").length;
    for (const { text, layout } of pieces) {
      let widest = 0;
      for (const name in layout) {
        const field = layout[name];
        if (typeof field !== "string" || name === "as") continue;
        this.#added += field.length;
        if (field.length > widest && !field.includes("\n")) widest = field.length;
      }
      this.#added += countLines(text) * (margin + widest);
    }
    this.#checkAdded(directory);
  }

  /** Counts the indentation that these lines are about to get. */
  spendIndentation(lines: string, indent: string, root: Entry): void {
    this.#added += countLines(lines) * indent.length;
    this.#checkAdded(root);
  }

  #checkAdded(directory: Entry): void {
    if (this.#added <= this.#budget.limits.fileBytes) return;
    throw this.#budget.exceeded("fileBytes", joinPath(directory.path, MANIFEST_NAME), "its layout would add ");
  }

  /**
   * Throws if any note so far was invalid. A join delays this for short notes, so that its error can name the value
   * that they would change.
   */
  finish(): void {
    throwAll(this.#errors);
  }
}

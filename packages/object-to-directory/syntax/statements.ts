// Finds the lines of a value in a text of `[headers]` and `key = value` pairs, such as TOML or INI. Headers and pairs
// are both called statements. The statements of one table may be anywhere in the text.
import type { Splice, SyntaxMember } from "@dirobj/directory-to-object/interfaces";
import { countBelow } from "@dirobj/directory-to-object/internal";
import { commentBeside, type Commented, leadStart, skip, trailEnd } from "./comments.ts";
import { indentAt, lineStart } from "./lines.ts";

export interface Statement {
  readonly isHeader: boolean;
  /** The keys from the root to the statement's value. */
  readonly path: readonly unknown[];
  readonly start: number;
  readonly end: number;
}

/** The pairs that define a member within its parent's section. A table with its own header has none. */
export function pairsOf(member: SyntaxMember): SyntaxMember[] {
  const { block, header, members } = member.node;
  return !block ? [member] : header ? [] : members.flatMap(pairsOf);
}

/** Finds the statements that define a value, and their lines, including comments. */
export class Statements<Own extends Statement = Statement> {
  readonly #source: Commented;
  readonly #all: readonly Own[];
  readonly #starts: number[];
  readonly #ownsClosing: boolean;

  /** With `ownsClosing`, the comments that end a section are inside that section. Otherwise they are headings. */
  constructor(source: Commented, all: readonly Own[], ownsClosing = false) {
    this.#source = source;
    this.#all = all;
    this.#starts = all.map(({ start }) => start);
    this.#ownsClosing = ownsClosing;
  }

  /** The first statement that starts at `start` or later. With a `shift` of -1 it is the one before that. */
  at(start: number, shift = 0): Own | undefined {
    return this.#all[countBelow(this.#starts, start) + shift];
  }

  /** The statements that define a value, in text order. A value inside an inline table or array has none. */
  of(member: Pick<SyntaxMember, "start" | "node">): Own[] {
    const found: Own[] = [];
    const visit = ({ start, node }: typeof member): void => {
      const own = node.block ? node.header?.start : start;
      const statement = own === undefined ? undefined : this.at(own);
      if (statement && statement.start === own) found.push(statement);
      if (node.block) node.members.forEach(visit);
    };
    visit(member);
    return found.sort((a, b) => a.start - b.start);
  }

  /** The start of the first line that belongs to the statement at `start`. */
  top(start: number): number {
    const own = this.at(start)!;
    // Only the first statement needs its siblings. For a pair, those are the members of the root.
    const siblings = (): Own[] =>
      this.#all.filter(({ isHeader, path }, at) =>
        own.isHeader ? isHeader && path.length === own.path.length : path[0] !== this.#all[at - 1]?.path[0]
      );
    return lineStart(this.#source.text, leadStart(this.#source, this.at(start, -1)?.end ?? 0, start, siblings));
  }

  /** The comments above and beside a member's own pair or header, as whole lines. */
  commentsOf({ start: own, node }: SyntaxMember): string {
    const start = node.block ? node.header?.start : own;
    if (start === undefined) return "";
    const [{ text }, beside] = [this.#source, commentBeside(this.#source, this.at(start)!.end)];
    return text.slice(this.top(start), lineStart(text, start)) + (beside ? `${indentAt(text, start)}${beside}\n` : "");
  }

  /** The start of the line after the statement at `start` and its comments. */
  bottom(start: number): number {
    return trailEnd(this.#source, this.at(start)!.end, indentAt(this.#source.text, start).length) + 1;
  }

  /** The end of the section whose last statement is at `start`. */
  sectionEnd(start: number): number {
    const [{ text }, bottom] = [this.#source, this.bottom(start)];
    if (!this.#ownsClosing) return bottom;
    const next = this.at(start, 1);
    return bottom + text.slice(bottom, next && this.top(next.start)).replace(/(?<=^|\n)\s*$/, "").length;
  }

  /** The lines of a value, as one range for each run of statements. A heading inside a run belongs to the value. */
  rangesOf(member: SyntaxMember): { start: number; end: number; isSection: boolean }[] {
    const runs: Statement[][] = [];
    for (const each of this.of(member)) {
      if (runs.length > 0 && runs.at(-1)!.at(-1) === this.at(each.start, -1)) runs.at(-1)!.push(each);
      else runs.push([each]);
    }
    return runs.map((run) => {
      const [last, isSection] = [run.at(-1)!.start, run.some(({ isHeader }) => isHeader)];
      return { start: this.top(run[0]!.start), end: isSection ? this.sectionEnd(last) : this.bottom(last), isSection };
    });
  }

  /** Puts `lines` in the place of the value's first lines, and removes the others. */
  replace(member: SyntaxMember, lines: string): Splice[] {
    return this.rangesOf(member).map(({ start, end }, at) => ({ start, end, text: at > 0 ? "" : lines }));
  }

  /** Removes the lines of a value. If a section has a blank line above it, the blank lines below it are removed too. */
  remove(member: SyntaxMember): Splice[] {
    const { text } = this.#source;
    return this.rangesOf(member).flatMap(({ start, end, isSection }) => {
      const below = isSection && (start === 0 || text[start - 2] === "\n") ? skip(this.#source, end, "\\n*") : end;
      // Two splices, as a new section may be inserted between them.
      return [{ start, end, text: "" }, { start: end, end: below, text: "" }];
    });
  }
}

// Most lines of a part are only indented when the part is joined. A join puts those lines aside and leaves one line in
// their place, so that it indents them once at the end, and not again at each level of directories.
import type { PartSyntax } from "../syntax/parts.ts";

/** Starts a placeholder. It is two low surrogates, which decoded text never contains. */
const MARK = "\udc00\udc00";

export class Folds {
  readonly #middleOf: PartSyntax["middleOf"];
  readonly #spend: (lines: string, indent: string) => void;
  readonly #folded: string[] = [];

  /** `spend` is called with each run of lines before it is indented. It throws if the text would grow too large. */
  constructor({ middleOf }: PartSyntax, spend: (lines: string, indent: string) => void) {
    this.#middleOf = middleOf;
    this.#spend = spend;
  }

  /** Replaces the lines that only need indenting with one placeholder line. A text with no such lines is unfolded. */
  fold(text: string): string {
    const [start, end] = this.#middleOf?.(text) ?? [0, 0];
    if (start >= end) return this.unfold(text);
    return `${text.slice(0, start)}${MARK}${this.#folded.push(text.slice(start, end)) - 1}\n${text.slice(end)}`;
  }

  unfold(text: string): string {
    return text.includes(MARK) ? this.runsOf(text).join("") : text;
  }

  /** The unfolded text, in runs of whole lines. */
  runsOf(text: string, indent = "", runs: string[] = []): string[] {
    const add = (lines: string): void => {
      if (lines === "" || indent === "") return void runs.push(lines);
      this.#spend(lines, indent);
      runs.push(lines[0] === "\n" ? "" : indent, lines.replace(/\n(?=[^\n])/g, `\n${indent.replaceAll("$", "$$$$")}`));
    };
    let from = 0;
    for (let at = text.indexOf(MARK); at >= 0; at = text.indexOf(MARK, from)) {
      const [start, end] = [text.lastIndexOf("\n", at) + 1, text.indexOf("\n", at) + 1];
      add(text.slice(from, start));
      this.runsOf(this.#folded[Number(text.slice(at + MARK.length, end))]!, indent + text.slice(start, at), runs);
      from = end;
    }
    add(text.slice(from));
    return runs;
  }
}

// Moves the text and the comments of INI pairs and sections.
import type { Clipping, Document, Splice, WritableFormat } from "@dirobj/directory-to-object/interfaces";
import type { IniNode } from "@dirobj/directory-to-object/internal";
import { newClipping, placeAt } from "../../syntax/clipping.ts";
import { lineStart, withFinalNewline } from "../../syntax/lines.ts";
import { insertion } from "../../syntax/splice.ts";
import { statementsOf } from "./statements.ts";
import { COMMENT, LIST_MARKS } from "./write.ts";

interface IniClipping extends Clipping {
  /** The lines of the comments that end a section. */
  readonly closing?: string;
  /** Git has escape sequences, so the same text is another value in a file that is not git's. */
  readonly isGit?: boolean;
}

const usual = newClipping(COMMENT);
const isMark = (line: string): boolean => `${line}\n`.search(LIST_MARKS) === 0;
const rootOf = ({ text, positions }: Document): IniNode => positions(text) as IniNode;

/** The range of the comments that end the section at `keys`. */
function closingAt(document: Document, keys: readonly string[]): [start: number, end: number] | undefined {
  const [{ member }, all] = [placeAt(rootOf(document), keys) ?? {}, statementsOf(document.text, rootOf(document))];
  const last = member?.node.header && all.of(member).at(-1)!.start;
  return last === undefined ? undefined : [all.bottom(last), all.sectionEnd(last)];
}

/** The mark of a list with one item must stay directly above that item. */
function aboveMark(text: string, splice: Splice): Splice {
  const line = lineStart(text, splice.start);
  const above = lineStart(text, Math.max(0, line - 1));
  const shift = text.slice(line, splice.start).trim() === "" && isMark(text.slice(above, line - 1)) ? line - above : 0;
  return { ...splice, start: splice.start - shift, end: splice.end - shift };
}

export const iniClipping: Required<Pick<WritableFormat, "cut" | "paste">> = {
  cut(document, keys, isCopy): IniClipping | undefined {
    const root = rootOf(document);
    // A list has no text but that of its items.
    const found = placeAt(root, keys)?.node.kind === "array" ? undefined : usual.cut(document, keys, isCopy);
    const range = isCopy ? undefined : closingAt(document, keys);
    return found && {
      ...found,
      above: found.above.filter((line) => !isMark(line)),
      closing: range ? withFinalNewline(document.text.slice(...range)) : "",
      isGit: root.git === "surely",
      // A root's text fits only as a whole file. Anywhere else its members bring the comments.
      mayHaveComments: false,
    };
  },
  paste(document, keys, clipping: IniClipping) {
    const [{ text }, { closing, isGit }] = [document, clipping];
    const isForeign = isGit !== undefined && isGit !== (rootOf(document).git === "surely");
    const splices = usual.paste(document, keys, isForeign ? { ...clipping, text: undefined } : clipping);
    const end = closing ? closingAt(document, keys)?.[1] : undefined;
    const below = end === undefined
      ? []
      : [end > text.length ? insertion(text.length, `\n${closing!.trimEnd()}`) : insertion(end, closing!)];
    return splices && [...splices.map((splice) => aboveMark(text, splice)), ...below];
  },
};

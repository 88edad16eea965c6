// Moves the text and the comments of INI pairs and sections.
import type { WritableFormat } from "@dirobj/directory-to-object/interfaces";
import { newClipping, placeAt } from "../../syntax/clipping.ts";
import { lineStart } from "../../syntax/lines.ts";
import { COMMENT, LIST_MARKS } from "./write.ts";

const usual = newClipping(COMMENT);
const isMark = (line: string): boolean => `${line}\n`.search(LIST_MARKS) === 0;

/** The mark of a list with one item must stay directly above that item, so it is not moved as a comment. */
export const iniClipping: Required<Pick<WritableFormat, "cut" | "paste">> = {
  cut(document, keys, isCopy) {
    // A list has no text but that of its items.
    const isList = placeAt(document.positions(document.text), keys)?.node.kind === "array";
    const found = isList ? undefined : usual.cut(document, keys, isCopy);
    return found && { ...found, above: found.above.filter((line) => !isMark(line)) };
  },
  paste: (document, keys, clipping) =>
    usual.paste(document, keys, clipping)?.map((splice) => {
      const [{ text }, line] = [document, lineStart(document.text, splice.start)];
      const above = lineStart(text, Math.max(0, line - 1));
      const shift = text.slice(line, splice.start).trim() === "" && isMark(text.slice(above, line - 1))
        ? line - above
        : 0;
      return { ...splice, start: splice.start - shift, end: splice.end - shift };
    }),
};

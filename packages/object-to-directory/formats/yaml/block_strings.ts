// How a string that has a file of its own is written back as a literal block scalar.
import { findOddities, fromMargin, type Oddities } from "../../syntax/margin.ts";
import { countLead, linesOf, type PartSyntax, textOf } from "../../syntax/parts.ts";

/** `head` is the block's comments and its `|`. `depth` is its indentation. `pads` has the spaces on its empty lines. */
export const USUAL_BLOCK = { head: "|", depth: "  ", pads: {} as Oddities };

const HEAD = /^((?:[ \t]*(?:#.*)?\n)*\|)[-+]?([ \t]*|[ \t]+#.*)$/;
/** A block cannot hold control characters. Its first line cannot be indented, as that line sets the indentation. */
const FITS_BLOCK = /^\n*[^\s\p{Cc}\ufffe\uffff](?:[^\p{Cc}\ufffe\uffff]|[\t\n])*$/u;

export const isBlockHead = (text: string): boolean => HEAD.test(text) && !/[\r\u0085]/.test(text);

export const blockStrings: NonNullable<PartSyntax["strings"]> = {
  layoutsFor({ text }) {
    const lines = linesOf(text);
    const lead = countLead(lines);
    const [, before, after] = HEAD.exec(lines.slice(0, lead + 1).join("\n")) ?? [];
    const body = lines.slice(lead + 1);
    const [depth] = /^ +/.exec(body.find((line) => line.trim() !== "") ?? "") ?? [];
    if (before === undefined || !depth) return [];
    const pads = findOddities(body.map((line) => line.slice(depth.length)), body, () => depth);
    return [{ head: before + after, depth, pads }];
  },
  spell(value, layout) {
    const { head, depth, pads } = { ...USUAL_BLOCK, ...layout };
    const [, before = "|", after = ""] = HEAD.exec(head) ?? [];
    if (typeof value !== "string" || !FITS_BLOCK.test(value)) {
      const quoted = JSON.stringify(value).replace(
        /[\x7f-\x9f\ufffe\uffff]/g,
        (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
      );
      return `${before.slice(0, -1)}${quoted}${after}\n`;
    }
    const chomping = !value.endsWith("\n") ? "-" : value.endsWith("\n\n") ? "+" : "";
    const lines = value.replace(/\n$/, "").split("\n");
    return `${before}${chomping}${after}\n${textOf(fromMargin(lines, () => depth || "  ", pads))}`;
  },
};

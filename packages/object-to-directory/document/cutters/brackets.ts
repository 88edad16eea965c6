// Cuts JSON, JSONC and JSON5.
import type { Document, SyntaxMember } from "@dirobj/directory-to-object/interfaces";
import { indentAt } from "../../syntax/lines.ts";
import { type Cut, type Cutter, isBlank, isIndentation, type Piece, type TextChecks } from "./cutter.ts";
import { type Oddities, textFromMargin, textToMargin } from "./margin.ts";

export const STRING = String.raw`"[^"\\]*(?:\\[^][^"\\]*)*"|'[^'\\]*(?:\\[^][^'\\]*)*'`;
const COMMENT = String.raw`//[^\n]*(?![^\n])|/\*(?:[^*]|\*(?!/))*\*/`;
const KEY = new RegExp(`^(?:${STRING}|[^\\s:/]+)`);
const FILLER = new RegExp(`^(?:\\s|${COMMENT})*`);
const BESIDE = new RegExp(`^(?:[ \\t]*(?:${COMMENT}))*(?=[ \\t]*\\n)`);
const TOKENS = new RegExp(`${STRING}|(${COMMENT})|[^\\s"'/]+`, "g");

const USUAL = {
  frame: { start: "", open: "\n  ", comma: false, close: "\n", end: "\n" },
  shared: { lead: "\n  ", indent: "  ", quote: '"', colon: ": ", after: "" },
  own: { as: "", odd: {} as Oddities, escapes: "" },
};
type Member = typeof USUAL.shared & typeof USUAL.own;

const withoutComments = (text: string): string =>
  text.replace(/\/\/[^\r\n\u2028\u2029]*|\/\*[^]*?(?:\*\/|$)/g, " ").trim();
const isFiller = (text: string): boolean => withoutComments(text) === "";

const CHECKS: TextChecks = {
  start: isFiller,
  open: isBlank,
  close: isBlank,
  end: isFiller,
  lead: isBlank,
  indent: isIndentation,
  quote: (text) => /^["']?$/.test(text),
  colon: (text) => withoutComments(text) === ":",
  after: isFiller,
  as: (text) => (KEY.exec(text)?.[0] ?? "") === text,
  odd: isIndentation,
  escapes: (text) => ESCAPES.includes(text),
};

function spellKey(key: string, quote: string): string {
  if (quote === "" && /^[a-z_$][\w$]*$/i.test(key)) return key;
  return quote === "'" && !/['"]/.test(key) ? `'${JSON.stringify(key).slice(1, -1)}'` : JSON.stringify(key);
}

/** What stands before the comma that follows a value, if one does, and what after. */
function atComma(gap: string): [before: string | undefined, after: string] {
  const [before] = FILLER.exec(gap)!;
  return gap[before.length] === "," ? [before, gap.slice(before.length + 1)] : [undefined, gap];
}

/** A part's comments before its value, its value, and its comments after. */
function dissect(part: string, hasComments: boolean): [string, string, string] {
  if (!hasComments || !/\/[/*]/.test(part)) return ["", part, ""];
  const start = FILLER.exec(part)![0].length;
  let end = start;
  for (const token of part.matchAll(TOKENS)) if (!token[1]) end = token.index + token[0].length;
  return [part.slice(0, start), part.slice(start, end), part.slice(end)];
}

function cutPiece(
  text: string,
  { key, start, node }: SyntaxMember,
  isArray: boolean,
  above: string,
  tail: string,
): Piece {
  const indent = indentAt(text, start);
  const { text: own, odd } = textToMargin(above + text.slice(node.start, node.end) + tail, indent);
  const layout: Piece["layout"] = { indent, odd };
  if (!isArray) {
    const [written] = KEY.exec(text.slice(start, node.start))!;
    const quote = /^["']?/.exec(written)![0];
    const colon = text.slice(start + written.length, node.start);
    Object.assign(layout, { quote, colon }, written !== spellKey(key, quote) && { as: written });
  }
  return { key, text: `${own}\n`, layout };
}

export function newBracketCutter(reader: Document, isArray: boolean, hasComments: boolean): Cutter {
  function cut(text: string): Cut | undefined {
    const root = reader.positions(text);
    if (root?.kind !== (isArray ? "array" : "object")) return undefined;
    const frame: Cut["frame"] = { start: text.slice(0, root.start), end: text.slice(root.end) };
    let before = text.slice(root.start + 1, root.members[0]?.start ?? root.end - 1);
    const pieces = root.members.map((member, index) => {
      const next = root.members[index + 1];
      const [lead] = /^\s*/.exec(before)!;
      const [after, rest] = atComma(text.slice(member.node.end, next?.start ?? root.end - 1));
      const tail = next ? BESIDE.exec(rest)?.[0] ?? "" : rest.trimEnd();
      const piece = cutPiece(text, member, isArray, before.slice(lead.length), tail);
      before = rest.slice(tail.length);
      Object.assign(
        piece.layout,
        (index > 0 || !next) && { lead: index > 0 || lead.includes("\n") ? lead : " " },
        after !== undefined && { after },
      );
      Object.assign(frame, index === 0 && { open: lead }, !next && { comma: after !== undefined, close: before });
      return piece;
    });
    return { pieces, frame };
  }

  function join({ pieces, frame: given }: Cut): string {
    const frame = given as typeof USUAL.frame;
    /** The line that a comment has taken the rest of must end. */
    let isInComment = false;
    const space = (usual: string): string => isInComment && !usual.includes("\n") ? `\n${usual}` : usual;
    const members = pieces.map(({ key, text, layout }, index) => {
      const { lead, indent, quote, colon, after, as, odd } = layout as Member;
      const end = text.indexOf("\n", text.trimEnd().length);
      const own = (end < 0 ? text : text.slice(0, end)).trimStart();
      const [above, value, tail] = dissect(textFromMargin(own, indent, odd), hasComments);
      const opening = space(index === 0 ? frame.open : lead) + above +
        (isArray ? "" : (as || spellKey(key, quote)) + colon);
      isInComment = /\/\/[^\n]*$/.test(tail.replace(/\/\*[^]*?\*\//g, ""));
      return opening + value + (index < pieces.length - 1 || frame.comma ? `${after},` : "") + tail;
    });
    const inside = pieces.length > 0 ? members.join("") + space(frame.close) : "";
    return frame.start + (isArray ? `[${inside}]` : `{${inside}}`) + frame.end;
  }

  return { usual: USUAL, checks: CHECKS, cut, join };
}

/** The ways in which programs escape more than they must: `u` for all but ASCII, `h` for HTML's signs, and `/`. */
export const ESCAPES: readonly string[] = ["", "u", "U", "/", "u/", "h", "uh"];

export function spellString(value: string, escapes: string): string {
  const asCode = (unit: string): string => {
    const digits = unit.charCodeAt(0).toString(16).padStart(4, "0");
    return `\\u${escapes.includes("U") ? digits.toUpperCase() : digits}`;
  };
  let text = JSON.stringify(value);
  if (/u/i.test(escapes)) text = text.replace(/[\x80-\uffff]/g, asCode);
  if (escapes.includes("h")) text = text.replace(/[<>&]/g, asCode);
  return `${escapes.includes("/") ? text.replaceAll("/", "\\/") : text}\n`;
}

// How the members of JSON, JSONC and JSON5 are kept as files of a split.
import type { Document } from "@dirobj/directory-to-object/interfaces";
import { countLines, indentAt, reindent, unitOf } from "../../syntax/lines.ts";
import { evenlyToMargin, isEvenlyIndented, type Oddities, textFromMargin, textToMargin } from "../../syntax/margin.ts";
import { joinMembers, type Member, readMembers } from "../../syntax/members.ts";
import {
  type Cut,
  type Cutter,
  isBlank,
  type Layout,
  type PartSyntax,
  type Piece,
  type TextChecks,
} from "../../syntax/parts.ts";

const STRING = String.raw`"[^"\\]*(?:\\[^][^"\\]*)*"|'[^'\\]*(?:\\[^][^'\\]*)*'`;
const COMMENT = String.raw`//[^\n]*(?![^\n])|/\*(?:[^*]|\*(?!/))*\*/`;
const KEY = new RegExp(`^(?:${STRING}|[^\\s:/]+)`);
const FILLER = new RegExp(`^(?:\\s|${COMMENT})*`);
const WORDS = new RegExp(`${STRING}|(${COMMENT})|[^\\s"'/]+`, "g");
const TOKENS = new RegExp(`${STRING}|\\{\\}|\\[\\]|[{}[\\],:]|\\s+`, "g");

/**
 * Optional escapes that JSON writers use: `u` or `U` for non-ASCII (lower or upper case hex), `h` for `<>&`, and `/`.
 */
const ESCAPES = ["", "u", "U", "/", "u/", "h", "uh"];

/** The separators in a list of lines that is written on one line. `""` means one item on each line. */
const INLINE = ["", ",", ", "];

const USUAL = {
  frame: { start: "", open: "\n  ", comma: false, close: "\n", end: "\n" },
  shared: { lead: "\n  ", indent: "  ", quote: '"', colon: ": ", after: "" },
  own: { as: "", odd: {} as Oddities, escapes: "", inline: "" },
};

const withoutComments = (text: string): string =>
  text.replace(/\/\/[^\r\n\u2028\u2029]*|\/\*[^]*?(?:\*\/|$)/g, " ").trim();
const isFiller = (text: string): boolean => withoutComments(text) === "";

const CHECKS: TextChecks = {
  start: isFiller,
  open: isBlank,
  close: isBlank,
  end: isFiller,
  lead: isBlank,
  quote: (text) => /^["']?$/.test(text),
  colon: (text) => withoutComments(text) === ":",
  after: isFiller,
  as: (text) => (KEY.exec(text)?.[0] ?? "") === text,
  escapes: (text) => ESCAPES.includes(text),
  inline: (text) => INLINE.includes(text),
};

function spellKey(key: string, quote: string): string {
  if (quote === "" && /^[a-z_$][\w$]*$/i.test(key)) return key;
  return quote === "'" && !/['"]/.test(key) ? `'${JSON.stringify(key).slice(1, -1)}'` : JSON.stringify(key);
}

/** A container's text as it stands in the document, where each of its later lines starts with `base`. */
interface Indented {
  readonly text: string;
  readonly base: string;
}

/** A container this long will probably be cut again, so its unindented text is computed only on demand. */
const LONG = 16 * 1024;

/** `before` and `after` are the comments that go into the member's file. */
function toPiece({ text, base }: Indented, { written, beforeComma }: Member, before: string, after: string): Piece {
  const { key, start, node } = written!;
  const whole = indentAt(text, start);
  // The container's first line has no indentation in its text.
  const indent = whole.slice(base.length);
  const layout: Piece["layout"] = { indent, odd: {} };
  if (beforeComma !== undefined) layout.after = evenlyToMargin(beforeComma, base);
  if (start < node.start) {
    const [name] = KEY.exec(text.slice(start, node.start))!;
    const quote = /^["']?/.exec(name)![0];
    Object.assign(
      layout,
      { quote, colon: evenlyToMargin(text.slice(start + name.length, node.start), base) },
      name !== spellKey(key, quote) && { as: name },
    );
  }
  const inside = { text: before + text.slice(node.start, node.end) + after, base: base + indent };
  if (!isEvenlyIndented(inside.text, inside.base)) {
    const { text: own, odd } = textToMargin(evenlyToMargin(inside.text, base), indent);
    return { key, text: `${own}\n`, layout: { ...layout, odd } };
  }
  const atMargin = (): string => evenlyToMargin(`${inside.text}\n`, inside.base);
  if (inside.text.length < LONG || before + after !== "") return { key, text: atMargin(), layout };
  let own: string | undefined;
  return {
    key,
    layout,
    size: inside.text.length + 1 - countLines(inside.text) * inside.base.length,
    inside,
    get text() {
      return own ??= atMargin();
    },
  };
}

function toMember({ key, text, layout }: Piece, isItem: boolean): Member {
  const { lead: above, indent, quote, colon, after, as, odd } = layout as typeof USUAL.shared & typeof USUAL.own;
  const last = text.indexOf("\n", text.trimEnd().length);
  const part = textFromMargin((last < 0 ? text : text.slice(0, last)).trimStart(), indent, odd);
  let [start, end] = [0, part.length];
  // Only a comment can stand before or after the value.
  if (part.startsWith("/") || /\*\/\s*$/.test(part.slice(-100)) || part.includes("//", part.lastIndexOf("\n"))) {
    start = end = FILLER.exec(part)![0].length;
    for (const word of part.matchAll(WORDS)) if (!word[1]) end = word.index + word[0].length;
  }
  const body = (isItem ? "" : (as || spellKey(key, quote)) + colon) + part.slice(start, end);
  return { above, lead: part.slice(0, start), body, beforeComma: after, trail: part.slice(end) };
}

function newCutter(reader: Document, isArray: boolean): Cutter {
  function cutIndented(container: Indented, end = ""): Cut | undefined {
    const { text, base } = container;
    const root = reader.positions(text);
    if (root?.kind !== (isArray ? "array" : "object")) return undefined;
    const { opening, members, closing, hasLastComma: comma = false } = readMembers({ text }, root);
    const frame: Cut["frame"] = { start: text.slice(0, root.start), end: text.slice(root.end) + end };
    const pieces = members.map((member, index) => {
      const isLast = index === members.length - 1;
      const [before, after] = [
        (index === 0 ? opening : "") + member.above + member.lead,
        member.trail + (isLast ? closing : ""),
      ];
      const [written] = /^\s*/.exec(before)!;
      const piece = toPiece(container, member, before.slice(written.length), isLast ? after.trimEnd() : after);
      const space = evenlyToMargin(written, base);
      if (index > 0 || isLast) piece.layout.lead = index > 0 || space.includes("\n") ? space : " ";
      Object.assign(
        frame,
        index === 0 && { open: space },
        isLast && { comma, close: evenlyToMargin(after.slice(after.trimEnd().length), base) },
      );
      return piece;
    });
    return { pieces, frame };
  }

  function join({ pieces, frame }: Cut): string {
    const { start, open, comma: hasLastComma, close, end } = frame as typeof USUAL.frame;
    const members = pieces.map((piece, index) => ({
      ...toMember(piece, isArray),
      ...index === 0 && { above: open },
      ...index === pieces.length - 1 && !hasLastComma && { beforeComma: "" },
    }));
    const inside = joinMembers({ isBlock: false, opening: "", members, closing: close, hasLastComma });
    return start + (isArray ? `[${inside}]` : `{${inside}}`) + end;
  }

  const cut = (text: string): Cut | undefined => cutIndented({ text, base: "" });
  const cutPiece = (piece: Piece): Cut | undefined =>
    piece.inside ? cutIndented(piece.inside as Indented, "\n") : cut(piece.text);
  return { usual: USUAL, checks: CHECKS, cut, cutPiece, join };
}

function spellString(value: string, escapes: string): string {
  const asCode = (unit: string): string => {
    const digits = unit.charCodeAt(0).toString(16).padStart(4, "0");
    return `\\u${escapes.includes("U") ? digits.toUpperCase() : digits}`;
  };
  let text = JSON.stringify(value);
  if (/u/i.test(escapes)) text = text.replace(/[\x80-\uffff]/g, asCode);
  if (escapes.includes("h")) text = text.replace(/[<>&]/g, asCode);
  return escapes.includes("/") ? text.replaceAll("/", "\\/") : text;
}

function spellCode(code: string | readonly string[], layout: Layout): string {
  const { escapes, inline, indent } = layout as typeof USUAL.shared & typeof USUAL.own;
  if (typeof code === "string") return `${spellString(code, escapes)}\n`;
  const lines = code.map((line) => spellString(line, escapes));
  return inline || lines.length === 0 ? `[${lines.join(inline)}]\n` : `[\n${indent}${lines.join(`,\n${indent}`)}\n]\n`;
}

function layoutsForCode({ text }: Piece): Layout[] {
  const inlines = /^\[\S/.test(text) ? INLINE.slice(1) : [""];
  return inlines.flatMap((inline) => ESCAPES.map((escapes) => ({ escapes, inline })));
}

/** `marks` is a colon and a comma, each with the spaces after it. A text with comments gives `undefined`. */
function minify(text: string, marks: string): string | undefined {
  if (text.replace(TOKENS, "").includes("/")) return undefined;
  const [colon, comma] = marks.split(/(?=,)/);
  return `${text.replace(TOKENS, (token) => token === ":" ? colon! : token === "," ? comma! : token.trim())}\n`;
}

function layOut(text: string): string {
  let line = "\n";
  const laidOut = text.replace(TOKENS, (token) => {
    if (token === "{" || token === "[") return token + (line += "  ");
    if (token === "}" || token === "]") return (line = line.slice(0, -2)) + token;
    return token === "," ? token + line : token === ":" ? ": " : token.trim();
  });
  return `${laidOut}\n`;
}

export const jsonParts: PartSyntax = {
  newCutter,
  middleOf: (text) => /^[[{]\n/.test(text) && /^\n[\]}]\n$/.test(text.slice(-3)) ? [2, text.length - 2] : undefined,
  indentation: { unitOf, reindent },
  strings: { layoutsFor: layoutsForCode, spell: spellCode },
  oneLine: { marks: [":,", ": , ", ": ,"], minify, layOut },
};

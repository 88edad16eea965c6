// Cuts TOML at its headers. A table's part has its pairs and its inner tables, whose headers lose their first key. A
// TOML file cannot be an array, so an array of tables gets the placeholder key `_` until it is cut further.
import type { Document } from "@dirobj/directory-to-object/interfaces";
import type { TomlRoot, TomlStatement } from "@dirobj/directory-to-object/internal";
import { writeKeys } from "./write.ts";
import { skip } from "../../syntax/comments.ts";
import { lineEnd, lineStart } from "../../syntax/lines.ts";
import { applySplices, insertion } from "../../syntax/splice.ts";
import {
  countLead,
  type Cut,
  cutLines,
  type Cutter,
  isBlank,
  isSpace,
  linesOf,
  type Piece,
  type TextChecks,
  textOf,
} from "../../syntax/parts.ts";

const USUAL = {
  frame: { start: "", end: "" },
  shared: { gap: "\n", margin: "" },
  // `inside` counts the comment lines after the header. `beside` is the space before a comment on the header's line.
  own: { as: "", inside: 0, beside: "", trail: "", headless: false },
};
type TableLayout = typeof USUAL.shared & typeof USUAL.own;

const CHECKS: TextChecks = {
  start: isBlank,
  end: (text) => isBlank(text.replace(/#.*/g, "")),
  gap: isBlank,
  as: (text) => /^(?:[\w-]*|"[^"]*"|'[^']*')$/.test(text.startsWith('"') ? text.replace(/\\./g, "") : text),
  beside: isSpace,
  trail: isSpace,
};

export function newTomlCutter(reader: Document, isArray: boolean): Cutter {
  const statementsOf = (text: string): readonly TomlStatement[] =>
    (reader.positions(text) as TomlRoot | undefined)?.statements ?? [];

  function render({ key, text, layout, isRaw, isFileless }: Piece): string {
    if (isRaw) return text;
    const { as, margin, inside, beside, trail, headless } = layout as TableLayout;
    const name = isArray ? "_" : as || writeKeys([key]);
    const statements = statementsOf(text);
    const firstKeys = statements.filter(({ isHeader }) => isHeader).map(({ keys }) => keys[0]!);
    if (isFileless) return applySplices(text, firstKeys.map((range) => ({ ...range, text: name })));
    const lines = linesOf(applySplices(text, firstKeys.map(({ start }) => insertion(start, `${name}.`))));
    if (headless && statements[0]?.isHeader) return textOf(lines);
    const lead = countLead(lines);
    const above = Math.max(0, lead - inside);
    const isBeside = beside !== "" && above < lead;
    const header = margin + (isArray ? `[[${name}]]` : `[${name}]`) + (isBeside ? beside + lines[above] : trail);
    return textOf(lines.toSpliced(above, Number(isBeside), header));
  }

  function cutPiece(text: string, group: readonly TomlStatement[], from: number, to: number): Piece {
    const first = group[0]!;
    const key = String(first.path[Number(isArray)]);
    const raw = { key, text: text.slice(from, to), layout: {}, isRaw: true };
    const isFileless = !isArray && typeof first.path[1] === "number";
    const hasHeader = !isFileless && first.keys.length === 1;
    const inner = group.filter((each) => each.isHeader && !(hasHeader && each === first));
    if (!first.isHeader || (!isFileless && inner.some(({ keys }) => keys.length < 2))) return raw;
    const splices = inner.map(({ keys: [own, next] }) =>
      isFileless ? { ...own!, text: "_" } : { start: own!.start, end: next!.start, text: "" }
    );
    const written = text.slice(first.keys[0]!.start, first.keys[0]!.end);
    const layout: Partial<TableLayout> = isArray || written === writeKeys([key]) ? {} : { as: written };
    if (hasHeader) {
      const [start, end] = [lineStart(text, first.start), lineEnd(text, first.end)];
      const [, space, comment] = /^([ \t]*)(.*)/s.exec(text.slice(first.end, end))!;
      splices.push({ start, end: end + 1, text: comment && `${comment}\n` || "" });
      layout.margin = text.slice(start, first.start);
      layout[comment ? "beside" : "trail"] = space!;
      layout.inside = Number(comment !== "") + countLead(linesOf(text.slice(end + 1, to)));
    } else if (!isFileless) layout.headless = true;
    const piece = { key, text: applySplices(text, splices, from, to), layout, isFileless };
    return render({ ...piece, layout: { ...USUAL.shared, ...USUAL.own, ...layout } }) === raw.text ? piece : raw;
  }

  function cut(text: string, atEachHeader = false): Cut {
    const groups: TomlStatement[][] = [];
    for (const statement of statementsOf(text)) {
      const head = groups.at(-1)?.[0];
      const goesOn = !(atEachHeader && statement.isHeader) && head?.isHeader &&
        head.path[Number(isArray)] === statement.path[Number(isArray)];
      if (goesOn) groups.at(-1)!.push(statement);
      else groups.push([statement]);
    }
    const source = { text, comment: /#.*/ };
    // Comments directly below a group belong to it, unless they are also directly above the next group.
    const endOf = (group: TomlStatement[]): number =>
      skip(source, lineEnd(text, group.at(-1)!.end) + 1, "(?:[ \\t]*©\\n)+(?=[ \\t]*\\n)");
    return cutLines(source, 0, groups, endOf, (group, from, to) => cutPiece(text, group, from, to));
  }

  function join({ pieces, frame }: Cut): string {
    // Pairs go first, because a pair after a header would belong to that header's table.
    const isPair = ({ isRaw, text }: Piece): boolean => isRaw === true && !/^(?:[ \t]*(?:#.*)?\n)*[ \t]*\[/.test(text);
    const inOrder = [...pieces.filter(isPair), ...pieces.filter((piece) => !isPair(piece))];
    return frame.start + inOrder.map((piece, index) => (index > 0 ? piece.layout.gap : "") + render(piece)).join("") +
      frame.end;
  }

  return { usual: USUAL, checks: CHECKS, cut, cutFinely: (text) => cut(text, !isArray), join };
}

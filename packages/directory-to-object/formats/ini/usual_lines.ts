// Reads Ansible inventories, and INI as Python's configparser does: a line that is indented further continues a value.
import { scalarNode } from "../../syntax/tree.ts";
import type { ParseContext } from "../../types/format.ts";
import { COMMENT, HEADER, type IniBlock, type IniPair } from "./lines.ts";

/** Recognises an Ansible inventory by its bare host names, or by names that only Ansible uses. */
const INVENTORY = /^\[.*:(?:children|vars)\]|\sansible_\w+=|^[^\s#;[=:][^=:\n]*$|^\S+\[\w+:\w+\]/m;

/** The offset of the `=` or the colon or, after a host's name, of the space before its variables. */
function findDelimiter(line: string, isInventory: boolean): number {
  const key = /^[^\s=]+[ \t]+(?==)/.exec(line) ?? (isInventory ? /^[^\s=]*[^\s=:](?=[ \t]+\w+=\S)/.exec(line) : null);
  // `db:5432` and `web[01:20]` are names of hosts.
  return key?.[0].length ?? line.search(isInventory ? /=|:(?=[ \t]|$)/ : /[=:]/);
}

/** The comment sign needs a space on both sides, so that `#fff` and `a;b` are text. */
const INLINE_COMMENT = /(?:^|(?<![ \t])[ \t]+)[#;](?:[ \t].*)?$/s;
const QUOTED = /^(?:"[^"]*"|'[^']*')(?=$|[ \t]+[#;])/;

/** Strips the trailing comment and the surrounding quotes from a one-line value. */
function unwrap(node: { value?: unknown; start: number; end: number }): void {
  if (typeof node.value !== "string" || node.value.includes("\n")) return;
  const quoted = QUOTED.exec(node.value)?.[0];
  const written = quoted ?? node.value.replace(INLINE_COMMENT, "");
  Object.assign(node, { value: quoted?.slice(1, -1) ?? written, end: node.start + written.length });
}

/** The latest value, which a line that is indented further may continue. */
interface OpenValue {
  readonly pair: IniPair;
  /** The indentation of its key. */
  readonly margin: string;
  /** The width of the indentation of its second line, once it has one. */
  hang?: number;
  /** The number of blank lines since the value's last line. */
  blanks: number;
}

const LIKE_PAIR = /^[\p{L}_][\p{L}\p{N}_. \t-]*(?:\[\w*\][ \t]*)?=(?!=)/u;
const LIKE_HEADER = /^\[[\p{L}_][^\],]*\][ \t]*(?:[#;].*)?$/u;

/**
 * Whether an indented line is a key or a header of its own, rather than a continuation. `next` is the line after it.
 */
function standsAlone(line: string, margin: string, next: string, open: OpenValue): boolean {
  const { pair, hang, blanks } = open;
  const isEmpty = pair.node.value === "";
  if (LIKE_HEADER.test(line)) {
    if (hang !== undefined) return margin.length < hang;
    // Our writer indents continuation lines by four spaces. At that indentation, a header needs a key below it.
    if (margin !== `${open.margin}    `) return blanks > 0 || !isEmpty;
    return !isEmpty && (blanks > 0 ? /^\s*\w+ *=/ : /^\s+\w+ *=/).test(next);
  }
  // Files that have values of several lines do not indent their keys.
  return LIKE_PAIR.test(line) && open.margin !== "" && hang === undefined && !String(pair.node.value).endsWith("\\") &&
    (!isEmpty || !margin.startsWith(open.margin));
}

function addLine(open: OpenValue, line: string, start: number, margin: string): void {
  const { pair, pair: { node }, blanks } = open;
  const value = node.value as string;
  // In Python's files, a list of pairs starts on the line after its key.
  const isDoubtful = LIKE_HEADER.test(line) ||
    (open.hang === undefined && /[^\\]$/.test(value) && LIKE_PAIR.test(line));
  if (isDoubtful) pair.doubtAt ??= start;
  Object.assign(node, { value: `${value}${"\n".repeat(blanks + 1)}${line}`, end: start + line.length });
  open.hang ??= margin.length;
  open.blanks = 0;
}

export function readUsualLines(text: string, context: ParseContext): IniBlock[] {
  const blocks: IniBlock[] = [{ pairs: [] }];
  const isInventory = INVENTORY.test(text);
  const lines = text.split("\n");
  let open: OpenValue | undefined;
  let offset = 0;
  for (const [index, whole] of lines.entries()) {
    const [line, margin] = [whole.trim(), whole.slice(0, whole.length - whole.trimStart().length)];
    const [start, end] = [offset + margin.length, offset + margin.length + line.length];
    offset += whole.length + 1;
    if (line === "" && open) open.blanks++;
    if (line === "" || COMMENT.test(line)) continue;
    if (open && margin.length > open.margin.length && !standsAlone(line, margin, lines[index + 1] ?? "", open)) {
      addLine(open, line, start, margin);
      continue;
    }
    open = undefined;
    const name = HEADER.exec(line)?.[1];
    if (name !== undefined) {
      blocks.push({ header: { name, start, end: start + `[${name}]`.length }, pairs: [] });
      continue;
    }
    if (/^\[[^\]]*$|^\[\]$/.test(line)) throw context.error(start, "a section needs a name, and a ] after it");
    if (/^<{7} /.test(line)) throw context.error(start, "is no key");
    const at = findDelimiter(line.replace(INLINE_COMMENT, ""), isInventory);
    if (at === 0) throw context.error(start, "this value has no key before it");
    const [key, value] = at < 0
      ? [line.replace(INLINE_COMMENT, ""), ""]
      : [line.slice(0, at).trimEnd(), line.slice(at + 1).trimStart()];
    const node = at < 0
      ? scalarNode("", start + key.length, start + key.length)
      : scalarNode(value, end - value.length, end);
    const pair = { key, start, node, ...at > 0 && { afterIndicator: start + at + 1 } };
    blocks.at(-1)!.pairs.push(pair);
    if (at > 0) open = { pair, margin, blanks: 0 };
  }
  for (const { pairs } of blocks) for (const { node } of pairs) unwrap(node);
  return blocks;
}

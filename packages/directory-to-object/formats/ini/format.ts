// No INI library gives positions, or takes a line with no `=`.
import { recordsNode, scalarNode, treeToValue } from "../../syntax/tree.ts";
import type { Format, ParseContext } from "../../types/format.ts";
import type { SyntaxNode } from "../../types/syntax.ts";

const COMMENT = /^[ \t]*[#;]/m;
const HEADER = /^\[([^\]]+)\][ \t]*(?:[#;].*)?$/s;
/** Ansible's has bare names, or names of its own. */
const INVENTORY = /^\[.*:(?:children|vars)\]|\sansible_\w+=|^[^\s#;[=:][^=:\n]*$|^\S+\[\w+:\w+\]/m;

/** The offset of the `=` or the colon or, after a host's name, of the space before its variables. */
function findDelimiter(line: string, isInventory: boolean): number {
  const key = /^[^\s=]+[ \t]+(?==)/.exec(line) ?? (isInventory ? /^[^\s=]*[^\s=:](?=[ \t]+\w+=\S)/.exec(line) : null);
  // `db:5432` and `web[01:20]` are names of hosts.
  return key?.[0].length ?? line.search(isInventory ? /=|:(?=[ \t]|$)/ : /[=:]/);
}

/** With a space on both sides, so that `#fff` and `a;b` are text. */
const INLINE_COMMENT = /(?:^|(?<![ \t])[ \t]+)[#;](?:[ \t].*)?$/s;
const QUOTED = /^(?:"[^"]*"|'[^']*')(?=$|[ \t]+[#;])/;

/** A value of one line loses the comment after it, and the quotes around it. */
function unwrap(node: { value?: unknown; start: number; end: number }): void {
  if (typeof node.value !== "string" || node.value.includes("\n")) return;
  const quoted = QUOTED.exec(node.value)?.[0];
  const written = quoted ?? node.value.replace(INLINE_COMMENT, "");
  Object.assign(node, { value: quoted?.slice(1, -1) ?? written, end: node.start + written.length });
}

/** The root of an INI text. A section that is opened twice is one member, and has two headers. */
export interface IniNode extends SyntaxNode {
  readonly headers: { readonly key: string; readonly start: number; readonly end: number }[];
}

function positions(text: string, context: ParseContext): IniNode {
  const root: IniNode = { ...recordsNode("object", []), end: text.length, headers: [] };
  const sections = new Map<string, SyntaxNode>();
  let section: SyntaxNode = root;
  /** The value that a more deeply indented line goes on with, and the blank lines since its last. */
  let open: { node: { value?: unknown; end: number }; indent: number; blanks: number } | undefined;
  const isInventory = INVENTORY.test(text);
  let offset = 0;
  for (const whole of text.split("\n")) {
    const [line, indent] = [whole.trim(), whole.length - whole.trimStart().length];
    const [start, end] = [offset + indent, offset + indent + line.length];
    offset += whole.length + 1;
    if (line === "" && open) open.blanks++;
    if (line === "" || COMMENT.test(line)) continue;
    if (open && indent > open.indent) {
      Object.assign(open.node, { value: `${open.node.value}${"\n".repeat(open.blanks + 1)}${line}`, end });
      open.blanks = 0;
      continue;
    }
    open = undefined;
    const name = HEADER.exec(line)?.[1];
    if (name !== undefined) {
      if (!sections.has(name)) {
        sections.set(name, { kind: "object", start, end, members: [], block: true, header: { start, end } });
        root.members.push({ key: name, start, node: sections.get(name)! });
      }
      section = sections.get(name)!;
      root.headers.push({ key: name, start, end });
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
    section.members.push({ key, start, node, ...at > 0 && { afterIndicator: start + at + 1 } });
    if (at > 0) open = { node, indent, blanks: 0 };
  }
  for (const { members } of [root, ...sections.values()]) for (const { node } of members) unwrap(node);
  return root;
}

/** INI: sections of strings. A line with no `=` is a key, with the empty string. */
export const iniFormat: Format = {
  name: "INI",
  extensions: [".ini"],
  parse: (text, context) => treeToValue(positions(text, context), context),
  positions,
  hasComments: (text) => COMMENT.test(text) || /[ \t][#;]\s/.test(text),
};

import { type AST, ParseError, parseTOML } from "toml-eslint-parser";
import type { Format, ParseContext } from "./format.ts";
import { scalarNode, type SyntaxNode, treeToValue } from "./tree.ts";

function parseProgram(text: string, context?: ParseContext): AST.TOMLProgram {
  try {
    return parseTOML(text, { tomlVersion: "1.1" });
  } catch (error) {
    if (!(error instanceof ParseError) || !context) throw error;
    const reason = error.message.replace(/(?<=code point).*/s, "").replace(/^./, (letter) => letter.toLowerCase());
    throw context.error(error.index, `not valid TOML: ${reason}`);
  }
}

function tomlTree(text: string, context: ParseContext): SyntaxNode {
  const tables = new Map<SyntaxNode, Map<string, SyntaxNode>>();

  /** The table at `keys` below `node`, made where it is first named. A number is an index in an array of tables. */
  function tableAt(node: SyntaxNode, keys: readonly (string | number)[], start: number): SyntaxNode {
    context.budget.checkDepth(keys.length, context.path);
    return keys.reduce((parent, step, position) => {
      const key = String(step);
      const known = tables.get(parent) ?? tables.set(parent, new Map()).get(parent)!;
      if (!known.has(key)) {
        const kind = typeof keys[position + 1] === "number" ? "array" : "object";
        known.set(key, { kind, start, end: start, members: [], block: true });
        parent.members.push({ key, start, node: known.get(key)! });
      }
      return known.get(key)!;
    }, node);
  }

  function addPair(table: SyntaxNode, { key, value, range: [start] }: AST.TOMLKeyValue): void {
    const keys = key.keys.map((part) => part.type === "TOMLBare" ? part.name : part.value);
    tableAt(table, keys.slice(0, -1), start).members.push({ key: keys.at(-1)!, start, node: toNode(value) });
  }

  function toNode(node: AST.TOMLContentNode): SyntaxNode {
    const [start, end] = node.range;
    if (node.type === "TOMLArray") {
      const members = node.elements.map((item, i) => ({ key: String(i), start: item.range[0], node: toNode(item) }));
      return { kind: "array", start, end, members };
    }
    if (node.type === "TOMLInlineTable") {
      const table: SyntaxNode = { kind: "object", start, end, members: [] };
      for (const pair of node.body) addPair(table, pair);
      return table;
    }
    const written = text.slice(start, end);
    // A date stays the string that was written: a Date has no "local", and no digits past the millisecond.
    if (node.value instanceof Date) return scalarNode(written, start, end);
    return scalarNode(
      typeof node.value === "number" ? context.number(node.value, written, start) : node.value,
      start,
      end,
    );
  }

  const root: SyntaxNode = { kind: "object", start: 0, end: text.length, members: [], block: true };
  for (const statement of parseProgram(text, context).body[0].body) {
    if (statement.type === "TOMLKeyValue") addPair(root, statement);
    else {
      const table = tableAt(root, statement.resolvedKey, statement.range[0]);
      table.header = { start: statement.range[0], end: statement.key.range[1] };
      for (const pair of statement.body) addPair(table, pair);
    }
  }
  return root;
}

export const tomlFormat: Format = {
  name: "TOML",
  extensions: [".toml"],
  parse: (text, context) => treeToValue(tomlTree(text, context), context),
  tree: tomlTree,
  hasComments: (text) => parseProgram(text).comments.length > 0,
};

import { TomlError } from "smol-toml";
import { type AST, ParseError, parseTOML } from "toml-eslint-parser";
import { scalarNode, treeToValue } from "../../syntax/tree.ts";
import type { Format, ParseContext } from "../../types/format.ts";
import type { SyntaxNode } from "../../types/syntax.ts";
import { maskLongStrings, parseLongString } from "./long_strings.ts";
import type { TomlRoot, TomlStatement } from "./root.ts";
import { quickValue } from "./values.ts";

/** Above this length, errors come from the quick parser. The other would need seconds and hundreds of megabytes. */
const LARGEST_EXPLAINED = 2 ** 21;

function notValid(text: string, index: number, message: string, context: ParseContext): Error {
  const reason = message.replace(/(?<=code point).*/s, "").replace(/^./, (letter) => letter.toLowerCase());
  const line = text.slice(text.lastIndexOf("\n", index - 1) + 1, index + 1);
  const cause = /^[^="'#]*= *(?!true\b|false\b)\p{L}[^"']*$/u.test(line)
    ? "a text needs quotes around it"
    : /escape/i.test(reason) || /= *"[^"]*\\[uUx][^"]*$/.test(line)
    ? "a backslash in double quotes starts an escape; use single quotes, or double it"
    : reason;
  return context.error(index, `not valid TOML: ${cause}`);
}

function parseProgram(text: string, context?: ParseContext): AST.TOMLProgram {
  try {
    return parseTOML(maskLongStrings(text), { tomlVersion: "1.1" });
  } catch (error) {
    throw error instanceof ParseError && context ? notValid(text, error.index, error.message, context) : error;
  }
}

const namesOf = ({ keys }: AST.TOMLKey): string[] =>
  keys.map((part) => part.type === "TOMLBare" ? part.name : part.value);

function statementsOf(program: AST.TOMLProgram, text: string): TomlStatement[] {
  const statements: TomlStatement[] = [];
  function add(
    { key }: AST.TOMLTable | AST.TOMLKeyValue,
    path: TomlStatement["path"],
    start: number,
    end: number,
    isHeader = false,
  ): void {
    const keys = key.keys.map(({ range: [start, end] }) => ({ start, end }));
    statements.push({ isHeader, path, keys, start, end, floor: statements.at(-1)?.end ?? 0 });
  }
  for (const statement of program.body[0].body) {
    const isTable = statement.type === "TOMLTable";
    const path = isTable ? statement.resolvedKey : [];
    if (isTable) {
      add(
        statement,
        path,
        statement.range[0],
        text.indexOf("]", statement.key.range[1]) + (statement.kind === "array" ? 2 : 1),
        true,
      );
    }
    for (const pair of isTable ? statement.body : [statement]) {
      add(pair, [...path, ...namesOf(pair.key)], ...pair.range);
    }
  }
  return statements;
}

function tomlPositions(text: string, context: ParseContext): TomlRoot {
  const tables = new Map<SyntaxNode, Map<string, SyntaxNode>>();

  /** The table at `keys` below `node`, made where it is first named. A number is an index in an array of tables. */
  function tableAt(node: SyntaxNode, keys: readonly (string | number)[], start: number): SyntaxNode {
    context.checkDepth(keys.length);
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
    const keys = namesOf(key);
    tableAt(table, keys.slice(0, -1), start).members.push({ key: keys.at(-1)!, start, node: toNode(value) });
  }

  function toNode(node: AST.TOMLContentNode): SyntaxNode {
    const [start, end] = node.range;
    if (node.type === "TOMLArray" && text[start] !== "[") {
      const value = parseLongString(text.slice(start, end));
      if (value === undefined) throw context.error(start, "not valid TOML: a bad escape or a line end in this string");
      return scalarNode(value, start, end);
    }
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

  const program = parseProgram(text, context);
  let statements: TomlStatement[] | undefined;
  const root: TomlRoot = {
    kind: "object",
    start: 0,
    end: text.length,
    members: [],
    block: true,
    get statements() {
      return statements ??= statementsOf(program, text);
    },
  };
  for (const statement of program.body[0].body) {
    if (statement.type === "TOMLKeyValue") addPair(root, statement);
    else {
      const table = tableAt(root, statement.resolvedKey, statement.range[0]);
      table.header = { start: statement.range[0], end: statement.key.range[1] };
      for (const pair of statement.body) addPair(table, pair);
    }
  }
  return root;
}

function parseToml(text: string, context: ParseContext): unknown {
  try {
    const value = quickValue(text, context);
    if (value !== undefined) return value;
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    if (text.length > LARGEST_EXPLAINED) {
      const index = text.split("\n", error.line - 1).reduce((sum, line) => sum + line.length + 1, error.column - 1);
      throw notValid(text, index, error.message.replace(/^[^:]*: |\n.*/gs, ""), context);
    }
  }
  return treeToValue(tomlPositions(text, context), context);
}

/** TOML 1.1. */
export const tomlFormat: Format = {
  name: "TOML",
  extensions: [".toml"],
  parse: parseToml,
  positions: tomlPositions,
  bytesPerValue: { parse: 280, positions: 3200, parts: 6400 },
  spelling: { hasDates: true },
  hasComments: (text) => parseProgram(text).comments.length > 0,
};

import properties, { type Pair } from "dot-properties";
import { recordsNode, scalarNode, treeToValue } from "../../syntax/tree.ts";
import type { Format, ParseContext } from "../../types/format.ts";
import type { SyntaxNode } from "../../types/syntax.ts";

/** Java refuses such a file, and the parser would drop the backslash. */
const BAD_ESCAPE = /(?<!\\)(?:\\\\)*\\u(?![\da-fA-F]{4})/;

function positions(text: string, context: ParseContext): SyntaxNode {
  const pairs = properties.parseLines(text, true).filter(({ type }) => type === "PAIR") as Required<Pair>[];
  return recordsNode(
    "object",
    pairs.map(({ key, value, range: [start, keyEnd, valueStart, last] }) => {
      const end = Math.min(last, text.length);
      const bad = text.slice(start, end).search(BAD_ESCAPE);
      if (bad >= 0) throw context.error(start + bad, "\\u must have four hexadecimal digits; double the backslash");
      return { key, start, afterIndicator: keyEnd, node: scalarNode(value, valueStart, end) };
    }),
  );
}

/** Java's `.properties`: flat keys, and strings. */
export const propertiesFormat: Format = {
  name: "properties",
  extensions: [".properties"],
  parse: (text, context) => treeToValue(positions(text, context), context),
  positions,
  hasComments: (text) => properties.parseLines(text, true).some(({ type }) => type === "COMMENT"),
};

import { type DocumentNode, parse, tokenize, type ValueNode } from "@humanwhocodes/momoa";
import { scalarNode, treeToValue } from "../../syntax/tree.ts";
import { jsonSpelling } from "./format.ts";
import type { Format, ParseContext } from "../../types/format.ts";
import type { SyntaxNode } from "../../types/syntax.ts";

type DialectName = "jsonc" | "json5";

const isComment = ({ type }: { type: string }): boolean => type.endsWith("Comment");

/** Matches what `maskForParser` replaces. It matches strings and comments too, so that their contents are skipped. */
const JSON5_GAPS =
  /"(?:\\[^]|[^"\\])*"?|'(?:\\[^]|[^'\\])*'?|\/\/.*|\/\*[^]*?(?:\*\/|$)|(?<![\w$])(null|true|false)(?=\s*:)|([-+])\.(?=\d)/g;

/**
 * JSON5 allows `-.5`, and `null`, `true` and `false` as keys, but the parser does not.
 * It gets stand-ins of the same length, and `toNode` reads what is really written there.
 */
function maskForParser(text: string): string {
  if (!/(?:null|true|false)\s*:|[-+]\.\d/.test(text)) return text;
  return text.replace(JSON5_GAPS, (match, key, sign) => key ? `_${key.slice(1)}` : sign ? `${sign}1` : match);
}

function toNode(node: ValueNode, text: string, context: ParseContext): SyntaxNode {
  const [start, end] = node.range!;
  switch (node.type) {
    case "Object": {
      const members = node.members.map(({ name, value, range }) => ({
        key: name.type === "String"
          ? name.value
          : name.name.replace(/^_/, text[range![0]] === "\\" ? "_" : text[range![0]]!),
        start: range![0],
        node: toNode(value, text, context),
      }));
      return { kind: "object", start, end, members };
    }
    case "Array": {
      const items = node.elements.map((element) => toNode(element.value, text, context));
      return {
        kind: "array",
        start,
        end,
        members: items.map((node, i) => ({ key: String(i), start: node.start, node })),
      };
    }
    case "Number": {
      const written = text.slice(start, end);
      const magnitude = Number(written.replace(/^[-+]/, ""));
      if (Number.isNaN(magnitude)) throw context.error(start, "this number is not complete");
      return scalarNode(context.number(written.startsWith("-") ? -magnitude : magnitude, written, start), start, end);
    }
    case "Infinity":
      return scalarNode(node.sign === "-" ? -Infinity : Infinity, start, end);
    case "NaN":
      return scalarNode(NaN, start, end);
    case "Null":
      return scalarNode(null, start, end);
    default:
      return scalarNode(node.value, start, end);
  }
}

function newDialect(name: string, mode: DialectName, mask = (text: string): string => text): Format {
  function positions(text: string, context: ParseContext): SyntaxNode | undefined {
    let document: DocumentNode;
    try {
      if (/^\s*(?:\/|$)/.test(text) && tokenize(mask(text), { mode }).every(isComment)) return undefined;
      document = parse(mask(text), {
        mode,
        ranges: true,
        allowTrailingCommas: true,
      });
    } catch (error) {
      const { offset, message } = error as { offset?: number; message: string };
      if (offset === undefined) throw error;
      // The parser's own message quotes the file.
      const ends = /end of input/.test(message) || offset >= text.length;
      throw context.error(
        offset,
        `${ends ? "the text ends too soon" : "unexpected text here"}; this is not valid ${name}`,
      );
    }
    return toNode(document.body, text, context);
  }
  return {
    name,
    spelling: jsonSpelling,
    bytesPerValue: { parse: 780, positions: 1050, parts: 1100 },
    extensions: [`.${mode}`],
    parse(text, context) {
      const root = positions(text, context);
      return root && treeToValue(root, context);
    },
    positions,
    hasComments: (text) => tokenize(mask(text), { mode }).some(isComment),
  };
}

/** JSON with comments and trailing commas. */
export const jsoncFormat: Format = newDialect("JSONC", "jsonc");
/** JSON5. */
export const json5Format: Format = newDialect("JSON5", "json5", maskForParser);

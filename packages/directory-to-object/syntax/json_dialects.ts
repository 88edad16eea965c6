import { type DocumentNode, parse, tokenize, type ValueNode } from "@humanwhocodes/momoa";
import type { Format, ParseContext } from "./format.ts";
import { scalarNode, type SyntaxNode, treeToValue } from "./tree.ts";

type Mode = "jsonc" | "json5";

const isComment = ({ type }: { type: string }): boolean => type.endsWith("Comment");

/** JSON5 allows `null`, `true` and `false` as keys, but the parser does not. It gets `_ull`, and `toNode` undoes that. */
function maskLiteralKeys(text: string): string {
  if (!/\b(?:null|true|false)\s*[:/]/.test(text)) return text;
  const characters = text.split("");
  const tokens = tokenize(text, { mode: "json5", ranges: true }).filter((token) => !isComment(token));
  for (const [index, { type, range }] of tokens.entries()) {
    if ((type === "Null" || type === "Boolean") && tokens[index + 1]?.type === "Colon") characters[range![0]] = "_";
  }
  return characters.join("");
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

function newDialect(name: string, mode: Mode): Format {
  function tree(text: string, context: ParseContext): SyntaxNode | undefined {
    let document: DocumentNode;
    try {
      if (/^\s*(?:\/|$)/.test(text) && tokenize(text, { mode }).every(isComment)) return undefined;
      document = parse(mode === "json5" ? maskLiteralKeys(text) : text, {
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
    extensions: [`.${mode}`],
    parse(text, context) {
      const root = tree(text, context);
      return root && treeToValue(root, context);
    },
    tree,
    hasComments: (text) => tokenize(text, { mode }).some(isComment),
  };
}

export const jsoncFormat: Format = newDialect("JSONC", "jsonc");
export const json5Format: Format = newDialect("JSON5", "json5");

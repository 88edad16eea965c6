// Gives a new value the quotes and the flow or block style of its models (see syntax/models.ts).
import { isContainer, type YamlNode } from "@dirobj/directory-to-object/internal";
import {
  COLLECTION_STYLE,
  CORE_SCHEMA,
  DEFAULT_SCALAR_STYLE_RULES,
  type Node,
  SCALAR_STYLE,
  type ScalarStyleRule,
} from "js-yaml";
import { agreed, modelsFor } from "../../syntax/models.ts";
import { tagOf, writeYaml, type YamlWriteOptions } from "./write.ts";

type ScalarStyle = typeof SCALAR_STYLE[keyof typeof SCALAR_STYLE];
type Styled = Node & { wanted?: ScalarStyle | undefined };

const BY_SIGN: Readonly<Record<string, ScalarStyle>> = {
  '"': SCALAR_STYLE.DOUBLE_QUOTED,
  "'": SCALAR_STYLE.SINGLE_QUOTED,
  "|": SCALAR_STYLE.LITERAL_BLOCK,
  ">": SCALAR_STYLE.FOLDED_BLOCK,
};

const needsQuotes = (value: unknown): boolean => writeYaml(value).startsWith('"');
const isDate = (value: unknown): boolean => /^\d{4}-/.test(String(value));

const useWanted: ScalarStyleRule = (layout) => {
  const { wanted } = layout.node as Styled;
  if (wanted === SCALAR_STYLE.PLAIN || (wanted && layout.allowedStylesMask & 1 << wanted)) layout.style = wanted;
};

/** With `isOwn`, the only model is the scalar that the string replaces. */
function styleOf(
  text: string,
  value: string,
  models: readonly YamlNode[],
  isOwn: boolean,
  isItem: boolean,
): ScalarStyle | undefined {
  const signOf = ({ start }: YamlNode): ScalarStyle | undefined => BY_SIGN[text[start]!];
  // An unquoted `on` or date is a boolean or a date in YAML 1.1. A new value like it stays unquoted too.
  const isBareTwin = (model: YamlNode): boolean =>
    !signOf(model) && (isDate(value) ? isDate(model.value) : (isOwn || isItem) && !isDate(model.value)) &&
    needsQuotes(model.value);
  if (needsQuotes(value) && models.some(isBareTwin) && /^[^"\n]*\n$/.test(writeYaml(value, { schema: CORE_SCHEMA }))) {
    return SCALAR_STYLE.PLAIN;
  }
  // A sibling that needs its quotes, such as `"no"`, says nothing about the file's style.
  const style = agreed(
    isOwn || isItem || needsQuotes(value) ? models : models.filter((model) => !needsQuotes(model.value)),
    signOf,
  );
  if (style === SCALAR_STYLE.FOLDED_BLOCK) return isOwn ? style : undefined;
  if (!value.includes("\n")) return style === SCALAR_STYLE.LITERAL_BLOCK ? undefined : style;
  return style === SCALAR_STYLE.LITERAL_BLOCK ? style : isOwn && style ? SCALAR_STYLE.DOUBLE_QUOTED : undefined;
}

/** The options that write `value` in the style of its models. With `isMember`, it is the only member of the root. */
export function styledLike(
  text: string,
  value: unknown,
  models: readonly YamlNode[],
  { isMember, isOwn, isItem }: Record<"isMember" | "isOwn" | "isItem", boolean>,
): YamlWriteOptions {
  function visit(node: Styled, each: unknown, like: readonly YamlNode[], isItem: boolean): void {
    if (like.length === 0 || node.kind === "alias") return;
    if (node.kind === "scalar") {
      return void (node.wanted = typeof each === "string" ? styleOf(text, each, like, isOwn, isItem) : undefined);
    }
    if (!isContainer(each) || tagOf(each) || isOwn) return;
    if (agreed(like, ({ block }) => block) === false) node.style = COLLECTION_STYLE.FLOW;
    for (const [at, [key, member]] of Object.entries(each).entries()) {
      visit(
        node.kind === "mapping" ? node.items[at]!.value : node.items[at]!,
        member,
        modelsFor(like, key, member),
        node.kind === "sequence",
      );
    }
  }
  const [first] = models;
  const isFolded = isOwn && first && text[first.start] === ">";
  return {
    scalarStyleRules: [...Object.values(DEFAULT_SCALAR_STYLE_RULES), useWanted],
    flowBracketPadding: agreed(models, ({ block, start }) => block === false && text[start + 1] === " ") === true,
    // A folded scalar keeps roughly its old line width.
    ...isFolded &&
      { lineWidth: Math.max(40, ...text.slice(first.start, first.end).split("\n").map(({ length }) => length)) },
    style(root) {
      const own = !isMember
        ? root
        : root.kind === "mapping"
        ? root.items[0]!.value
        : root.kind === "sequence"
        ? root.items[0]!
        : root;
      visit(own, value, isOwn && typeof first?.value !== "string" ? [] : models, isItem);
    },
  };
}

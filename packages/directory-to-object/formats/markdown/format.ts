import { DirobjError } from "../../errors/errors.ts";
import { recordsNode, scalarNode } from "../../syntax/tree.ts";
import type { Format, ParseContext } from "../../types/format.ts";
import type { SyntaxMember, SyntaxNode } from "../../types/syntax.ts";
import { isPlainObject, type PlainObject, setOwn } from "../../values/values.ts";
import { jsonFormat } from "../json/format.ts";
import { tomlFormat } from "../toml/format.ts";
import { newYamlFormat } from "../yaml/format.ts";
import {
  findFrontMatter,
  findHeading,
  type FrontMatter,
  looksLikeSlide,
  opensLikeFrontMatter,
} from "./front_matter.ts";

/** How to read Markdown. */
export interface MarkdownOptions {
  /** The key of the text after the front matter. Default `"body"`. */
  bodyKey?: string | undefined;
  /** The YAML version of front matter. Default `"1.2"`. */
  version?: "1.1" | "1.2" | undefined;
}

/** The root of a Markdown text, whose last member is the body. */
export interface MarkdownNode extends SyntaxNode {
  readonly front: (FrontMatter & { readonly format: Format }) | undefined;
}

function shift({ node, ...member }: SyntaxMember, by: number): SyntaxMember {
  const members = node.members.map((inner) => shift(inner, by));
  return {
    key: member.key,
    start: member.start + by,
    node: { ...node, start: node.start + by, end: node.end + by, members },
  };
}

/**
 * Makes a format for Markdown and MDX. The value has the front matter's keys, plus the remaining text under `bodyKey`.
 */
export function newMarkdownFormat({ bodyKey = "body", version }: MarkdownOptions = {}): Format {
  const languages = { yaml: newYamlFormat({ version }), toml: tomlFormat, json: jsonFormat };

  /** Text between two `---` lines is front matter only if it has keys, has only comments, or is empty. */
  function readFront(text: string, context: ParseContext): [MarkdownNode["front"], PlainObject] {
    function asBody(fault: string | false): [undefined, PlainObject] {
      if (fault) {
        context.warn(text.search(/\S/), `this front matter ${fault}, so it is a part of the body`, "AMBIGUOUS");
      }
      return [undefined, {}];
    }
    const found = findFrontMatter(text);
    if (!found) return asBody(opensLikeFrontMatter(text) && "is never closed");
    const [format, inner] = [languages[found.language], text.slice(found.start, found.end)];
    const mayBeRules = /^\s*---\s/.test(text);
    const isSlide = mayBeRules && looksLikeSlide(inner);
    let value: unknown;
    try {
      value = inner.trim() === "" ? undefined : format.parse(inner, context.from(found.start));
    } catch (error) {
      // Only a fence on the first line leaves no doubt that front matter was meant.
      const isDoubtful = /^\s/.test(text) || (isSlide && !opensLikeFrontMatter(text));
      if (!isDoubtful || (error instanceof DirobjError && error.code !== "PARSE")) throw error;
      return asBody((found.isBare || opensLikeFrontMatter(text)) && `is not valid ${format.name}`);
    }
    if (isSlide && !isPlainObject(value)) return asBody(false);
    if (Array.isArray(value)) return asBody("is a list and has no keys");
    if (!isPlainObject(value ?? {})) return asBody(opensLikeFrontMatter(text) && "has no keys");
    const heading = mayBeRules && (value === undefined || /^\s*\n#.*\n\n/.test(inner)) ? findHeading(inner) : -1;
    if (heading >= 0) {
      const reason =
        "this is read as a comment in front matter; if it is a heading, start the file with *** and not ---";
      context.warn(found.start + heading, reason, "AMBIGUOUS");
    }
    return [{ ...found, format }, value as PlainObject ?? {}];
  }

  function positions(text: string, context: ParseContext): MarkdownNode {
    const [front] = readFront(text, context);
    const inner = text.slice(front?.start, front?.end ?? 0);
    const root = inner.trim() === "" ? undefined : front!.format.positions!(inner, context.from(front!.start));
    const start = front?.bodyStart ?? 0;
    const body = { key: bodyKey, start, node: scalarNode(text.slice(start), start, text.length) };
    return {
      ...recordsNode("object", [...root?.members.map((member) => shift(member, front!.start)) ?? [], body]),
      front,
    };
  }

  return {
    name: "Markdown",
    extensions: [".md", ".mdx", ".markdown"],
    spelling: { hasTags: true },
    parse(text, context) {
      const [front, value] = readFront(text, context);
      if (Object.hasOwn(value, bodyKey)) {
        const { start } = positions(text, context).members.find(({ key }) => key === bodyKey)!;
        throw context.error(
          start,
          'the text below the front matter has this key too; set "bodyKey" to another',
          "CLASH",
        );
      }
      setOwn(value, bodyKey, text.slice(front?.bodyStart));
      return value;
    },
    positions,
    hasComments(text) {
      const found = findFrontMatter(text);
      return (found && languages[found.language].hasComments?.(text.slice(found.start, found.end))) ?? false;
    },
  };
}

/** Markdown, with its text under `body`. */
export const markdownFormat: Format = newMarkdownFormat();

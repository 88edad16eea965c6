import { EVENT_ID } from "js-yaml";
import { invalidArgument } from "../../errors/errors.ts";
import { withAnchoring } from "../../syntax/anchors.ts";
import { recordsNode } from "../../syntax/tree.ts";
import type { Format, ParseContext } from "../../types/format.ts";
import { mark } from "../../values/marks.ts";
import { asWords, weighAliases } from "./aliases.ts";
import {
  construct,
  countLargeIntegers,
  readDocuments,
  recallDocuments,
  settle,
  type YamlDocument,
} from "./construct.ts";
import { restate } from "./errors.ts";
import { readEvents } from "./events.ts";
import type { YamlNode } from "./node.ts";
import { mayHaveAnchors, mayRefer, needsOthers, newAnchorReader } from "./parts.ts";
import { yamlPositions } from "./positions.ts";
import { wrapTags } from "./tags.ts";

/** How to read YAML. */
export interface YamlOptions {
  /** The version of documents with no `%YAML` line. Under `"1.1"`, `0644` is 420 and `no` is false. Default `"1.2"`. */
  version?: "1.1" | "1.2" | undefined;
  /** Always loads a file as an array of documents, even if it has one document or none. Default `false`. */
  stream?: boolean | undefined;
}

const hasAlias = ({ events }: YamlDocument): boolean => events.some(({ type }) => type === EVENT_ID.ALIAS);

function hasComments(text: string): boolean {
  let offset = 0;
  const hasCommentBefore = (end: number): boolean => /(?:^|\s)#/.test(text.slice(offset, end));
  for (const event of readEvents(text, Infinity)) {
    if (event.type !== EVENT_ID.SCALAR || event.valueStart < 0) continue;
    if (hasCommentBefore(event.valueStart)) return true;
    offset = event.valueEnd;
  }
  return hasCommentBefore(text.length);
}

/** YAML with merge keys and tags. A file of several documents is an array of them. */
export function newYamlFormat({ version = "1.2", stream = false }: YamlOptions = {}): Format {
  if (String(version) !== "1.1" && String(version) !== "1.2") throw invalidArgument("version", '"1.1" or "1.2"');
  const parseWith =
    (prepare: (document: YamlDocument, text: string) => YamlDocument): Format["parse"] => (text, context) => {
      try {
        const values = readDocuments(text, version, context).map((document) => {
          const { events, schema } = prepare(document, text);
          const hasAliases = weighAliases(events, text, context);
          const largeBefore = countLargeIntegers();
          const value = construct({ events: wrapTags(events, text, context), schema }, text, context);
          return hasAliases || countLargeIntegers() > largeBefore ? settle(value, text, context, 1) : value;
        });
        return stream || values.length > 1 ? mark(values) : values[0];
      } catch (error) {
        throw restate(error, text, context);
      }
    };
  const positionsIn = (isOutline: boolean) => (text: string, context: ParseContext): YamlNode | undefined => {
    const documents = recallDocuments(text, version) ?? readDocuments(text, version, context);
    const roots = documents.map(({ events, schema }) => yamlPositions(events, text, schema, isOutline));
    if (!stream && roots.length < 2) return roots[0];
    const members = roots.map((node, index) => ({ key: String(index), start: node.start, node }));
    return { ...recordsNode("array", members), members, isStream: true };
  };
  const format: Format = {
    name: stream ? "YAML stream" : "YAML",
    extensions: [".yaml", ".yml"],
    parse: parseWith((document) => document),
    positions: positionsIn(false),
    hasComments,
    bytesPerValue: { parse: 370, positions: 1150 },
    // Only YAML 1.1 reads `0644` as octal or takes `1_000` for a number, and a new text does not say that it is 1.1.
    spelling: {
      hasTags: true,
      accepts: (written, value) => typeof value === "string" || !/^[-+]?0\d|[:_]|0b/.test(written),
    },
  };
  return withAnchoring(format, {
    mayHaveAny: mayHaveAnchors,
    mayRefer: (text) =>
      mayRefer(text) && (/<<\s*:/.test(text) || (recallDocuments(text, version)?.some(hasAlias) ?? true)),
    needsOthers: (text) => !stream && needsOthers(text),
    newReader: () => newAnchorReader(version),
    literal: {
      ...format,
      positions: positionsIn(true),
      parse: parseWith(({ events, schema }, text) => ({ events: asWords(events, text), schema })),
    },
  });
}

/** YAML 1.2, unless a document says that it is 1.1. */
export const yamlFormat: Format = newYamlFormat();

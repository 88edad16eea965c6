import {
  boolYaml11Tag,
  constructFromEvents,
  CORE_SCHEMA,
  type DocumentEvent,
  type Event,
  EVENT_ID,
  floatYaml11Tag,
  intCoreTag,
  intYaml11Tag,
  mergeTag,
  NOT_RESOLVED,
  type ScalarTagDefinition,
  type Schema,
  YAMLException,
} from "js-yaml";
import { invalidArgument } from "../../errors/errors.ts";
import { recordsNode } from "../../syntax/tree.ts";
import type { Format, ParseContext } from "../../types/format.ts";
import { mark, markLike } from "../../values/marks.ts";
import { isPlainObject, type PlainObject, setOwn } from "../../values/values.ts";
import { weighAliases } from "./aliases.ts";
import { restate } from "./errors.ts";
import { readEvents, splitDocuments } from "./events.ts";
import { checkScalars } from "./keys.ts";
import type { YamlNode } from "./node.ts";
import { yamlPositions } from "./positions.ts";
import { newWrapperTag, wrapTags } from "./tags.ts";

/** How to read YAML. */
export interface YamlOptions {
  /** Of documents with no `%YAML` line. Under `"1.1"`, `0644` is 420 and `no` is false. Default `"1.2"`. */
  version?: "1.1" | "1.2" | undefined;
  /** Gives an array of a file's documents even if it has one, or none. Default `false`. */
  stream?: boolean | undefined;
}

/** Keeps the digits of a large integer. `bigIntegers` is applied afterwards. */
function exactly(tag: typeof intCoreTag, octal?: RegExp): ScalarTagDefinition<number | bigint> {
  return {
    ...tag,
    resolve(source, isExplicit, tagName) {
      const value = tag.resolve(source, isExplicit, tagName);
      if (value === NOT_RESOLVED || Number.isSafeInteger(value) || source.includes(":")) return value;
      const digits = source.replace(/^[-+]|_/g, "");
      return BigInt(octal ? digits.replace(octal, "0o") : digits) * (source.startsWith("-") ? -1n : 1n);
    },
  };
}

const schemas: Partial<Record<"1.1" | "1.2", Schema>> = {};

/** Under both, a date stays the string that was written. */
function schemaOf(version: "1.1" | "1.2"): Schema {
  return schemas[version] ??= CORE_SCHEMA.withTags(
    ...version === "1.1" ? [exactly(intYaml11Tag, /^0(?=\d)/), boolYaml11Tag, floatYaml11Tag] : [exactly(intCoreTag)],
    mergeTag,
    newWrapperTag(),
  );
}

/** Copies what aliases share, so that changing one place changes no other, and settles large integers. */
function settle(value: unknown, text: string, context: ParseContext, depth: number): unknown {
  if (typeof value === "bigint") return context.largeInteger(value, () => Math.max(0, text.indexOf(String(value))));
  if (!Array.isArray(value) && !isPlainObject(value)) return value;
  context.checkDepth(depth);
  if (Array.isArray(value)) return value.map((item) => settle(item, text, context, depth + 1));
  const copy: PlainObject = {};
  for (const key of Object.keys(value)) setOwn(copy, key, settle(value[key], text, context, depth + 1));
  return markLike(value, copy);
}

interface YamlDocument {
  readonly events: Event[];
  readonly schema: Schema;
}

const LONG_TEXT = 2 ** 16;
/** The positions of a text are often wanted just after its value, and its events are half of the work. */
let lastRead: WeakRef<{ text: string; usual: string; documents: YamlDocument[] }> | undefined;

function readDocuments(text: string, usual: "1.1" | "1.2", context: ParseContext): YamlDocument[] {
  const documents = splitDocuments(readEvents(text, context.maxDepth + 3)).map((events) => {
    const declared = (events[0] as DocumentEvent).directives.find((each) => each.kind === "yaml")?.version;
    const version = declared === undefined ? usual : declared === "1.1" ? "1.1" : "1.2";
    checkScalars(events, text, version, context);
    return { events, schema: schemaOf(version) };
  });
  if (text.length > LONG_TEXT) lastRead = new WeakRef({ text, usual, documents });
  return documents;
}

function construct({ events, schema }: YamlDocument, text: string, context: ParseContext): unknown {
  const wrapped = text.includes("!") ? wrapTags(events, text, context) : events;
  const options = { source: text, schema, maxTotalMergeKeys: -1 };
  try {
    return constructFromEvents(wrapped, options)[0];
  } catch (error) {
    if (!(error instanceof YAMLException && error.reason.startsWith("duplicated mapping key"))) throw error;
    context.repeatedKey(error.mark!.position);
    return constructFromEvents(wrapped, { ...options, json: true })[0];
  }
}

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
  return {
    name: stream ? "YAML stream" : "YAML",
    extensions: [".yaml", ".yml"],
    parse(text, context) {
      try {
        const hasLongNumber = /\d{16}|0x[\da-fA-F]{14}/.test(
          version === "1.1" || text.includes("%YAML") ? text.replaceAll("_", "") : text,
        );
        const values = readDocuments(text, version, context).map((document) => {
          const hasAliases = weighAliases(document.events, text, context);
          const value = construct(document, text, context);
          return hasAliases || hasLongNumber ? settle(value, text, context, 1) : value;
        });
        return stream || values.length > 1 ? mark(values) : values[0];
      } catch (error) {
        throw restate(error, text, context);
      }
    },
    positions(text, context): YamlNode | undefined {
      const last = lastRead?.deref();
      const documents = last?.text === text && last.usual === version
        ? last.documents
        : readDocuments(text, version, context);
      const roots = documents.map(({ events, schema }) => yamlPositions(events, text, schema));
      if (!stream && roots.length < 2) return roots[0];
      const members = roots.map((node, index) => ({ key: String(index), start: node.start, node }));
      return { ...recordsNode("array", members), members, isStream: true };
    },
    hasComments,
    // Only YAML 1.1 reads `0644` as octal or takes `1_000` for a number, and a new text does not say that it is 1.1.
    spelling: {
      hasTags: true,
      accepts: (written, value) => typeof value === "string" || !/^[-+]?0\d|[:_]|0b/.test(written),
    },
  };
}

/** YAML 1.2, unless a document says that it is 1.1. */
export const yamlFormat: Format = newYamlFormat();

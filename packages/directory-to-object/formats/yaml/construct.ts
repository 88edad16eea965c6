// From a YAML text to its documents' events, and from those to values.
import {
  boolYaml11Tag,
  constructFromEvents,
  CORE_SCHEMA,
  type DocumentEvent,
  type Event,
  floatYaml11Tag,
  intCoreTag,
  intYaml11Tag,
  mergeTag,
  NOT_RESOLVED,
  type ScalarTagDefinition,
  type Schema,
  YAMLException,
} from "js-yaml";
import type { ParseContext } from "../../types/format.ts";
import { markLike } from "../../values/marks.ts";
import { isPlainObject, type PlainObject, setOwn } from "../../values/values.ts";
import { readEvents, splitDocuments } from "./events.ts";
import { checkScalars } from "./keys.ts";
import { newWrapperTag } from "./tags.ts";

let largeIntegers = 0;

/** The number of large integers read so far, in any text. If it grows during a parse, the value needs `settle`. */
export const countLargeIntegers = (): number => largeIntegers;

/** Keeps the digits of a large integer. `bigIntegers` is applied afterwards. */
function exactly(tag: typeof intCoreTag, octal?: RegExp): ScalarTagDefinition<number | bigint> {
  return {
    ...tag,
    resolve(source, isExplicit, tagName) {
      const value = tag.resolve(source, isExplicit, tagName);
      if (value === NOT_RESOLVED || Number.isSafeInteger(value) || source.includes(":")) return value;
      largeIntegers++;
      const digits = source.replace(/^[-+]|_/g, "");
      return BigInt(octal ? digits.replace(octal, "0o") : digits) * (source.startsWith("-") ? -1n : 1n);
    },
  };
}

const schemas: Partial<Record<"1.1" | "1.2", Schema>> = {};

/** In both versions, a date loads as the string that was written. */
function schemaOf(version: "1.1" | "1.2"): Schema {
  return schemas[version] ??= CORE_SCHEMA.withTags(
    ...version === "1.1" ? [exactly(intYaml11Tag, /^0(?=\d)/), boolYaml11Tag, floatYaml11Tag] : [exactly(intCoreTag)],
    mergeTag,
    newWrapperTag(),
  );
}

/** Copies values that aliases share, so that each can be changed separately. Also applies `bigIntegers`. */
export function settle(value: unknown, text: string, context: ParseContext, depth: number): unknown {
  if (typeof value === "bigint") return context.largeInteger(value, () => Math.max(0, text.indexOf(String(value))));
  if (!Array.isArray(value) && !isPlainObject(value)) return value;
  context.checkDepth(depth);
  if (Array.isArray(value)) return value.map((item) => settle(item, text, context, depth + 1));
  const copy: PlainObject = {};
  for (const key of Object.keys(value)) setOwn(copy, key, settle(value[key], text, context, depth + 1));
  return markLike(value, copy);
}

export interface YamlDocument {
  readonly events: Event[];
  readonly schema: Schema;
}

const LONG_TEXT = 2 ** 16;
/** Caches the last long text's events. Its positions are often needed next, and parsing is half of that work. */
let lastRead: WeakRef<{ text: string; usual: string; documents: YamlDocument[] }> | undefined;

export function readDocuments(text: string, usual: "1.1" | "1.2", context: ParseContext): YamlDocument[] {
  const documents = splitDocuments(readEvents(text, context.maxDepth + 3)).map((events) => {
    const declared = (events[0] as DocumentEvent).directives.find((each) => each.kind === "yaml")?.version;
    const version = declared === undefined ? usual : declared === "1.1" ? "1.1" : "1.2";
    checkScalars(events, text, version, context);
    return { events, schema: schemaOf(version) };
  });
  if (text.length > LONG_TEXT) lastRead = new WeakRef({ text, usual, documents });
  return documents;
}

/** The cached documents, if this is the long text that was read last. */
export function recallDocuments(text: string, usual: "1.1" | "1.2"): YamlDocument[] | undefined {
  const last = lastRead?.deref();
  return last?.text === text && last.usual === usual ? last.documents : undefined;
}

/** Builds a document's value. The events must have been through `wrapTags`. `prepare` runs before each attempt. */
export function construct(
  { events, schema }: YamlDocument,
  text: string,
  context: ParseContext,
  prepare?: () => void,
): unknown {
  prepare?.();
  const options = { source: text, schema, maxTotalMergeKeys: -1 };
  try {
    return constructFromEvents(events, options)[0];
  } catch (error) {
    if (!(error instanceof YAMLException && error.reason.startsWith("duplicated mapping key"))) throw error;
    context.repeatedKey(error.mark!.position);
    prepare?.();
    return constructFromEvents(events, { ...options, json: true })[0];
  }
}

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

/** How many have been read so far, in any text. Only a value that has one needs to be settled for it. */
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

/** Under both, a date stays the string that was written. */
function schemaOf(version: "1.1" | "1.2"): Schema {
  return schemas[version] ??= CORE_SCHEMA.withTags(
    ...version === "1.1" ? [exactly(intYaml11Tag, /^0(?=\d)/), boolYaml11Tag, floatYaml11Tag] : [exactly(intCoreTag)],
    mergeTag,
    newWrapperTag(),
  );
}

/** Copies what aliases share, so that changing one place changes no other, and settles large integers. */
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
/** The positions of a text are often wanted just after its value, and its events are half of the work. */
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

/** For a text that has just been read. */
export function recallDocuments(text: string, usual: "1.1" | "1.2"): YamlDocument[] | undefined {
  const last = lastRead?.deref();
  return last?.text === text && last.usual === usual ? last.documents : undefined;
}

/** The document's own tags must have been wrapped. `prepare` runs before each attempt. */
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

import {
  constructFromEvents,
  CORE_SCHEMA,
  type Event,
  EVENT_ID,
  intCoreTag,
  mergeTag,
  NOT_RESOLVED,
  type ScalarTagDefinition,
  YAMLException,
} from "js-yaml";
import { isPlainObject, type PlainObject, setOwn } from "../common/values.ts";
import type { Format, ParseContext } from "./format.ts";
import { readEvents } from "./yaml_events.ts";
import { yamlTree } from "./yaml_tree.ts";

/** Keeps the digits of a large integer, as a key too. `bigIntegers` is applied afterwards, to values alone. */
const exactIntegerTag: ScalarTagDefinition<number | bigint> = {
  ...intCoreTag,
  resolve(source, isExplicit, tagName) {
    const value = intCoreTag.resolve(source, isExplicit, tagName);
    if (value === NOT_RESOLVED || Number.isSafeInteger(value)) return value;
    return BigInt(source.replace(/^[-+]/, "")) * (source.startsWith("-") ? -1n : 1n);
  },
};

const schema = CORE_SCHEMA.withTags(exactIntegerTag, mergeTag);
const ALIASES = "YAML aliases expand to ";

interface Weight {
  values: number;
  characters: number;
  isOpen: boolean;
}

/** Charges what aliases repeat to the limits before anything is built. Returns whether there are aliases. */
function weighAliases(events: readonly Event[], text: string, context: ParseContext): boolean {
  const anchors = new Map<string, Weight>();
  const open: Weight[] = [];
  let hasAliases = false;
  for (const event of events) {
    let weight: Weight | undefined;
    if (event.type === EVENT_ID.POP) (weight = open.pop()!).isOpen = false;
    else if (event.type === EVENT_ID.ALIAS) {
      weight = anchors.get(text.slice(event.anchorStart, event.anchorEnd));
      if (!weight) {
        throw context.error(
          event.anchorStart - 1,
          "this alias has no anchor before it; quote a text that starts with *",
        );
      }
      if (weight.isOpen) {
        throw context.error(event.anchorStart - 1, "this alias refers to a value that holds it, a cycle");
      }
      context.budget.spendEntries(weight.values, context.path, ALIASES);
      context.budget.spendBytes(weight.characters, context.path, ALIASES);
      hasAliases = true;
    } else {
      const isScalar = event.type === EVENT_ID.SCALAR;
      const own = { values: 1, characters: isScalar ? event.valueEnd - event.valueStart : 0, isOpen: !isScalar };
      if (event.type !== EVENT_ID.DOCUMENT && event.anchorStart >= 0) {
        anchors.set(text.slice(event.anchorStart, event.anchorEnd), own);
      }
      if (isScalar) weight = own;
      else context.budget.checkDepth(open.push(own) - 1, context.path);
    }
    const parent = open.at(-1);
    if (weight && parent) {
      parent.values += weight.values;
      parent.characters += weight.characters;
    }
  }
  return hasAliases;
}

/** Copies what aliases share, so that changing one place changes no other, and settles large integers. */
function settle(value: unknown, text: string, context: ParseContext, depth: number): unknown {
  if (typeof value === "bigint") return context.largeInteger(value, () => Math.max(0, text.indexOf(String(value))));
  if (!Array.isArray(value) && !isPlainObject(value)) return value;
  context.budget.checkDepth(depth, context.path);
  if (Array.isArray(value)) return value.map((item) => settle(item, text, context, depth + 1));
  const copy: PlainObject = {};
  for (const key of Object.keys(value)) setOwn(copy, key, settle(value[key], text, context, depth + 1));
  return copy;
}

/** The events of the one document that has content. An empty one, as after a closing `---`, does not count. */
function onlyDocument(events: Event[], text: string, context: ParseContext): Event[] | undefined {
  let found: number | undefined;
  let end = events.length;
  for (let index = 0; index < events.length; index++) {
    if (events[index]!.type !== EVENT_ID.DOCUMENT) continue;
    if (found !== undefined) end = Math.min(end, index);
    const root = events[index + 1]!;
    if (root.type === EVENT_ID.POP || (root.type === EVENT_ID.SCALAR && root.valueStart < 0 && root.tagStart < 0)) {
      continue;
    }
    if (found !== undefined) {
      const start = "start" in root ? root.start : "valueStart" in root ? root.valueStart : text.length;
      const marker = text.lastIndexOf("\n---", start);
      throw context.error(
        marker < 0 ? start : marker + 1,
        "a second YAML document; give each document a file of its own",
      );
    }
    found = index;
  }
  return found === undefined ? undefined : found === 0 && end === events.length ? events : events.slice(found, end);
}

function restate(error: unknown, text: string, context: ParseContext): unknown {
  if (!(error instanceof YAMLException)) return error;
  if (error.reason.includes("maxDepth")) return context.budget.exceeded("depth", context.path);
  if (error.reason.includes("complex keys")) {
    const reason = "a key that is itself a list or a mapping; quote a text that starts with {{";
    return context.error(Math.max(0, text.search(/(?<=[:-] +)\{\{/)), reason);
  }
  // Some reasons end by quoting a tag or a name from the file.
  const reason = error.reason.startsWith("duplicated mapping key")
    ? "this key is repeated; remove one of the two"
    : /^unknown \w+ tag/.test(error.reason)
    ? "an unknown tag; quote a text that starts with !"
    : `not valid YAML: ${error.reason.replace(/ (?:!<|").*|(?<=characters): .*/s, "")}`;
  return context.error(error.mark?.position ?? 0, reason);
}

function documentEvents(text: string, context: ParseContext): Event[] | undefined {
  return onlyDocument(readEvents(text, context.budget.limits.depth + 3), text, context);
}

export const yamlFormat: Format = {
  name: "YAML",
  extensions: [".yaml", ".yml"],
  parse(text, context) {
    try {
      const events = documentEvents(text, context);
      if (!events) return undefined;
      const hasAliases = weighAliases(events, text, context);
      const [value] = constructFromEvents(events, { source: text, schema, maxTotalMergeKeys: -1 });
      return hasAliases || /\d{16}|0x[\da-fA-F]{14}/.test(text) ? settle(value, text, context, 1) : value;
    } catch (error) {
      throw restate(error, text, context);
    }
  },
  tree(text, context) {
    const events = documentEvents(text, context);
    return events && yamlTree(events, text, schema);
  },
  hasComments(text) {
    let offset = 0;
    const hasCommentBefore = (end: number): boolean => /(?:^|\s)#/.test(text.slice(offset, end));
    for (const event of readEvents(text, Infinity)) {
      if (event.type !== EVENT_ID.SCALAR || event.valueStart < 0) continue;
      if (hasCommentBefore(event.valueStart)) return true;
      offset = event.valueEnd;
    }
    return hasCommentBefore(text.length);
  },
};

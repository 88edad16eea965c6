// Builds a YAML value whose aliases name values from other files. The parser knows only the anchors of one document,
// so each such alias becomes an empty node with a tag of ours, and that tag gives the value.
import {
  COLLECTION_STYLE,
  defineMappingTag,
  defineScalarTag,
  type Event,
  EVENT_ID,
  mapTag,
  type Schema,
} from "js-yaml";
import type { ParseContext } from "../../types/format.ts";
import { isContainer, isPlainObject, type PlainObject } from "../../values/values.ts";
import { anchorName, weighAliases, type Weight } from "./aliases.ts";
import { construct, settle, type YamlDocument } from "./construct.ts";
import { NO_PROPERTIES, wordAt, wrapTags } from "./tags.ts";

const [MAPPING, OTHER] = ["borrowed-mapping", "borrowed-other"];
const TAGS = `!<${MAPPING}>!<${OTHER}>`;
const POP: Event = { type: EVENT_ID.POP };
const OPEN = { start: 0, style: COLLECTION_STYLE.FLOW, ...NO_PROPERTIES };

/** The values for the tags to return, in reverse order. Construction is synchronous, so one list serves all calls. */
let borrowed: unknown[] = [];
const schemas = new WeakMap<Schema, Schema>();

function withBorrowing(schema: Schema): Schema {
  if (!schemas.has(schema)) {
    const { addPair, has, keys, get } = mapTag;
    const identify = (): boolean => false;
    const tags = [
      defineMappingTag(MAPPING, { create: () => borrowed.pop() as PlainObject, addPair, has, keys, get, identify }),
      defineScalarTag(OTHER, { resolve: () => borrowed.pop(), identify }),
    ];
    schemas.set(schema, schema.withTags(...tags));
  }
  return schemas.get(schema)!;
}

function weigh(value: unknown, weight: Weight = { values: 0, characters: 0 }): Weight {
  weight.values++;
  if (typeof value === "string") weight.characters += value.length;
  else if (isContainer(value)) { for (const member of Object.entries(value).flat()) weigh(member, weight); }
  return weight;
}

/** The document's value, and that of each of its anchors. `borrow` gives the value for an alias that has no anchor. */
export function constructBorrowing(
  { events, schema }: YamlDocument,
  text: string,
  context: ParseContext,
  borrow: (alias: Event) => unknown,
): { value: unknown; anchors: [Event, unknown][] } {
  const outside = new Map<Event, unknown>();
  weighAliases(events, text, context, (alias) => weigh(outside.set(alias, borrow(alias)).get(alias)));

  const values: unknown[] = [];
  const middle = text.length + MAPPING.length + 3;
  // A merge key takes a mapping, or a list of them.
  function eventsFor(value: unknown, isItem: boolean): Event[] {
    if (Array.isArray(value) && !isItem) {
      return [{ type: EVENT_ID.SEQUENCE, ...OPEN }, ...value.flatMap((item) => eventsFor(item, true)), POP];
    }
    values.push(value);
    return isPlainObject(value)
      ? [{ type: EVENT_ID.MAPPING, ...OPEN, tagStart: text.length, tagEnd: middle }, POP]
      : [{ ...wordAt(0, 0), tagStart: middle, tagEnd: text.length + TAGS.length }];
  }
  const root = wrapTags(events, text, context).slice(1, -1)
    .flatMap((event) => outside.has(event) ? eventsFor(outside.get(event), false) : event);
  // The root becomes the first item of a list, and an alias of each anchor follows it.
  const anchored = events.filter((event) => event.type !== EVENT_ID.ALIAS && anchorName(event, text) !== undefined);
  const aliases = anchored.map((event) => ({ ...event, type: EVENT_ID.ALIAS }) as Event);
  const list = [events[0]!, { type: EVENT_ID.SEQUENCE, ...OPEN }, ...root, ...aliases, POP, POP];
  const document = { events: list, schema: withBorrowing(schema) };
  const [value, ...named] = construct(
    document,
    text + TAGS,
    context,
    () => borrowed = values.toReversed(),
  ) as unknown[];
  return { value: settle(value, text, context, 1), anchors: anchored.map((event, at) => [event, named[at]]) };
}

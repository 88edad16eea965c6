// A tag outside the core schema loads as an object with one key: `!Ref N` loads as `{ "!Ref": "N" }`.
import {
  CHOMPING_MODE,
  COLLECTION_STYLE,
  defineMappingTag,
  type DocumentEvent,
  type Event,
  EVENT_ID,
  mapTag,
  SCALAR_STYLE,
  type ScalarEvent,
} from "js-yaml";
import type { ParseContext } from "../../types/format.ts";
import { mark } from "../../values/marks.ts";

const CORE = /^tag:yaml\.org,2002:(?:str|int|float|bool|null|seq|map|merge)$/;
export const NO_PROPERTIES = { anchorStart: -1, anchorEnd: -1, tagStart: -1, tagEnd: -1 };

/** An event for a range of the text, which is read as a string. */
export function wordAt(valueStart: number, valueEnd: number): ScalarEvent {
  const style = SCALAR_STYLE.SINGLE_QUOTED;
  const chomping = CHOMPING_MODE.CLIP;
  return { type: EVENT_ID.SCALAR, valueStart, valueEnd, style, chomping, indent: -1, fast: true, ...NO_PROPERTIES };
}

/** A catch-all for tags outside the core schema. It builds the one-key objects that stand for them. */
export const newWrapperTag = (): typeof mapTag =>
  defineMappingTag("", {
    matchByTagPrefix: true,
    create: () => mark({}),
    addPair: mapTag.addPair,
    has: mapTag.has,
    keys: mapTag.keys,
    get: mapTag.get,
    identify: () => false,
  });

/** The event's tag as it is written, unless that is one of the core schema's. */
export function ownTagOf(event: Event, text: string, document: readonly Event[]): string | undefined {
  if (!("tagStart" in event) || event.tagStart < 0) return undefined;
  const tag = text.slice(event.tagStart, event.tagEnd);
  const [, handle = "", suffix = ""] = /^(!(?:[\w-]*!)?)(.*)/.exec(tag)!;
  const declared = (document[0] as DocumentEvent).directives.find((each) => "handle" in each && each.handle === handle);
  const prefix = declared?.kind === "tag" ? declared.prefix : handle === "!!" ? "tag:yaml.org,2002:" : handle;
  return tag === "!" || CORE.test(suffix.startsWith("<") ? suffix.slice(1, -1) : prefix + suffix) ? undefined : tag;
}

/** One document's events, with each tagged node put inside a mapping that has its anchor. */
export function wrapTags(events: Event[], text: string, context: ParseContext): Event[] {
  if (!text.includes("!") || !events.some((event) => ownTagOf(event, text, events))) return events;
  const wrapped: Event[] = [];
  const open: boolean[] = [];
  for (const event of events) {
    if (event.type === EVENT_ID.POP && open.pop()) wrapped.push(event);
    const isTagged = "tagStart" in event && ownTagOf(event, text, events) !== undefined;
    if ("start" in event || event.type === EVENT_ID.DOCUMENT) open.push(isTagged);
    if (!isTagged) {
      wrapped.push(event);
      continue;
    }
    const { tagStart, tagEnd, anchorStart, anchorEnd } = event;
    const properties = { tagStart, tagEnd, anchorStart, anchorEnd };
    wrapped.push(
      { type: EVENT_ID.MAPPING, start: tagStart, style: COLLECTION_STYLE.FLOW, ...properties },
      wordAt(tagStart, tagEnd),
    );
    if (event.type !== EVENT_ID.SCALAR) {
      wrapped.push({ ...event, ...NO_PROPERTIES });
      continue;
    }
    const isEmpty = event.valueStart < 0;
    if (isEmpty) context.warn(tagStart, "a tag with no value; quote a text that starts with !", "AMBIGUOUS");
    // The lone "!" of its tag says that a scalar is a string, whatever it looks like.
    const asString = isEmpty ? {} : { tagStart, tagEnd: tagStart + 1 };
    wrapped.push({ ...event, ...NO_PROPERTIES, ...asString }, { type: EVENT_ID.POP });
  }
  return wrapped;
}

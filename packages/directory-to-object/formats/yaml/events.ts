import { type Event, EVENT_ID, parseEvents, YAMLException } from "js-yaml";
import { countBelow } from "../../text/text.ts";

/** A line of closing brackets, unless it opens a block scalar, whose indentation it would set. */
const CLOSING_LINE = /^(?= *[\]}][ ,\]}]*(?:#.*)?$)(?<![|>][-+\d]*(?: +#.*)?\n+)/gm;

/**
 * People close a `[` or a `{` in the column of its key, as in JSON. Most parsers allow that, and this one follows
 * the specification. So such lines are indented for the parser, and its offsets are moved back to fit the real text.
 */
export function readEvents(text: string, maxDepth: number): Event[] {
  try {
    return parseEvents(text, { maxDepth });
  } catch (error) {
    if (!(error instanceof YAMLException) || error.reason !== "deficient indentation") throw error;
  }
  const inserted = Array.from(text.matchAll(CLOSING_LINE), ({ index }, count) => index + count);
  const moveBack = (offset: number): number => offset - countBelow(inserted, offset);
  try {
    return parseEvents(text.replace(CLOSING_LINE, " "), { maxDepth }).map((event) => {
      const fields = Object.entries(event).map((
        [name, value],
      ) => [name, /start$|End$/i.test(name) ? moveBack(value) : value]);
      return Object.fromEntries(fields);
    });
  } catch (error) {
    if (error instanceof YAMLException && error.mark) error.mark.position = moveBack(error.mark.position);
    throw error;
  }
}

/** The events of each document that has content. An empty one, as after a closing `---`, does not count. */
export function splitDocuments(events: Event[]): Event[][] {
  const starts: number[] = [];
  for (let index = 0; index < events.length; index++) if (events[index]!.type === EVENT_ID.DOCUMENT) starts.push(index);
  const documents = starts.length === 1 ? [events] : starts.map((start, at) => events.slice(start, starts[at + 1]));
  return documents.filter(([, root]) =>
    root!.type !== EVENT_ID.POP && !(root!.type === EVENT_ID.SCALAR && root!.valueStart < 0 && root!.tagStart < 0)
  );
}

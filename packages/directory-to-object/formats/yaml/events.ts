import { type Event, EVENT_ID, parseEvents, YAMLException } from "js-yaml";
import { countBelow } from "../../text/text.ts";
import { findPadding } from "./flow_lines.ts";
import { hideHandles, shareHandles } from "./shared_tags.ts";

/** How many times longer padding may make a text. Without a bound, a small file could fill the memory. */
const MOST_GROWTH = 16;

/** Adds the missing indentation, parses, and maps the offsets back to the original text. */
function parsePadded(text: string, maxDepth: number): Event[] {
  let [padded, offset] = ["", 0];
  /** Where each run of spaces ends in the padded text, and how many have been added up to there. */
  const [ends, added] = [[] as number[], [0]];
  for (const each of findPadding(text)) {
    if (added.at(-1)! > MOST_GROWTH * text.length) break;
    padded += text.slice(offset, offset = each.offset) + " ".repeat(each.width);
    ends.push(padded.length);
    added.push(padded.length - offset);
  }
  const moveBack = (at: number): number => at - added[countBelow(ends, at + 1)]!;
  try {
    return parseEvents(padded + text.slice(offset), { maxDepth }).map((event) => {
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

/**
 * The parser is strict. If it refuses a text, this tries again with the common deviations of other programs repaired.
 */
export function readEvents(text: string, maxDepth: number): Event[] {
  try {
    return parseEvents(text, { maxDepth });
  } catch (error) {
    if (!(error instanceof YAMLException) || error.reason.includes("maxDepth")) throw error;
  }
  return shareHandles(parsePadded(hideHandles(text), maxDepth), text);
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

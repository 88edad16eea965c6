// Finds keys and numbers that the parser would change or misread.
import { type Event, EVENT_ID, SCALAR_STYLE, type ScalarEvent } from "js-yaml";
import type { ParseContext } from "../../types/format.ts";
import { ownTagOf } from "./tags.ts";

const KEPT_AS_WRITTEN = new WeakSet<Event>();
/** The characters that can start a scalar that is not a string. */
const TYPED = { "1.1": "0123456789+-.~TFNYOtfnyo", "1.2": "0123456789+-.~TFN" };

export function isKeptAsWritten(event: Event): boolean {
  return KEPT_AS_WRITTEN.has(event);
}

function keepAsWritten(event: ScalarEvent): void {
  event.style = SCALAR_STYLE.SINGLE_QUOTED;
  KEPT_AS_WRITTEN.add(event);
}

/** `<<: !include a.yaml` refers to data that only another program can read, so this `<<` is an ordinary key. */
function mergesTag(events: readonly Event[], index: number, text: string): boolean {
  const isTagged = (at: number): boolean => ownTagOf(events[at]!, text, events) !== undefined;
  return isTagged(index + 1) || (events[index + 1]!.type === EVENT_ID.SEQUENCE && isTagged(index + 2));
}

function checkKey(events: Event[], index: number, text: string, typed: string, context: ParseContext): void {
  const key = events[index] as ScalarEvent;
  if (key.style !== SCALAR_STYLE.PLAIN || key.anchorStart >= 0 || key.valueStart < 0) return;
  const first = text[key.valueStart]!;
  if (key.tagStart >= 0) {
    if (ownTagOf(key, text, events) === undefined) return;
    Object.assign(key, { valueStart: key.tagStart, tagStart: -1, tagEnd: -1, fast: true });
    keepAsWritten(key);
  } else if (typed.includes(first)) {
    if (/^[-+.~:\w]+$/.test(text.slice(key.valueStart, key.valueEnd))) keepAsWritten(key);
  } else if (first === "<") {
    if (text.slice(key.valueStart, key.valueEnd) === "<<" && mergesTag(events, index, text)) keepAsWritten(key);
  } else if (first > "~" && /[\u00a0\u2000-\u200b\u202f\u3000]/.test(first)) {
    throw context.error(key.valueStart, "a non-breaking or invisible space; type an ordinary one");
  }
}

function checkNumber(
  { style, tagStart, valueStart, valueEnd }: ScalarEvent,
  text: string,
  context: ParseContext,
): void {
  if (
    style !== SCALAR_STYLE.PLAIN || tagStart >= 0 || !/^0+[1-9]\d*$|^0\d+e\d+$/.test(text.slice(valueStart, valueEnd))
  ) return;
  const mend = 'put it in quotes, or set the YAML version to "1.1" if it is octal';
  context.warn(valueStart, `this number is read as decimal, without its leading zero; ${mend}`, "AMBIGUOUS");
}

function checkIsNoPair({ style, valueStart, valueEnd }: ScalarEvent, text: string, context: ParseContext): void {
  if (style !== SCALAR_STYLE.PLAIN || !/^[\w.-]+:\u00a0/.test(text.slice(valueStart, valueEnd))) return;
  const reason = "a non-breaking space after the colon makes this a string, not a key; type an ordinary space";
  context.warn(valueStart, reason, "AMBIGUOUS");
}

/** Keeps keys as written, so that `3.10` does not become `3.1`, and reports scalars that are probably mistakes. */
export function checkScalars(events: Event[], text: string, version: "1.1" | "1.2", context: ParseContext): void {
  const hasHardSpace = text.includes(":\u00a0");
  /** For each open collection: whether a key comes next, or `undefined` in a list. */
  const open: (boolean | undefined)[] = [];
  for (let index = 0; index < events.length; index++) {
    const event = events[index]!;
    if (event.type === EVENT_ID.POP) {
      open.pop();
      continue;
    }
    const isKey = open[open.length - 1];
    if (isKey !== undefined) open[open.length - 1] = !isKey;
    if (event.type === EVENT_ID.SCALAR) {
      if (isKey) checkKey(events, index, text, TYPED[version], context);
      else if (text[event.valueStart] === "0" && version === "1.2") checkNumber(event, text, context);
      else if (isKey === undefined && hasHardSpace) checkIsNoPair(event, text, context);
    } else if (event.type !== EVENT_ID.ALIAS) {
      if (isKey && "start" in event) {
        const isTemplate = text[event.start - 1] === "{";
        const mend = isTemplate ? "quote a text that starts with {{, or read a template as text" : "put it in quotes";
        throw context.error(event.start - Number(isTemplate), `a key that is itself a list or a mapping; ${mend}`);
      }
      open.push(event.type === EVENT_ID.MAPPING || undefined);
    }
  }
}

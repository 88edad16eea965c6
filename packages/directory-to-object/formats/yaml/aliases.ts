import { type Event, EVENT_ID, SCALAR_STYLE } from "js-yaml";
import { NO_ANCHOR } from "../../syntax/anchors.ts";
import type { ParseContext } from "../../types/format.ts";
import { wordAt } from "./tags.ts";

const ALIASES = "YAML aliases expand to ";
export const STAR_HINT = "quote a text that starts with *";

export interface Weight {
  values: number;
  characters: number;
  isOpen?: boolean;
}

/** The name of an alias, or of the event's anchor if it has one. */
export function anchorName(event: Event, text: string): string | undefined {
  return "anchorStart" in event && event.anchorStart >= 0 ? text.slice(event.anchorStart, event.anchorEnd) : undefined;
}

/** Turns merge keys and aliases into plain strings. An alias that is used as a key stays an alias. */
export function asWords(events: Event[], text: string): Event[] {
  if (!text.includes("*") && !text.includes("<<")) return events;
  /** For each open collection: whether a key comes next, or `undefined` in a list. */
  const open: (boolean | undefined)[] = [];
  return events.map((event) => {
    const isKey = event.type === EVENT_ID.POP ? void open.pop() : open.at(-1);
    if (isKey !== undefined) open[open.length - 1] = !isKey;
    if ("start" in event) open.push(event.type === EVENT_ID.MAPPING || undefined);
    if (event.type === EVENT_ID.ALIAS && !isKey) return wordAt(event.anchorStart - 1, event.anchorEnd);
    const isMerge = isKey && event.type === EVENT_ID.SCALAR && event.style === SCALAR_STYLE.PLAIN &&
      event.valueEnd - event.valueStart === 2 && text.startsWith("<<", event.valueStart);
    return isMerge ? wordAt(event.valueStart, event.valueEnd) : event;
  });
}

function checkDepth(events: readonly Event[], context: ParseContext): void {
  let [depth, deepest] = [-1, 0];
  for (const { type } of events) {
    if (type === EVENT_ID.POP) depth--;
    else if (type !== EVENT_ID.SCALAR && ++depth > deepest) context.checkDepth(deepest = depth);
  }
}

/**
 * Charges what aliases repeat to the limits before anything is built. Returns whether there are aliases.
 * `outside` weighs an alias whose anchor is in another file.
 */
export function weighAliases(
  events: readonly Event[],
  text: string,
  context: ParseContext,
  outside?: (alias: Event) => Weight,
): boolean {
  if (!text.includes("*")) {
    checkDepth(events, context);
    return false;
  }
  const anchors = new Map<string, Weight>();
  const open: Weight[] = [];
  let hasAliases = false;
  for (const event of events) {
    let weight: Weight | undefined;
    if (event.type === EVENT_ID.POP) (weight = open.pop()!).isOpen = false;
    else if (event.type === EVENT_ID.ALIAS) {
      weight = anchors.get(anchorName(event, text)!) ?? outside?.(event);
      if (!weight) {
        const hint = `${STAR_HINT}, or if this is a part of a split, name the split's top directory`;
        throw context.error(event.anchorStart - 1, `${NO_ANCHOR}; ${hint}`);
      }
      if (weight.isOpen) {
        throw context.error(event.anchorStart - 1, "this alias refers to a value that holds it, a cycle");
      }
      context.countRepeated(weight.values, weight.characters, ALIASES);
      hasAliases = true;
    } else {
      const isScalar = event.type === EVENT_ID.SCALAR;
      const own = { values: 1, characters: isScalar ? event.valueEnd - event.valueStart : 0, isOpen: !isScalar };
      if (event.type !== EVENT_ID.DOCUMENT && event.anchorStart >= 0) anchors.set(anchorName(event, text)!, own);
      if (isScalar) weight = own;
      else context.checkDepth(open.push(own) - 1);
    }
    const parent = open.at(-1);
    if (weight && parent) {
      parent.values += weight.values;
      parent.characters += weight.characters;
    }
  }
  return hasAliases;
}

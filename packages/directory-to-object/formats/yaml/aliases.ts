import { type Event, EVENT_ID } from "js-yaml";
import type { ParseContext } from "../../types/format.ts";

const ALIASES = "YAML aliases expand to ";

interface Weight {
  values: number;
  characters: number;
  isOpen: boolean;
}

/** Charges what aliases repeat to the limits before anything is built. Returns whether there are aliases. */
export function weighAliases(events: readonly Event[], text: string, context: ParseContext): boolean {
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
      context.countRepeated(weight.values, weight.characters, ALIASES);
      hasAliases = true;
    } else {
      const isScalar = event.type === EVENT_ID.SCALAR;
      const own = { values: 1, characters: isScalar ? event.valueEnd - event.valueStart : 0, isOpen: !isScalar };
      if (event.type !== EVENT_ID.DOCUMENT && event.anchorStart >= 0) {
        anchors.set(text.slice(event.anchorStart, event.anchorEnd), own);
      }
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

// Reads the parts of a split YAML document in order, so that an alias may name an anchor in an earlier part.
import { type AliasEvent, type Event, EVENT_ID, getScalarValue } from "js-yaml";
import { type AnchorReader, NO_ANCHOR } from "../../syntax/anchors.ts";
import type { ParseContext } from "../../types/format.ts";
import { type PlainObject, setOwn } from "../../values/values.ts";
import { anchorName, STAR_HINT } from "./aliases.ts";
import { constructBorrowing } from "./borrow.ts";
import { readDocuments } from "./construct.ts";
import { restate } from "./errors.ts";
import { readEvents, splitDocuments } from "./events.ts";

/** Deeper than any limit that a parser's stack allows. */
const DEEPEST = 100_000;
const MERGE_KEY = "<<";

/** Matches `*name` only as a whole value, so that Markdown emphasis in strings seldom matches. */
const ALIAS = /(?:^|[-?] |[[{,:])[ \t]*\*[^\s[\]{},*][^\s[\]{},]*[ \t]*(?:$|[,\]}#:])/m;

export const mayRefer = (text: string): boolean => (text.includes("*") && ALIAS.test(text)) || /<<\s*:/.test(text);
export const mayHaveAnchors = (text: string): boolean => /(?:^|[\s[{,:])&\S/.test(text) || mayRefer(text);

export function needsOthers(text: string): boolean {
  if (!mayRefer(text)) return false;
  try {
    const [events = [], second] = splitDocuments(readEvents(text, DEEPEST));
    const names = new Set<string | undefined>();
    return !second && events.some((event) => {
      if (event.type !== EVENT_ID.ALIAS) names.add(anchorName(event, text));
      return !names.has(anchorName(event, text));
    });
  } catch {
    // The normal parse reports the error.
    return false;
  }
}

/** A document for each member of a plain mapping. `undefined` for any other document. */
function membersOf(events: Event[], text: string): { key: string; events: Event[] }[] | undefined {
  const [document, root] = events;
  if (root!.type !== EVENT_ID.MAPPING || root!.anchorStart >= 0 || root!.tagStart >= 0) return undefined;
  const members = [];
  for (let [index, start, depth, nodes] = [2, 2, 0, 0]; index < events.length - 2; index++) {
    depth += events[index]!.type === EVENT_ID.POP ? -1 : Number("start" in events[index]!);
    if (depth > 0 || ++nodes % 2 === 1) continue;
    const first = events[start]!;
    const key = first.type === EVENT_ID.SCALAR ? getScalarValue(text, first) : "";
    members.push({ key, events: [document!, root!, ...events.slice(start, start = index + 1), ...events.slice(-2)] });
  }
  return members.length > 0 ? members : undefined;
}

export function newAnchorReader(version: "1.1" | "1.2"): AnchorReader {
  const anchors = new Map<string, { value: unknown; place(): string }>();
  const dangling: { name: string; offset: number; context: ParseContext }[] = [];
  return {
    open(text, path, context, byMember) {
      const [document, second] = readDocuments(text, version, context);
      const members = document && byMember ? membersOf(document.events, text) : undefined;
      let value: unknown = members && {};
      const given: string[] = [];

      function borrow(alias: Event): unknown {
        const name = anchorName(alias, text)!;
        if (!anchors.has(name)) dangling.push({ name, offset: (alias as AliasEvent).anchorStart - 1, context });
        // An empty mapping is valid even after a merge key, so reading can continue and find where the anchor is.
        return anchors.has(name) ? anchors.get(name)!.value : {};
      }

      function addMembers(mapping: object, areMerged: boolean): void {
        for (const [key, member] of Object.entries(mapping)) {
          if (areMerged) given.push(key);
          if (!areMerged || !Object.hasOwn(value!, key)) setOwn(value as PlainObject, key, member);
        }
      }

      function read(key: string, events: Event[]): void {
        try {
          const built = constructBorrowing({ events, schema: document!.schema }, text, context, borrow);
          for (const [event, named] of built.anchors) {
            const place = (): string => `${path}:${context.error((event as AliasEvent).anchorStart, "").line}`;
            anchors.set(anchorName(event, text)!, { value: named, place });
          }
          if (!members) value = built.value;
          else addMembers(built.value!, key === MERGE_KEY);
        } catch (error) {
          throw restate(error, text, context);
        }
      }

      const units = members ?? (document && !second ? [{ key: "", events: document.events }] : []);
      return {
        steps: units.map(({ key, events }) => ({ key, read: () => read(key, events) })),
        finish: () => ({
          value,
          merged: given.length > 0 ? { written: units.map(({ key }) => key), mergeKey: MERGE_KEY, given } : undefined,
        }),
      };
    },
    addDirectory(start, path, value) {
      const name = /(?:^|\s)&(\S+)/.exec(start.replace(/(?:^|\s)#.*/g, ""))?.[1];
      if (name !== undefined) anchors.set(name, { value, place: () => path });
    },
    errors: (split, isPartial) =>
      dangling.map(({ name, offset, context }) =>
        context.error(
          offset,
          anchors.has(name)
            ? `${NO_ANCHOR}; its anchor comes later, at ${anchors.get(name)!.place()}, so move one of the two`
            : isPartial
            ? `${NO_ANCHOR} in this directory; name the split's top directory, where the anchor may be`
            : `${NO_ANCHOR}, here or in any other part of ${split}; restore the anchor, or ${STAR_HINT}`,
        )
      ),
  };
}

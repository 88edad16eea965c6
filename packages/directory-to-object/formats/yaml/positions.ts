// Ranges in YAML. The parser's events say where scalars are; the indicators between them are found here.
import {
  CHOMPING_MODE,
  COLLECTION_STYLE,
  type Event,
  EVENT_ID,
  getScalarValue,
  type MappingEvent,
  SCALAR_STYLE,
  type ScalarEvent,
  type Schema,
  type SequenceEvent,
} from "js-yaml";
import { scalarNode } from "../../syntax/tree.ts";
import { isKeptAsWritten } from "./keys.ts";
import type { YamlMember, YamlNode } from "./node.ts";
import { ownTagOf } from "./tags.ts";

/** An outline keeps the members of blocks that are at least this long. */
const OUTLINED = 4096;

/** With `isOutline`, short collections inside the root are abridged, which saves most of the memory. */
export function yamlPositions(events: readonly Event[], text: string, schema: Schema, isOutline = false): YamlNode {
  const anchored = new Map<string, YamlNode>();
  let index = 1;
  /** The end of the last token that was passed. */
  let cursor = 0;

  function nextToken(): number {
    let offset = cursor;
    while (offset < text.length && " \t\n#".includes(text[offset]!)) {
      offset = text[offset] === "#" ? text.indexOf("\n", offset) + 1 || text.length : offset + 1;
    }
    return offset;
  }

  function pass(indicator: string): boolean {
    const offset = nextToken();
    if (text[offset] === indicator) cursor = offset + 1;
    return cursor === offset + 1;
  }

  function readScalar(event: ScalarEvent): YamlNode {
    if (event.valueStart < 0) {
      return scalarNode(/^!$|str>?$/.test(text.slice(event.tagStart, event.tagEnd)) ? "" : null, cursor, cursor);
    }
    let [start, end] = [event.valueStart, event.valueEnd];
    if (isKeptAsWritten(event)) return scalarNode(text.slice(start, cursor = end), start, end);
    if (event.style === SCALAR_STYLE.SINGLE_QUOTED || event.style === SCALAR_STYLE.DOUBLE_QUOTED) {
      [start, end] = [start - 1, end + 1];
    } else if (event.style !== SCALAR_STYLE.PLAIN) {
      const header = text.lastIndexOf("\n", start - 2) + 1;
      start = Math.max(cursor, header) + text.slice(Math.max(cursor, header), start).search(/[|>]/);
      if (text[end - 1] === "\n") end--;
      while (event.chomping !== CHOMPING_MODE.KEEP && text[end - 1] === "\n") end--;
    }
    cursor = end;
    const written = getScalarValue(text, event);
    const isImplicit = event.style === SCALAR_STYLE.PLAIN && event.tagStart < 0;
    return scalarNode(isImplicit ? schema.resolveImplicitScalarTag(written).value : written, start, end);
  }

  function readCollection(event: MappingEvent | SequenceEvent): YamlNode {
    const isMapping = event.type === EVENT_ID.MAPPING;
    const block = event.style === COLLECTION_STYLE.BLOCK;
    const isBracketed = !block && text[event.start] === (isMapping ? "{" : "[");
    const members: YamlMember[] = [];
    if (block || isBracketed) cursor = event.start + Number(isBracketed);
    while (events[index]!.type !== EVENT_ID.POP) {
      const start = nextToken();
      const first = events[index]!;
      let keyNode: YamlNode | undefined;
      if (isMapping) {
        if (/^\?\s/.test(text.slice(start, start + 2))) pass("?");
        keyNode = readNode();
        pass(":");
      } else if (block) pass("-");
      const key = String(keyNode ? (keyNode.target ?? keyNode).value : members.length);
      const isMerge = key === "<<" && text[keyNode!.start] === "<" && !isKeptAsWritten(first);
      const [afterIndicator, node] = [cursor, readNode()];
      if (isOutline && !isMerge && node.members.length > 0 && (!node.block || node.end - node.start < OUTLINED)) {
        [node.members.length, node.isAbridged] = [1, true];
      }
      members.push({ key, start, keyNode, isMerge, afterIndicator, node });
      if (isBracketed) pass(",");
    }
    index++;
    if (isBracketed) pass(isMapping ? "}" : "]");
    if (!block && !isBracketed) {
      return { kind: "object", start: members[0]!.start, end: cursor, members, block, isPair: true };
    }
    return { kind: isMapping ? "object" : "array", start: event.start, end: cursor, members, block };
  }

  function readNode(): YamlNode {
    const event = events[index++]!;
    if (event.type === EVENT_ID.ALIAS) {
      const target = anchored.get(text.slice(event.anchorStart, event.anchorEnd));
      return { kind: "alias", start: event.anchorStart - 1, end: cursor = event.anchorEnd, members: [], target };
    }
    const { anchorStart, anchorEnd, tagStart, tagEnd } = event as ScalarEvent;
    cursor = Math.max(cursor, anchorEnd, tagEnd);
    const node = event.type === EVENT_ID.SCALAR ? readScalar(event) : readCollection(event as MappingEvent);
    if (tagStart >= 0) node.tag = { start: tagStart, end: tagEnd };
    const tag = ownTagOf(event, text, events);
    if (tag !== undefined) node.underKey = tag;
    if (anchorStart >= 0) {
      node.anchor = { start: anchorStart - 1, end: anchorEnd };
      anchored.set(text.slice(anchorStart, anchorEnd), node);
    }
    return node;
  }

  return readNode();
}

// Unity declares `%TAG !u! …` once and uses it in every document, as YAML 1.1 allows. The parser follows 1.2,
// where each document must declare its own.
import { type DocumentEvent, type Event, EVENT_ID, YAMLException } from "js-yaml";

/** A text of the same length, in which `!u!29` is `!u-29`, a tag that needs no directive. */
export function hideHandles(text: string): string {
  return text
    // Unity ends some `---` lines with `stripped`, which is not valid YAML.
    .replace(/^(--- !u!\d+ &-?\d+) stripped$/gm, (line, marker: string) => marker.padEnd(line.length))
    .replace(/^%.*|(?<![^\s[{,])(![\w-]+)!/gm, (directive, handle) => handle ? `${handle}-` : directive);
}

/**
 * Gives each document the named handles of those before it, and throws for a handle that none declares.
 * A tag on the `---` line needs no directive, so that a document which was split off such a file loads alone.
 */
export function shareHandles(events: Event[], text: string): Event[] {
  const declared = new Map<string, DocumentEvent["directives"][number]>();
  let directives: DocumentEvent["directives"] = [];
  for (const event of events) {
    if (event.type === EVENT_ID.DOCUMENT) {
      directives = event.directives;
      for (const each of directives) if (each.kind === "tag") declared.set(each.handle, each);
    } else if ("tagStart" in event && event.tagStart >= 0) {
      const [handle] = /^![\w-]+!/.exec(text.slice(event.tagStart, event.tagEnd)) ?? [];
      const directive = declared.get(handle!);
      if (directive && !directives.includes(directive)) directives.push(directive);
      if (handle && !directive && !text.endsWith("--- ", event.tagStart)) {
        YAMLException.throwAt(text, event.tagStart, "undeclared tag handle");
      }
    }
  }
  return events;
}

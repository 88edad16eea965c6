// Patches a file of several YAML documents. Each is patched as a text of its own, and the markers between them stay.
import type { EditedDocument } from "@dirobj/directory-to-object/interfaces";
import { sameValue, type YamlNode } from "@dirobj/directory-to-object/internal";
import { withFinalNewline } from "../../syntax/lines.ts";
import { allowsTags, writeYaml } from "./write.ts";

/** A `...` line that is followed by a document with no `---`. */
const END = /(?<=^|\n)\.\.\.(?:[ \t].*)?\n(?!(?:[ \t]*(?:#.*)?\n)*(?:%|---(?=\s|$)|\.\.\.|$))/g;
/** A `---` line with the directives before it. No scalar can contain such a line. */
const MARKER = /(?:(?<=^|\n\.\.\..*\n)(?:(?:#.*)?\n)*?%.*\n(?:(?:[%#].*)?\n)*)?(?<=^|\n)---(?=\s|$)/g;

/** Where each document's text starts and ends. Any gap between two ranges holds empty documents. */
export function boundsOf(text: string, { members }: YamlNode): { start: number; end: number }[] {
  const ends = Array.from(text.matchAll(END), ({ 0: { length }, index }) => index + length);
  const markers = [...ends, ...Array.from(text.matchAll(MARKER), ({ index }) => index)].sort((a, b) => a - b);
  // Comments at the top that are followed by a blank line belong to the file, not to the first document.
  const heading = /^(?:(?:#.*)?\n)*\n/.exec(text)?.[0].length ?? 0;
  let passed = 0;
  return members.map(({ start }) => {
    while (markers[passed]! <= start) passed++;
    return { start: markers[passed - 1] ?? heading, end: markers[passed] ?? text.length };
  });
}

/** Adds `---` before a document that has none, and `...` before a directive. */
export function joinDocuments(
  parts: readonly string[],
  opensWithMarker: boolean,
  mayOmitMarker = (_index: number) => false,
): string {
  return parts.map((part, index) => {
    const opening = /^(?:[ \t]*(?:#.*)?\n)*(%|---(?=\s|$))?/.exec(part)![1];
    const hasEnded = /^\.\.\..*\n?(?:(?:#.*)?\n)*(?![^])/m.test(parts[index - 1] ?? "");
    const needsMarker = !opening && (index > 0 ? !(hasEnded && mayOmitMarker(index)) : opensWithMarker);
    const before = opening === "%" && index > 0 && !hasEnded ? "...\n" : needsMarker ? "---\n" : "";
    return before + (index < parts.length - 1 ? withFinalNewline(part) : part);
  }).join("");
}

function partOf(document: EditedDocument, text: string): EditedDocument {
  return {
    ...document,
    text,
    parse(other) {
      const value = document.parse(other);
      return (document.positions(other) as YamlNode | undefined)?.isStream ? (value as unknown[])[0] : value;
    },
    positions(other) {
      const root = document.positions(other) as YamlNode | undefined;
      return root?.isStream ? root.members[0]?.node : root;
    },
  };
}

/** The directives before the first document, if a later document relies on their `%TAG` lines. Otherwise `""`. */
function sharedDirectives(text: string, [first, ...later]: ReturnType<typeof boundsOf>): string {
  const opening = text.slice(first?.start, first?.end);
  const directives = /^(?:(?:[%#].*)?\n)*(?=---\s)/.exec(opening)?.[0] ?? "";
  const handles = directives.match(/(?<=^%TAG +)![\w-]+!/gm) ?? [];
  const usesHandle = (part: string): boolean =>
    !/^%TAG /m.test(part) && handles.some((handle) => part.includes(handle));
  return handles.length > 0 && later.some(({ start, end }) => usesHandle(text.slice(start, end))) ? directives : "";
}

export function patchStream(
  document: EditedDocument,
  root: YamlNode,
  before: readonly unknown[],
  after: readonly unknown[],
  patch: (document: EditedDocument, before: unknown, after: unknown) => string,
): string {
  const { text } = document;
  const bounds = boundsOf(text, root);
  // Directives that all documents need stay at the top, whichever document comes first.
  const shared = sharedDirectives(text, bounds);
  if (shared) bounds[0]!.start += shared.length;
  const matches = document.matchItems(before, after);
  // The text between two documents stays after the nearest earlier document that is kept.
  const followers = new Map<number | undefined, string>(matches.map((old) => [old, ""]));
  let [head, leader] = [text.slice(0, bounds[0]?.start), -1];
  for (const [old, { end }] of bounds.entries()) {
    if (followers.has(old)) leader = old;
    const between = text.slice(end, bounds[old + 1]?.start ?? end);
    if (leader < 0) head += between;
    else followers.set(leader, followers.get(leader) + between);
  }
  const parts = matches.map((old, index) => {
    if (old === undefined) return writeYaml(after[index], { allTags: allowsTags(text) });
    const part = text.slice(bounds[old]!.start, bounds[old]!.end);
    const lent = old === 0 ? shared : part.startsWith("---") ? shared.replace(/^%YAML.*\n/m, "") : "";
    const patched = sameValue(before[old], after[index])
      ? part
      : patch(partOf(document, lent + part), before[old], after[index]).slice(lent.length);
    return patched + followers.get(old);
  });
  const joined = joinDocuments(
    parts,
    text.startsWith("---", bounds[0]?.start) || /^---/m.test(head),
    (index) => matches[index] !== undefined,
  );
  const rest = text.slice(bounds.at(-1)?.end ?? text.length);
  return (joined === "" ? head : withFinalNewline(head)) + (rest === "" ? joined : withFinalNewline(joined) + rest);
}

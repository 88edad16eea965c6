// Quotes a new key as its siblings are quoted: `3` beside `1` and `2`, and `'404'` beside `'200'`.
import type { YamlNode } from "@dirobj/directory-to-object/internal";
import { writeYaml } from "./write.ts";

const needsQuotes = (key: string): boolean => /^[-+.\w]+$/.test(key) && writeYaml(key).startsWith('"');
const isNumeric = (key: string): boolean => /^[-+.]?\d/.test(key);

/** Caches the quote (`""` for none) that a mapping uses on ambiguous keys, by whether they are numeric. */
const quotes = new WeakMap<YamlNode, Map<boolean, string | undefined>>();

function likeSiblings(text: string, mapping: YamlNode, key: string): string | undefined {
  if (!needsQuotes(key)) return undefined;
  const known = quotes.get(mapping) ?? quotes.set(mapping, new Map()).get(mapping)!;
  if (!known.has(isNumeric(key))) {
    const model = mapping.members.findLast((member) =>
      isNumeric(member.key) === isNumeric(key) && needsQuotes(member.key)
    );
    // An unquoted `on:` or `y:` is not copied, because YAML 1.1 would misread the new key too.
    const quote = model && (/["']/.exec(text[model.keyNode!.start]!)?.[0] ?? (isNumeric(key) ? "" : undefined));
    known.set(isNumeric(key), quote);
  }
  const quote = known.get(isNumeric(key));
  return quote === undefined ? undefined : quote + key + quote;
}

export function spellKey(text: string, mapping: YamlNode, key: string): string {
  const own = writeYaml([key], { flowLevel: 0 }).slice(1, -2);
  return likeSiblings(text, mapping, key) ?? (own.includes("\n") ? JSON.stringify(key) : own);
}

/** Requotes the key of a member that `writeYaml` has written. */
export function withKeyAsSiblings(member: string, text: string, mapping: YamlNode, key: string): string {
  const spelled = member.startsWith(`"${key}"`) ? likeSiblings(text, mapping, key) : undefined;
  return spelled === undefined ? member : spelled + member.slice(key.length + 2);
}

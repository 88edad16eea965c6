import { isContainer, isMarked, isPlainObject } from "@dirobj/directory-to-object/internal";
import { dump, DUMP_SCHEMA, type DumpOptions, intCoreTag, intYaml11Tag, type Node, SCALAR_STYLE } from "js-yaml";

// The dump schema quotes what YAML 1.1 would misread too ("no", "12:30"), as many tools still use that.
const schema = DUMP_SCHEMA.withTags({
  ...intYaml11Tag,
  checkPattern: (source) => intYaml11Tag.checkPattern!(source) || intCoreTag.checkPattern!(source),
  identify: (value) => typeof value === "bigint" || intYaml11Tag.identify(value),
});

/** A tag that needs no `%TAG` line and that loads as a key, unlike a core tag such as `!!str`. */
const TAG = /^!(?:!(?!(?:str|int|float|bool|null|seq|map|merge)$))?[a-z][\w:./-]*$/i;

/** The tag of an object such as `{ "!Ref": "x" }`, if it can be written as one. A tagged number or boolean cannot. */
export function tagOf(value: unknown): string | undefined {
  const [key = "", more] = isPlainObject(value) ? Object.keys(value) : [];
  if (more !== undefined || !TAG.test(key)) return undefined;
  const inner = (value as Record<string, unknown>)[key];
  return typeof inner === "string" || typeof inner === "object" ? key : undefined;
}

function withTags(node: Node, value: unknown, isTag: (value: unknown) => boolean): Node {
  if (!isContainer(value)) return node;
  const values = Object.values(value);
  if (node.kind === "sequence") node.items = node.items.map((item, at) => withTags(item, values[at], isTag));
  if (node.kind !== "mapping") return node;
  const tag = isTag(value) ? tagOf(value) : undefined;
  // A node can have only one tag, so a tag directly inside another is written as a key.
  const isInnerTag = (inner: unknown): boolean => !(tag && inner === values[0]) && isTag(inner);
  node.items.forEach((item, at) => item.value = withTags(item.value, values[at], tag ? isInnerTag : isTag));
  if (!tag) return node;
  const empty = values[0] === null ? { value: "" } : values[0] === "" && { style: SCALAR_STYLE.DOUBLE_QUOTED };
  return { ...node.items[0]!.value, tag, tagged: true, ...empty } as Node;
}

const members = new WeakSet<object>();

/** An object that is written as one member of a larger mapping, and so never as a tag. */
export function asMember(key: string, value: unknown): object {
  const member = { [key]: value };
  members.add(member);
  return member;
}

export interface YamlWriteOptions extends DumpOptions {
  /** Writes every object such as `{ "!Ref": "x" }` as a tag, not only those that were loaded from a tag. */
  readonly allTags?: boolean | undefined;
  /** May change the styles of the nodes. */
  readonly style?: (root: Node) => void;
}

export function writeYaml(value: unknown, { allTags, style, ...options }: YamlWriteOptions = {}): string {
  return dump(value, {
    schema,
    noRefs: true,
    lineWidth: -1,
    quoteStyle: "double",
    transform([document]) {
      const isTag = allTags ? (inner: unknown) => !members.has(inner as object) : isMarked;
      if (document!.contents) style?.(document!.contents);
      document!.contents &&= withTags(document!.contents, value, isTag);
    },
    ...options,
  });
}

/** A warning if an object looks like a tag but was not loaded from one, as happens after `structuredClone`. */
export function findLostTag(value: unknown): string | undefined {
  if (!isContainer(value)) return undefined;
  if (tagOf(value) && !isMarked(value)) {
    return "has a key that looks like a tag, and is written as a key; only an object loaded from a tag is written as one";
  }
  return Object.values(value).reduce<string | undefined>((found, member) => found ?? findLostTag(member), undefined);
}

export function writeStream(documents: readonly unknown[], options?: YamlWriteOptions): string {
  return documents.map((document) => writeYaml(document, options)).join("---\n");
}

/** Whether new objects may be written as tags. They may not if the file has quoted keys that start with `!`. */
export const allowsTags = (text: string): boolean => !/["']![^\n"']*["'] *:/.test(text);

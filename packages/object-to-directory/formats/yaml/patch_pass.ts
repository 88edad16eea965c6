// One pass over a YAML text, which changes the places where two values differ.
import type { EditedDocument } from "@dirobj/directory-to-object/interfaces";
import { isContainer, sameValue, type YamlMember, type YamlNode } from "@dirobj/directory-to-object/internal";
import { CORE_SCHEMA, DEFAULT_SCALAR_STYLE_RULES, type DumpOptions, SCALAR_STYLE, type ScalarStyleRule } from "js-yaml";
import { blockStart, leadsOf, rebuildBlock } from "../../syntax/block.ts";
import { isEmptyFlow, rebuildFlow } from "../../syntax/flow.ts";
import { columnOf, hang, lineEnd, withFinalNewline } from "../../syntax/lines.ts";
import { isSameKind, type Item, matchMembers } from "../../syntax/members.ts";
import { applySplices } from "../../syntax/splice.ts";
import { type AliasPlan, keepsAnchor } from "./aliases.ts";
import { spellKey, withKeyAsSiblings } from "./keys.ts";
import { isBlockScalar, propertyText, underTag } from "./nodes.ts";
import { allowsTags, asMember, tagOf, type WriteOptions, writeYaml } from "./write.ts";

const isEmpty = (value: unknown): boolean => isContainer(value) && Object.keys(value).length === 0;
const commentIn = (line: string): string => /[ \t]*#.*/.exec(line)?.[0] ?? "";

/** A folded text stays folded, at about the width that it had. */
function folded(value: string, old: string): DumpOptions {
  const lineWidth = Math.max(40, ...old.split("\n").map((line) => line.length));
  const fold: ScalarStyleRule = (layout) => {
    const mayFold = (layout.allowedStylesMask & 1 << SCALAR_STYLE.FOLDED_BLOCK) !== 0;
    if (mayFold && !layout.isKey && layout.node.value === value) layout.style = SCALAR_STYLE.FOLDED_BLOCK;
  };
  return { lineWidth, scalarStyleRules: [...Object.values(DEFAULT_SCALAR_STYLE_RULES), fold] };
}

export class YamlPass {
  readonly #document: EditedDocument;
  readonly #text: string;
  readonly #aliases: AliasPlan | undefined;
  readonly #allFlow: boolean;
  readonly #layout: WriteOptions;

  /** `allFlow` writes each new value on one line, which is right wherever it stands. */
  constructor(document: EditedDocument, aliases: AliasPlan | undefined, allFlow: boolean) {
    const { text } = document;
    this.#document = document;
    this.#text = text;
    this.#aliases = aliases;
    this.#allFlow = allFlow;
    this.#layout = {
      allTags: allowsTags(text),
      indent: /^( *)[^\s#-].*:\n\1( +)[^\s#-]/m.exec(text)?.[2]?.length ?? 2,
      seqNoIndent: /^( *)[^\s#-].*:\n\1- /m.test(text),
    };
  }

  #stays(node: YamlNode, before: unknown, after: unknown): boolean {
    if (node.target) return this.#aliases!.keptAliases.has(node);
    return sameValue(before, after) && !this.#aliases?.touched.has(node);
  }

  #items(node: YamlNode, before: unknown, after: unknown): Item[] {
    const inherited = this.#aliases?.inherited.get(node);
    return matchMembers(this.#document, node, before, after, this.#document.renamedKeys(after as object))
      .filter(({ key, old }) => old ? !this.#aliases?.droppedMerges.has(old) : !inherited?.has(key));
  }

  /** The member from its start to `end`, under the item's key. */
  #upTo(parent: YamlNode, { key, old }: Item, end: number): string {
    const { start, keyNode } = old as YamlMember;
    const isRenamed = keyNode !== undefined && key !== old!.key;
    const renaming = isRenamed
      ? [{ start: keyNode.start, end: keyNode.end, text: spellKey(this.#text, parent, key) }]
      : [];
    return applySplices(this.#text, renaming, start, end);
  }

  /** A string takes the quotes of the one that it replaces or follows. */
  #quoting(given: unknown, model?: YamlNode): DumpOptions {
    const value = (model && underTag(model, given)) ?? given;
    // Forced quotes would be for the tag's key too, if that is written as one.
    if (value !== given && !(this.#layout.allTags && tagOf(given))) return {};
    if (typeof model?.value !== "string" || typeof value !== "string") return {};
    const first = this.#text[model.start]!;
    if (first === '"' || first === "'") return { forceQuotes: true, quoteStyle: first === '"' ? "double" : "single" };
    if (first === ">") return folded(value, this.#text.slice(model.start, model.end));
    // A bare `on` or date was meant for readers of YAML 1.1, and they should get the new value's type too.
    const isAlike = /^\d{4}-/.test(model.value) === /^\d{4}-/.test(value);
    return isAlike && !/[|>]/.test(first) && writeYaml(model.value).startsWith('"') ? { schema: CORE_SCHEMA } : {};
  }

  #writeFlow(value: unknown, replaced?: YamlNode): string {
    return writeYaml([value], { flowLevel: 0, allTags: this.#layout.allTags, ...this.#quoting(value, replaced) }).slice(
      1,
      -2,
    );
  }

  #writeBlock(value: unknown, options?: DumpOptions): string {
    return writeYaml(value, { ...this.#layout, ...options }).replace(/\n(?:\.\.\.\n)?$/, "");
  }

  #newFlowMember(parent: YamlNode, { key, value }: Item): string {
    return parent.kind === "array"
      ? this.#writeFlow(value, parent.members.at(-1)?.node)
      : withKeyAsSiblings(this.#writeFlow(asMember(key, value)).slice(1, -1), this.#text, parent, key);
  }

  /** With its later lines not yet indented. */
  #newBlockMember(parent: YamlNode, item: Item, options?: DumpOptions): string {
    if (this.#allFlow) return (parent.kind === "array" ? "- " : "") + this.#newFlowMember(parent, item);
    return parent.kind === "array"
      ? this.#writeBlock([item.value], { ...options, indent: 2 })
      : withKeyAsSiblings(this.#writeBlock(asMember(item.key, item.value), options), this.#text, parent, item.key);
  }

  #hasIndicator(parent: YamlNode, member: YamlMember): boolean {
    return parent.kind === "array" || this.#text[member.afterIndicator! - 1] === ":";
  }

  #patchFlow(node: YamlNode, before: unknown, after: unknown): string {
    const text = this.#text;
    return rebuildFlow(text, node, this.#items(node, before, after), (item) => {
      const { old, value } = item;
      if (old && (value === undefined || this.#stays(old.node, item.before, value))) {
        return this.#upTo(node, item, old.node.end);
      }
      if (!old || !this.#hasIndicator(node, old)) return this.#newFlowMember(node, item);
      const head = this.#upTo(node, item, old.node.start);
      const inner = underTag(old.node, value);
      if (isSameKind(old.node, inner)) return head + this.#patchFlow(old.node, underTag(old.node, item.before), inner);
      if (old.node.underKey !== undefined && typeof inner === "string") {
        return head.replace(/(?<=\S)$/, " ") + this.#writeFlow(inner, old.node);
      }
      const keyLength = node.kind === "array" ? 0 : head.length - (old.node.start - old.afterIndicator!);
      const dropped = keepsAnchor(old.node, value) ? /(?<=^|\s)!\S*\s*(?!.*\n)/ : /(?<=^|\s)[!&]\S*\s*(?!.*\n)/g;
      const gap = head.slice(keyLength).replace(dropped, "");
      return (head.slice(0, keyLength) + gap).replace(/(?<=\S)$/, " ") + this.#writeFlow(value, old.node);
    });
  }

  /** A string on one line takes the place of another, after whatever tag that has. */
  #replaceTagged(node: YamlNode, floor: number, value: string): string | undefined {
    const text = this.#text;
    const isBlock = value.includes("\n") || isBlockScalar(text, node);
    if (isBlock && !this.#allFlow && tagOf({ [node.underKey!]: value }) && this.#layout.allTags) return undefined;
    const written = isBlock ? JSON.stringify(value) : this.#writeBlock([value], this.#quoting(value, node)).slice(2);
    return text.slice(floor, node.start).replace(/(?<=\S)$/, " ") + written +
      text.slice(node.end, lineEnd(text, node.end));
  }

  /** The text from `floor` to the end of the node's last line, if the node can be changed member by member. */
  #patchCollection(
    node: YamlNode,
    floor: number,
    tagged: unknown,
    value: unknown,
  ): string | undefined {
    const text = this.#text;
    const [before, after] = [underTag(node, tagged), underTag(node, value)];
    if (node.underKey !== undefined && node.kind === "scalar" && typeof after === "string") {
      return this.#replaceTagged(node, floor, after);
    }
    if (!isSameKind(node, after) || (node.block ? isEmpty(after) : isEmptyFlow(text, node))) return undefined;
    if (!node.block) {
      return text.slice(floor, node.start) + this.#patchFlow(node, before, after) +
        text.slice(node.end, lineEnd(text, node.end));
    }
    const start = blockStart(text, node, floor);
    const write = (item: Item): string => this.#blockMember(node, item);
    return text.slice(floor, start) + rebuildBlock(text, node, start, this.#items(node, before, after), write);
  }

  /** The comments beside a node that is replaced: the one for its first line, and whole lines. */
  #commentsAround(node: YamlNode, floor: number, after: unknown): { beside: string; below: string[] } {
    const text = this.#text;
    // The comments of a first member go where that goes.
    const isReshaped = node.block && isContainer(after) && !isEmpty(after) && !isSameKind(node, after);
    const lines = text.slice(floor, isReshaped ? blockStart(text, node, floor) : node.start).split("\n");
    if (node.kind === "scalar" && /[|>]/.test(text[node.start] ?? "")) {
      lines.push(lines.pop() + text.slice(node.start, lineEnd(text, node.start)));
    } else if (!node.block) lines.push(lines.pop()!.trimEnd() + text.slice(node.end, lineEnd(text, node.end)));
    else if (isSameKind(node, after)) {
      lines.push(...[...leadsOf(text, node, node.members[0]!.start).values()].join("").split("\n"));
    }
    const [beside = "", ...below] = lines.map(commentIn);
    return { beside, below: below.filter(Boolean).map((comment) => comment.trimStart()) };
  }

  /** What follows its colon or its dash. */
  #replaceValue(parent: YamlNode, old: YamlMember, value: unknown): string {
    const floor = old.afterIndicator!;
    const anchor = keepsAnchor(old.node, value) && old.node.anchor && propertyText(this.#text, old.node.anchor);
    const { beside, below } = this.#commentsAround(old.node, floor, value);
    const member = this.#newBlockMember(parent, { key: "k", value }, this.#quoting(value, old.node));
    let written = member.slice(parent.kind === "array" ? 1 : 2);
    // On the dash's line, an anchor would belong to the first key.
    if (anchor && parent.kind === "array" && isContainer(value) && !isEmpty(value) && !written.startsWith(" !")) {
      written = `\n ${written}`;
    }
    const [first, ...rest] = written.split("\n");
    // Values that are aligned in a column stay so.
    const spaces = /^ +(?=\S)/.exec(this.#text.slice(floor, old.node.start + 1))?.[0] ?? " ";
    const opening = `${anchor ? ` ${anchor}` : ""}${first}`.replace(
      /^ /,
      rest.length === 0 && !old.node.block ? spaces : " ",
    );
    const lines = isContainer(value) ? [...below, ...rest] : [...rest, ...below];
    const indent = " ".repeat(columnOf(this.#text, old.start));
    return hang([opening + beside, ...lines].join("\n"), indent);
  }

  #blockMember(parent: YamlNode, item: Item): string {
    const text = this.#text;
    const { old, before, value } = item;
    if (old && (value === undefined || this.#stays(old.node, before, value))) {
      return this.#upTo(parent, item, lineEnd(text, old.node.end));
    }
    if (!old || !this.#hasIndicator(parent, old)) {
      return hang(
        this.#newBlockMember(
          parent,
          item,
          parent.kind === "array" ? this.#quoting(value, parent.members.at(-1)!.node) : {},
        ),
        " ".repeat(columnOf(text, parent.members[0]!.start)),
      );
    }
    const patched = this.#patchCollection(old.node, old.afterIndicator!, before, value);
    return this.#upTo(parent, item, old.afterIndicator!) + (patched ?? this.#replaceValue(parent, old, value));
  }

  patchRoot(root: YamlNode | undefined, before: unknown, after: unknown): string {
    const text = this.#text;
    const write = (): string =>
      this.#allFlow ? this.#writeFlow(after, root) : this.#writeBlock(after, this.#quoting(after, root));
    if (!root) return `${withFinalNewline(text)}${write()}\n`;
    const end = lineEnd(text, root.end);
    const patched = this.#patchCollection(root, 0, before, after);
    if (patched !== undefined) return patched + text.slice(end);
    const { beside, below } = this.#commentsAround(root, root.start, after);
    const head = applySplices(text, root.tag ? [{ ...root.tag, text: "" }] : [], 0, root.start).replace(
      /(?<=^|\s) +$/,
      "",
    );
    return head + [write().replace(/$/m, () => beside), ...below].join("\n") + text.slice(end);
  }
}

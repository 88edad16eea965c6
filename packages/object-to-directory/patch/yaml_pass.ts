// One pass over a YAML text, which changes the places where two values differ.
import { isContainer, type Member, sameValue, type SyntaxNode } from "@dirobj/directory-to-object/internal";
import { CORE_SCHEMA, type DumpOptions } from "js-yaml";
import { writeYaml } from "../syntax/yaml.ts";
import { isEmptyFlow, rebuildFlow } from "./flow.ts";
import { hang, lineEnd, withFinalNewline } from "./lines.ts";
import { isSameKind, type Item, matchMembers } from "./members.ts";
import { blockStart, columnOf, leadsOf, rebuildBlock } from "./block.ts";

export const ANCHOR = /&[^\s,[\]{}]+/;
const ALIASES = /\*[^\s,[\]{}]+/g;

const isEmpty = (value: unknown): boolean => isContainer(value) && Object.keys(value).length === 0;
/** A collection that becomes something else could no longer be merged, so its aliases are written out. */
const keepsAnchor = (node: SyntaxNode, value: unknown): boolean => node.kind === "scalar" || isSameKind(node, value);
const commentIn = (line: string): string => /[ \t]*#.*/.exec(line)?.[0] ?? "";

export class YamlPass {
  readonly #text: string;
  readonly #lost: ReadonlySet<string>;
  readonly #allFlow: boolean;
  readonly #layout: DumpOptions;

  /**
   * `lost` holds the aliases to write out, such as `*base`, since their anchors go.
   * `allFlow` writes each new value on one line, which is right wherever it stands.
   */
  constructor(text: string, lost: ReadonlySet<string>, allFlow: boolean) {
    this.#text = text;
    this.#lost = lost;
    this.#allFlow = allFlow;
    this.#layout = {
      indent: /^( *)[^\s#-].*:\n\1( +)[^\s#-]/m.exec(text)?.[2]?.length ?? 2,
      seqNoIndent: /^( *)[^\s#-].*:\n\1- /m.test(text),
    };
  }

  #holdsLostAlias({ start, end }: SyntaxNode): boolean {
    return this.#lost.size > 0 &&
      (this.#text.slice(start, end).match(ALIASES) ?? []).some((alias) => this.#lost.has(alias));
  }

  #stays(node: SyntaxNode, before: unknown, after: unknown): boolean {
    return sameValue(before, after) && (node.kind === "scalar" || !this.#holdsLostAlias(node));
  }

  #items(node: SyntaxNode, before: unknown, after: unknown): Item[] {
    const merges = node.members.filter(({ key }) => !Object.hasOwn(before as object, key));
    const written = new Set(node.members.map(({ key }) => key));
    // A mapping has no way to take away a key that it merges in.
    const losesMergedKey = Object.keys(before as object).some((key) =>
      !written.has(key) && !Object.hasOwn(after as object, key)
    );
    return matchMembers(
      node,
      before,
      after,
      losesMergedKey || merges.some((merge) => this.#holdsLostAlias(merge.node)),
    );
  }

  /** A string takes the quotes of the one that it replaces or follows. */
  #quoting(value: unknown, model?: SyntaxNode): DumpOptions {
    if (typeof model?.value !== "string" || typeof value !== "string") return {};
    const first = this.#text[model.start]!;
    if (first === '"' || first === "'") return { forceQuotes: true, quoteStyle: first === '"' ? "double" : "single" };
    // A bare `on` or date was meant for readers of YAML 1.1, and they should get the new value's type too.
    return !/[|>]/.test(first) && writeYaml(model.value).startsWith('"') ? { schema: CORE_SCHEMA } : {};
  }

  #writeFlow(value: unknown, replaced?: SyntaxNode): string {
    return writeYaml([value], { flowLevel: 0, ...this.#quoting(value, replaced) }).slice(1, -2);
  }

  #writeBlock(value: unknown, options?: DumpOptions): string {
    return writeYaml(value, { ...this.#layout, ...options }).replace(/\n(?:\.\.\.\n)?$/, "");
  }

  #newFlowMember(parent: SyntaxNode, { key, value }: Item): string {
    return parent.kind === "array"
      ? this.#writeFlow(value, parent.members.at(-1)?.node)
      : this.#writeFlow({ [key]: value }).slice(1, -1);
  }

  /** With its later lines not yet indented. */
  #newBlockMember(parent: SyntaxNode, item: Item, options?: DumpOptions): string {
    if (this.#allFlow) return (parent.kind === "array" ? "- " : "") + this.#newFlowMember(parent, item);
    return parent.kind === "array"
      ? this.#writeBlock([item.value], { ...options, indent: 2 })
      : this.#writeBlock({ [item.key]: item.value }, options);
  }

  #hasIndicator(parent: SyntaxNode, member: Member): boolean {
    return parent.kind === "array" || this.#text[member.afterIndicator! - 1] === ":";
  }

  #patchFlow(node: SyntaxNode, before: unknown, after: unknown): string {
    const text = this.#text;
    return rebuildFlow(text, node, this.#items(node, before, after), (item) => {
      const { old, value } = item;
      if (old && (value === undefined || this.#stays(old.node, item.before, value))) {
        return text.slice(old.start, old.node.end);
      }
      if (!old || !this.#hasIndicator(node, old)) return this.#newFlowMember(node, item);
      const head = text.slice(old.start, old.node.start);
      if (isSameKind(old.node, value)) return head + this.#patchFlow(old.node, item.before, value);
      const keyLength = node.kind === "array" ? 0 : old.afterIndicator! - old.start;
      const dropped = keepsAnchor(old.node, value) ? /(?<=^|\s)!\S*\s*(?!.*\n)/ : /(?<=^|\s)[!&]\S*\s*(?!.*\n)/g;
      const gap = head.slice(keyLength).replace(dropped, "");
      return (head.slice(0, keyLength) + gap).replace(/(?<=\S)$/, " ") + this.#writeFlow(value, old.node);
    });
  }

  /** The text from `floor` to the end of the node's last line, if the node can be changed member by member. */
  #patchCollection(
    node: SyntaxNode,
    floor: number,
    before: unknown,
    after: unknown,
    isRoot = false,
  ): string | undefined {
    const text = this.#text;
    if (!isSameKind(node, after) || (node.block ? isEmpty(after) : isEmptyFlow(text, node))) return undefined;
    if (!node.block) {
      return text.slice(floor, node.start) + this.#patchFlow(node, before, after) +
        text.slice(node.end, lineEnd(text, node.end));
    }
    // The comments at the top of a file are about the file.
    const start = blockStart(text, node, isRoot ? node.members[0]!.start : floor);
    const write = (item: Item): string => this.#blockMember(node, item);
    return text.slice(floor, start) + rebuildBlock(text, node, start, this.#items(node, before, after), write);
  }

  /** The comments beside a node that is replaced: the one for its first line, and whole lines. */
  #commentsAround(node: SyntaxNode, floor: number, after: unknown): { beside: string; below: string[] } {
    const text = this.#text;
    const lines = text.slice(floor, node.start).split("\n");
    if (node.kind === "scalar" && /[|>]/.test(text[node.start] ?? "")) {
      lines.push(lines.pop() + text.slice(node.start, lineEnd(text, node.start)));
    } else if (!node.block) lines.push(lines.pop()!.trimEnd() + text.slice(node.end, lineEnd(text, node.end)));
    else if (isSameKind(node, after)) {
      lines.push(...[...leadsOf(text, node, node.members[0]!.start).values()].join("").split("\n"));
    }
    const [beside = "", ...below] = lines.map(commentIn);
    return { beside, below: below.filter(Boolean).map((comment) => comment.trimStart()) };
  }

  #replaceMember(parent: SyntaxNode, old: Member, value: unknown): string {
    const floor = old.afterIndicator!;
    const properties = keepsAnchor(old.node, value) ? this.#text.slice(floor, old.node.start).replace(/#.*/g, "") : "";
    const anchor = ANCHOR.exec(properties)?.[0];
    const { beside, below } = this.#commentsAround(old.node, floor, value);
    const member = this.#newBlockMember(parent, { key: "k", value }, this.#quoting(value, old.node));
    let written = member.slice(parent.kind === "array" ? 1 : 2);
    // On the dash's line, an anchor would belong to the first key.
    if (anchor && parent.kind === "array" && isContainer(value) && !isEmpty(value)) written = `\n ${written}`;
    const [first, ...rest] = written.split("\n");
    // Values that are aligned in a column stay so.
    const spaces = /^ +(?=\S)/.exec(this.#text.slice(floor, old.node.start + 1))?.[0] ?? " ";
    const opening = `${anchor ? ` ${anchor}` : ""}${first}`.replace(
      /^ /,
      rest.length === 0 && !old.node.block ? spaces : " ",
    );
    const lines = isContainer(value) ? [...below, ...rest] : [...rest, ...below];
    const indent = " ".repeat(columnOf(this.#text, old.start));
    return this.#text.slice(old.start, floor) + hang([opening + beside, ...lines].join("\n"), indent);
  }

  #blockMember(parent: SyntaxNode, item: Item): string {
    const text = this.#text;
    const { old, before, value } = item;
    if (old && (value === undefined || this.#stays(old.node, before, value))) {
      return text.slice(old.start, lineEnd(text, old.node.end));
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
    return patched === undefined
      ? this.#replaceMember(parent, old, value)
      : text.slice(old.start, old.afterIndicator) + patched;
  }

  patchRoot(root: SyntaxNode | undefined, before: unknown, after: unknown): string {
    const text = this.#text;
    const write = (): string =>
      this.#allFlow ? this.#writeFlow(after, root) : this.#writeBlock(after, this.#quoting(after, root));
    if (!root) return `${withFinalNewline(text)}${write()}\n`;
    const end = lineEnd(text, root.end);
    const patched = this.#patchCollection(root, 0, before, after, true);
    if (patched !== undefined) return patched + text.slice(end);
    const { beside, below } = this.#commentsAround(root, root.start, after);
    const head = text.slice(0, root.start).replace(/(?<=^|\s)!\S*[ ]*$/, "");
    return head + [write().replace(/$/m, () => beside), ...below].join("\n") + text.slice(end);
  }
}

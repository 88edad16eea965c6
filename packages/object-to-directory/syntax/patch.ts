// Changes a text from one value to another, member by member. A format supplies only the text of new values.
import type { EditedDocument, Splice, SyntaxNode } from "@dirobj/directory-to-object/interfaces";
import { sameValue } from "@dirobj/directory-to-object/internal";
import { arrange, type Arrival, spaceAt } from "./arrange.ts";
import type { Commented } from "./comments.ts";
import { canPatch, type Item, matchMembers } from "./items.ts";
import { columnOf, indentAt, lineStart } from "./lines.ts";
import { joinMembers, type Place, placeIn, readMembers } from "./members.ts";
import { applySplices } from "./splice.ts";

/** How a format writes new text. The optional methods override the patcher's defaults. */
export interface Speller<Node extends SyntaxNode = SyntaxNode> {
  /** Writes a new member, from its key to the end of its value. `indent` is `undefined` if it shares its line. */
  member(parent: Node, item: Item, indent: string | undefined): string;
  /** Writes a new value over one that cannot be changed member by member. */
  replace(place: Place<Node>, item: Item): Splice[];
  /** Renames a member's key. Without this method, the member is removed and added again. */
  rename?(place: Place<Node>, key: string): Splice[];
  stays?(node: Node, item: Item): boolean;
  /** The node's new members, or `undefined` to replace the whole node. */
  items?(node: Node, item: Item): Item[] | undefined;
  /** The node with its members as they are written. In TOML, `{ a.b = 1, a.c = 2 }` has two and not one. */
  asWritten?(node: Node): Node;
  /** Fixes the text between a member and its new successor, if that text would change its meaning there. */
  mend?(previous: Arrival, below: string, indent: string): string;
}

export class Patcher<Node extends SyntaxNode = SyntaxNode> {
  readonly #document: EditedDocument & Commented;
  readonly #speller: Speller<Node>;

  constructor(document: EditedDocument & Commented, speller: Speller<Node>) {
    this.#document = document;
    this.#speller = speller;
  }

  #itemsOf(node: Node, { before, value }: Item): Item[] | undefined {
    const { text, renamedKeys } = this.#document;
    if (!canPatch(text, node, value)) return undefined;
    return matchMembers(this.#document, node, before, value, this.#speller.rename && renamedKeys(value as object));
  }

  splices(place: Place<Node>, item: Item): Splice[] {
    const speller = this.#speller;
    const { node, member, parent } = place;
    const renaming = parent?.kind === "object" && item.key !== member!.key && speller.rename?.(place, item.key) || [];
    // A member without a value, such as a key that a later duplicate overrides, can only be renamed.
    if (item.value === undefined || (speller.stays?.(node, item) ?? sameValue(item.before, item.value))) {
      return renaming;
    }
    const items = speller.items ? speller.items(node, item) : this.#itemsOf(node, item);
    if (!items) return [...renaming, ...speller.replace(place, item)];
    const holder = { ...place, node: speller.asWritten?.(node) ?? node };
    const { members } = holder.node;
    const isInStep = items.length === members.length &&
      items.every(({ old, isVacated }, index) => old === members[index] && !isVacated);
    const inner = isInStep
      ? items.flatMap((each, at) => this.splices(placeIn(holder, at)!, each))
      : [this.#rebuild(holder, items)];
    return [...renaming, ...inner];
  }

  #rebuild(holder: Place<Node>, items: readonly Item[]): Splice {
    const [{ text }, { node, member }] = [this.#document, holder];
    const old = readMembers(this.#document, node, member?.afterIndicator);
    const indexes = new Map(node.members.map((written, index) => [written, index]));
    const first = node.members[0]?.start ?? 0;
    const margin = !node.block ? indentAt(text, node.start) : indentAt(text, first).padEnd(columnOf(text, first));
    const arrivals = items.map((item, at) => {
      const index = item.old && indexes.get(item.old);
      if (index === undefined || item.isVacated) {
        const indent = node.block ? margin : /\n([ \t]*)$/.exec(spaceAt(old, at))?.[1];
        const body = this.#speller.member(node, item, indent);
        return { written: item.old, lead: node.block ? margin : "", body, trail: "" };
      }
      const { written, body, trail } = old.members[index]!;
      const splices = this.splices(placeIn(holder, index)!, item);
      // In a block, the splices may also move the comment beside the value, so `trail` is patched with the body.
      const [start, own] = [written!.start, node.block ? body + trail : body];
      return { written, body: applySplices(text, splices, start, start + own.length), ...node.block && { trail: "" } };
    });
    const members = arrange(old, arrivals, (previous, below) => this.#speller.mend?.(previous, below, margin) ?? below);
    const joined = joinMembers(members, margin);
    const { start, end } = old;
    if (!node.block) return { start, end, text: joined };
    // The range of a block's last member excludes its line feed, so this splice excludes it too.
    const lines = start === lineStart(text, start)
      ? joined
      : node.members.length > 0
      ? joined.trimStart()
      : `\n${joined}`;
    const hasLineEnd = text[end - 1] === "\n" && lines !== "" && start < end;
    return { start, end: end - Number(hasLineEnd), text: start < end ? lines.replace(/\n$/, "") : lines };
  }

  patch(root: Node, before: unknown, value: unknown): string {
    return applySplices(this.#document.text, this.splices({ node: root, floor: 0 }, { key: "", before, value }));
  }
}

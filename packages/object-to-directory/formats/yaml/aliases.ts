// Works out which aliases and merge keys will still give the intended value once their anchors have changed.
import type { EditedDocument, Splice } from "@dirobj/directory-to-object/interfaces";
import {
  copyValue,
  getOwn,
  isContainer,
  isPlainObject,
  type PlainObject,
  sameData,
  sameValue,
  setOwn,
  toPointer,
  type YamlMember,
  type YamlNode,
} from "@dirobj/directory-to-object/internal";
import { cutComments } from "../../syntax/clipping.ts";
import type { Place } from "../../syntax/members.ts";
import { commentBeside } from "../../syntax/comments.ts";
import { columnOf, lineEnd } from "../../syntax/lines.ts";
import { isSameKind, matchMembers } from "../../syntax/items.ts";
import { insertion } from "../../syntax/splice.ts";
import { afterIndicator, cutYaml, findMember, pasteYaml } from "./clipping.ts";
import { aliasName, placesIn, propertyText, sourcesOf, underTag, valueOf } from "./nodes.ts";

/** A mapping or a list that becomes another kind of value loses its anchor, as a merge key could not use it. */
export const keepsAnchor = (node: YamlNode, value: unknown): boolean =>
  node.kind === "scalar" || node.underKey !== undefined || isSameKind(node, value);

/** Whether the new value is equal to the old one or is a container of the same kind, so that the old text is useful. */
const growsFrom = (before: unknown, after: unknown): boolean =>
  isContainer(before) ? isContainer(after) && Array.isArray(before) === Array.isArray(after) : sameValue(before, after);

/** Visits the nodes in their new order, so that each alias sees the anchors that a parser of the new text will see. */
export class AliasPlan {
  /** Splices that replace aliases with the old text of their anchors. They change no value. */
  readonly splices: Splice[] = [];
  /** The pointers of the values that stop following an anchor. */
  readonly pinned: string[] = [];
  readonly keptAliases: Set<YamlNode> = new Set();
  readonly droppedMerges: Set<YamlMember> = new Set();
  /** The collections that contain a merge key to be removed. They need patching even if their values are unchanged. */
  readonly touched: Set<YamlNode> = new Set();
  /** For each mapping, the keys that it will get from its merge key. */
  readonly inherited: Map<YamlNode, Set<string>> = new Map();
  readonly #document: EditedDocument;
  readonly #text: string;
  readonly #root: YamlNode;
  readonly #follows: boolean;
  readonly #anchors = new Map<string, { node: YamlNode; value: unknown }>();
  readonly #keys: string[] = [];

  /** With `follows`, `after` is changed in place: each alias that the edit left alone gets its anchor's new value. */
  constructor(document: EditedDocument, root: YamlNode, before: unknown, after: unknown, follows = false) {
    this.#document = document;
    this.#text = document.text;
    this.#root = root;
    this.#follows = follows;
    if (document.text.includes("*")) this.#visit(root, before, after);
  }

  #visit(node: YamlNode, before: unknown, after: unknown): unknown {
    if (node.target) return this.#visitAlias(node, before, after);
    const dropped = this.droppedMerges.size;
    const inner = underTag(node, after);
    if (isSameKind(node, inner)) this.#visitMembers(node, underTag(node, before), inner as PlainObject);
    if (this.droppedMerges.size > dropped) this.touched.add(node);
    if (node.anchor && keepsAnchor(node, after)) {
      this.#anchors.set(propertyText(this.#text, node.anchor), { node, value: after });
    }
    return after;
  }

  #visitAlias(alias: YamlNode, before: unknown, after: unknown): unknown {
    const anchor = this.#anchors.get(aliasName(this.#text, alias));
    if (anchor && sameData(anchor.value, after)) this.keptAliases.add(alias);
    else if (this.#follows && anchor?.node === alias.target && sameValue(before, after)) {
      return copyValue(anchor!.value);
    } else if (growsFrom(before, after)) {
      const place = placesIn(this.#root).get(alias)!;
      const { beside, ...clipping } = cutYaml(this.#text, this.#root, place, true);
      const hasOwnComment = commentBeside({ text: this.#text }, alias.end) !== undefined;
      const bare = {
        ...clipping,
        above: [],
        headings: [],
        beside: hasOwnComment || !place.parent?.block ? undefined : beside,
      };
      this.splices.push(...pasteYaml(this.#text, this.#root, place, bare));
      this.pinned.push(toPointer(this.#keys));
    }
    return after;
  }

  #visitKey({ keyNode }: YamlMember): void {
    if (!keyNode?.target) return void (keyNode?.anchor && this.#visit(keyNode, keyNode.value, keyNode.value));
    if (sameValue(this.#anchors.get(aliasName(this.#text, keyNode))?.value, keyNode.target.value)) return;
    const written = cutYaml(this.#text, this.#root, { node: keyNode, floor: keyNode.start }, true).flow!();
    const end = keyNode.end +
      /^ *(?=:)|/.exec(this.#text.slice(keyNode.end, lineEnd(this.#text, keyNode.end)))![0].length;
    this.splices.push({ start: keyNode.start, end, text: written });
    this.pinned.push(toPointer([...this.#keys, String(keyNode.target.value)]));
  }

  #visitMembers(node: YamlNode, before: unknown, after: PlainObject): void {
    const merges: [YamlMember, PlainObject | undefined][] = [];
    const items = matchMembers(this.#document, node, before, after, this.#document.renamedKeys(after));
    for (const { key, value, old, before: oldValue, isVacated } of items) {
      const member = old as YamlMember | undefined;
      if (member?.isMerge) merges.push([member, this.#merged(member)]);
      else if (member && value !== undefined && !isVacated) {
        this.#visitKey(member);
        this.#keys.push(key);
        const result = this.#visit(member.node, oldValue, value);
        this.#keys.pop();
        if (result !== value) setOwn(after, key, result);
      }
    }
    const written = new Set(items.filter(({ old }) => old).map(({ key }) => key));
    if (merges.length > 0) this.#settleMerges(node, merges, written, before as PlainObject, after);
  }

  /** The members that a merge key will provide, or `undefined` if one of its anchors is gone. */
  #merged(member: YamlMember): PlainObject | undefined {
    const merged: PlainObject = {};
    for (const source of sourcesOf(member)) {
      const anchor = source.target && this.#anchors.get(aliasName(this.#text, source));
      const own = source.target ? undefined : valueOf(source);
      const value = source.target ? anchor?.value : this.#visit(source, own, own);
      for (const mapping of [value].flat()) {
        if (!isPlainObject(mapping)) return undefined;
        for (const [key, inner] of Object.entries(mapping)) if (!Object.hasOwn(merged, key)) setOwn(merged, key, inner);
      }
    }
    return merged;
  }

  /** Updates the keys that come from the merge key, except those that the edit has changed itself. */
  #follow(merged: PlainObject, written: Set<string>, before: PlainObject, after: PlainObject): void {
    for (const key of new Set([...Object.keys(before), ...Object.keys(merged)])) {
      if (written.has(key) || !sameValue(getOwn(before, key), getOwn(after, key))) continue;
      if (!Object.hasOwn(merged, key)) delete after[key];
      else if (!sameValue(getOwn(after, key), merged[key])) setOwn(after, key, copyValue(merged[key]));
    }
  }

  #settleMerges(
    node: YamlNode,
    merges: readonly [YamlMember, PlainObject | undefined][],
    written: Set<string>,
    before: PlainObject,
    after: PlainObject,
  ): void {
    const merged: PlainObject = Object.fromEntries(
      merges.toReversed().flatMap(([, given]) => Object.entries(given ?? {})),
    );
    const isWhole = merges.every(([, given]) => given);
    if (this.#follows && isWhole) this.#follow(merged, written, before, after);
    // YAML cannot remove a key that is merged in, so deleting such a key means removing the merge key.
    const stays = isWhole && Object.keys(merged).every((key) => Object.hasOwn(after, key));
    if (!stays) { for (const [member] of merges) this.droppedMerges.add(member); }
    const inherited = new Set<string>();
    const own = new Set(node.members.map(({ key }) => key));
    const renamed = this.#document.renamedKeys(after);
    const copies: string[] = [];
    for (const key of Object.keys(after).filter((key) => !written.has(key))) {
      const oldKey = renamed.get(key) ?? key;
      if (stays && Object.hasOwn(merged, key) && sameData(merged[key], after[key])) inherited.add(key);
      else if (!own.has(oldKey) && Object.hasOwn(before, oldKey) && growsFrom(before[oldKey], after[key])) {
        copies.push(oldKey);
        if (stays && sameValue(before[oldKey], after[key])) this.pinned.push(toPointer([...this.#keys, key]));
      }
    }
    if (!stays) this.pinned.push(toPointer(this.#keys));
    this.inherited.set(node, inherited);
    const last = merges.at(-1)![0];
    if (!stays && node.block && copies.length > 0) this.#handOnComments(node, last);
    for (const key of copies) this.#writeOut(node, last, findMember(this.#root, node, key)!);
  }

  /** Moves the comments of a removed merge key above the members that replace it. */
  #handOnComments(mapping: YamlNode, merge: YamlMember): void {
    const text = this.#text;
    const { above, beside } = cutComments({ text }, findMember(this.#root, mapping, merge.key)!);
    const indent = " ".repeat(columnOf(text, merge.start));
    const lines = [...above, ...beside ? [beside] : []].map((comment) => `\n${indent}${comment}`);
    this.splices.push(insertion(lineEnd(text, merge.node.end), lines.join("")));
  }

  /** Puts a copy of a merged member after the merge key. */
  #writeOut(mapping: YamlNode, merge: YamlMember, source: Place<YamlNode>): void {
    const text = this.#text;
    const clipping = cutYaml(text, this.#root, source, true);
    // An alias is copied as an alias. The next `AliasPlan` decides whether it can stay.
    const alias = source.node.target && text.slice(source.node.start, source.node.end);
    const key = cutYaml(text, this.#root, { node: source.member!.keyNode!, floor: source.member!.start }, true).flow!();
    if (!mapping.block) {
      return void this.splices.push(insertion(merge.node.end, `, ${key}: ${alias ?? clipping.flow!()}`));
    }
    const column = columnOf(text, merge.start);
    const value = afterIndicator(
      alias ? { headings: [], above: [], beside: clipping.beside, text: alias } : clipping,
      column,
      false,
    );
    const lines = [...clipping.above, `${key}:${value}`].map((line) => `\n${" ".repeat(column)}${line}`);
    this.splices.push(insertion(lineEnd(text, merge.node.end), lines.join("")));
  }
}

// Writes the new values and keys of a YAML patch.
import type { EditedDocument, Splice } from "@dirobj/directory-to-object/interfaces";
import { isContainer, sameValue, type YamlMember, type YamlNode } from "@dirobj/directory-to-object/internal";
import { arrange, type Arrival } from "../../syntax/arrange.ts";
import { canPatch, type Item, matchMembers } from "../../syntax/items.ts";
import { columnOf, hang, lineEnd, withFinalNewline } from "../../syntax/lines.ts";
import { type Place, readMembers } from "../../syntax/members.ts";
import { modelsFor } from "../../syntax/models.ts";
import { Patcher, type Speller } from "../../syntax/patch.ts";
import { insertion } from "../../syntax/splice.ts";
import { type AliasPlan, keepsAnchor } from "./aliases.ts";
import { unitOf } from "./indentation.ts";
import { spellKey, withKeyAsSiblings } from "./keys.ts";
import { isBlockScalar, propertyText, underTag, withoutProperty } from "./nodes.ts";
import { styledLike } from "./style.ts";
import { allowsTags, asMember, writeYaml, type YamlWriteOptions } from "./write.ts";

const isEmpty = (value: unknown): boolean => isContainer(value) && Object.keys(value).length === 0;
const commentIn = (line: string): string => /(?:^|[ \t]+)#.*/.exec(line)?.[0] ?? "";

/** Whether a tag such as `!!float` is right for the new value too. */
const fitsTag = (tag: string, { value: old }: YamlNode, value: unknown): boolean =>
  !isContainer(value) && typeof old !== "undefined" &&
  (/float>?$/.test(tag)
    ? typeof value === "number"
    : /int>?$/.test(tag)
    ? Number.isInteger(value)
    : /(?:str>?|^!)$/.test(tag)
    ? typeof value === "string"
    : /bool>?$/.test(tag) && typeof value === "boolean");

export class YamlSpeller implements Speller<YamlNode> {
  readonly #document: EditedDocument;
  readonly #text: string;
  readonly #aliases: AliasPlan | undefined;
  readonly #allFlow: boolean;
  readonly #layout: YamlWriteOptions;

  /** `allFlow` writes each new value in flow style on one line, which is valid in any position. */
  constructor(document: EditedDocument, aliases: AliasPlan | undefined, allFlow: boolean) {
    const { text } = document;
    this.#document = document;
    this.#text = text;
    this.#aliases = aliases;
    this.#allFlow = allFlow;
    const [indent, seqNoIndent] = [unitOf(text)?.length ?? 2, /^( *)[^\s#-].*:\n\1- /m.test(text)];
    this.#layout = { allTags: allowsTags(text), indent, seqNoIndent };
  }

  patch(root: YamlNode | undefined, before: unknown, after: unknown): string {
    if (root) return new Patcher(this.#document, this).patch(root, before, after);
    return `${withFinalNewline(this.#text)}${this.#write(undefined, "", after, [])}\n`;
  }

  stays(node: YamlNode, { before, value }: Item): boolean {
    if (node.target) return this.#aliases!.keptAliases.has(node);
    return sameValue(before, value) && !this.#aliases?.touched.has(node);
  }

  items(node: YamlNode, item: Item): Item[] | undefined {
    const [before, after] = [underTag(node, item.before), underTag(node, item.value)];
    if (!canPatch(this.#text, node, after) || (node.block && isEmpty(after))) return undefined;
    const inherited = this.#aliases?.inherited.get(node);
    const items = matchMembers(this.#document, node, before, after, this.#document.renamedKeys(after as object))
      .filter(({ key, old }) => old ? !this.#aliases?.droppedMerges.has(old) : !inherited?.has(key));
    // The `a: 1` in `[a: 1]` has no brackets to put another member between.
    return node.isPair && (items.length !== 1 || !items[0]!.old) ? undefined : items;
  }

  rename({ parent, member }: Place<YamlNode>, key: string): Splice[] {
    return [{ start: member!.keyNode!.start, end: member!.keyNode!.end, text: spellKey(this.#text, parent!, key) }];
  }

  /** Keeps a block scalar from swallowing the indented comments and the blank lines that come to follow it. */
  mend({ body }: Arrival, below: string, indent: string): string {
    const header = body.match(/\s[|>][-+\d]*(?=(?: +#.*)?\n)/g)?.at(-1);
    if (!header) return below;
    const outdented = below.replace(/^ +(?=#)/gm, (spaces) => spaces.slice(0, indent.length)).replace(/^ +$/gm, "");
    return header.includes("+") ? outdented.replace(/^\n+/, "") : outdented;
  }

  /** Writes a member of `parent`, or a whole document if there is no parent. The lines are not indented. */
  #write(
    parent: YamlNode | undefined,
    key: string,
    value: unknown,
    models: readonly YamlNode[],
    isOwn = false,
  ): string {
    const isFlow = this.#allFlow || parent?.block === false;
    const isItem = parent?.kind === "array" || (!parent && isFlow);
    const whole = isItem ? [value] : parent ? asMember(key, value) : value;
    const style = styledLike(this.#text, value, models, { isMember: whole !== value, isOwn, isItem });
    const text = writeYaml(whole, {
      ...this.#layout,
      ...isFlow ? { flowLevel: 0 } : isItem && { indent: 2 },
      ...style,
    });
    const own = isFlow
      ? (isItem && parent?.block ? "- " : "") + text.slice(1, -2).trim()
      : text.replace(/\n(?:\.\.\.\n)?$/, "");
    return isItem || !parent ? own : withKeyAsSiblings(own, this.#text, parent, key);
  }

  member(parent: YamlNode, { key, value, old }: Item, indent = ""): string {
    // A key that stays keeps its spelling. In YAML 1.1, `on` and `"on"` are different keys.
    const { start, end, kind } = (old as YamlMember | undefined)?.keyNode ?? {};
    const own = kind === "scalar" && /^.+$/.exec(this.#text.slice(start, end))?.[0];
    const written = this.#write(parent, own ? "k" : key, value, modelsFor([parent], key, value));
    return hang(own ? own + written.slice("k".length) : written, indent);
  }

  replace(place: Place<YamlNode>, { value: given }: Item): Splice[] {
    const [text, { node, member, parent }] = [this.#text, place];
    const inner = node.kind === "scalar" && node.underKey !== undefined ? underTag(node, given) : undefined;
    const value = typeof inner === "string" ? inner : given;
    const isItem = parent?.kind === "array";
    const keyLength = !parent ? 0 : !isItem ? "k:".length : parent.block ? "-".length : 0;
    const written = this.#write(parent, "k", value, node.kind === "scalar" ? [node] : [], true).slice(keyLength);
    const indent = " ".repeat(member ? columnOf(text, member.start) : 0);
    if (member && !isItem && text[member.afterIndicator! - 1] !== ":") {
      // Only a key is written, as in `? key` or `{key}`.
      return [
        parent!.block
          ? insertion(lineEnd(text, node.end), hang(`\n:${written}`, indent))
          : insertion(node.end, `${text[node.end - 1] === "?" ? " " : ""}:${written}`),
      ];
    }
    const anchor = node.anchor && keepsAnchor(node, given) ? node.anchor : undefined;
    const isCollection = isContainer(value) &&
      (written.includes("\n") || (!this.#allFlow && parent?.block !== false && /^ ?[^[{! ]/.test(written)));
    if (node.block || isCollection) {
      return [this.#replaceLines(place, value, written, anchor ? propertyText(text, anchor) : "", indent)];
    }
    const keepsTag = node.tag &&
      (value !== given || (node.underKey === undefined && fitsTag(propertyText(text, node.tag), node, value)));
    const dropped = [keepsTag ? undefined : node.tag, anchor ? undefined : node.anchor];
    const start = Math.min(
      node.start,
      ...dropped.map((range) => range && text.slice(range.end, node.start).trim() === "" ? range.start : Infinity),
    );
    const earlier = dropped.flatMap((range) => range && range.start < start ? withoutProperty(text, range) : []);
    return [...earlier, this.#replaceScalar(node, start, written.trimStart(), indent)];
  }

  /** Only the scalar's own text changes, and the comment beside it stays on its first line. */
  #replaceScalar(node: YamlNode, start: number, written: string, indent: string): Splice {
    const text = this.#text;
    const [header, ...lines] = written.split("\n");
    const wasBlock = isBlockScalar(text, node);
    const end = lines.length > 0 ? lineEnd(text, node.end) : node.end;
    const beside = commentIn(wasBlock ? text.slice(node.start, lineEnd(text, node.start)) : text.slice(node.end, end));
    const old = wasBlock && !/\d/.test(header!)
      ? /^.*\n+( +)\S/.exec(text.slice(node.start, node.end))?.[1]
      : undefined;
    const own = /^ */.exec(lines.find(Boolean) ?? "")![0];
    const content = lines.map((line) =>
      `\n${
        line &&
        (old === undefined || /^.\d|^..\d/.test(text.slice(node.start)) ? indent + line : old + line.slice(own.length))
      }`
    );
    const space = start === node.end && /[^\s[,]/.test(text[start - 1] ?? "") ? " " : "";
    return { start, end, text: space + header + beside + content.join("") };
  }

  /** Replaces everything after the colon or the dash. The old members' own comments are removed, and headings stay. */
  #replaceLines(
    { node, member, parent }: Place<YamlNode>,
    value: unknown,
    written: string,
    anchor: string,
    indent: string,
  ): Splice {
    const text = this.#text;
    const old = node.block ? readMembers(this.#document, node, member?.afterIndicator) : undefined;
    const start = member?.afterIndicator ??
      Math.min(
        node.start,
        node.tag?.start ?? Infinity,
        node.anchor?.start ?? Infinity,
        old ? old.start + old.opening.length : Infinity,
      );
    const end = old ? old.end - Number(text[old.end - 1] === "\n") : lineEnd(text, node.end);
    const around = old
      ? (member ? "" : "\n") + text.slice(start, old.start + old.opening.length) + arrange(old, []).closing
      : text.slice(start, node.start).trimEnd() +
        (isBlockScalar(text, node) ? text.slice(node.start, lineEnd(text, node.start)) : text.slice(node.end, end));
    const [beside = "", ...comments] = around.split("\n").map(commentIn);
    const below = comments.filter(Boolean).map((comment) => comment.trimStart());
    // A block collection cannot start on the line of `---`. After an anchor, its first key would take that anchor.
    const isCrowded = parent ? anchor !== "" && parent.kind === "array" : anchor !== "" || columnOf(text, start) > 0;
    const needsLine = isCrowded && isContainer(value) && !/^ ?[[{!]/.test(written);
    const [first, ...rest] =
      (needsLine ? `\n${parent ? " " : ""}${written}` : parent || !anchor ? written : ` ${written}`).split("\n");
    const opening = `${anchor && parent ? " " : ""}${anchor}${first}${beside}`;
    const lines = !member
      ? [...below, opening, ...rest]
      : isContainer(value)
      ? [opening, ...below, ...rest]
      : [opening, ...rest, ...below];
    return { start, end, text: hang(lines.join("\n"), indent) };
  }
}

// Cuts a YAML value out, through aliases and merge keys too, and puts it in at another depth.
import type { Clipping, Document, Splice } from "@dirobj/directory-to-object/interfaces";
import { sameData, type YamlNode } from "@dirobj/directory-to-object/internal";
import { cutComments, pasteComments, pasteInline } from "../../syntax/clipping.ts";
import { commentBeside, commentsIn, trailEnd } from "../../syntax/comments.ts";
import { columnOf, dedent, hang, indentAt, lineEnd, lineStart } from "../../syntax/lines.ts";
import { type Place, placeIn } from "../../syntax/members.ts";
import { applySplices } from "../../syntax/splice.ts";
import { reindent, unitOf } from "./indentation.ts";
import {
  aliasName,
  isBlockScalar,
  mergeSources,
  nodesIn,
  placesIn,
  propertyText,
  valueOf,
  withoutProperty,
} from "./nodes.ts";

interface YamlClipping extends Clipping {
  /** The value on one line, for a place between brackets. */
  readonly flow?: () => string;
  /** The value's old key, and how that key was written. */
  readonly key?: { readonly name: string; readonly text: string };
  /** Set if an alias has moved. The other fields then have its anchor's text, for a place that cannot use the anchor. */
  readonly alias?: Pick<Clipping, "text" | "beside">;
  readonly anchor?: string;
  readonly tag?: string;
  /** `defines` lists the anchors inside the value. `needs` lists the anchors outside it that its aliases use. */
  readonly defines?: readonly string[];
  readonly needs?: readonly string[];
  /** Set for a block collection. `indent` is its indentation relative to its key, if it had a key. */
  readonly block?: { readonly indent: number | undefined };
  /** One level of indentation in the source file. */
  readonly unit?: string | undefined;
}

/** Finds the member with this key, in the mapping itself or in a mapping that it merges in. */
export function findMember(root: YamlNode, mapping: YamlNode, key: string): Place<YamlNode> | undefined {
  const own = placeIn(placesIn(root).get(mapping)!, key);
  if (own) return own;
  for (const source of mergeSources(mapping)) {
    const found = findMember(root, source.target ?? source, key);
    if (found) return found;
  }
  return undefined;
}

/** `isUnderTag` means that the last key was the node's tag, such as `!Ref`, which loads as a key. */
type Reached = Place<YamlNode> & { readonly isUnderTag?: boolean };

/** With `isOwn`, aliases and merge keys are not followed. */
function placeAt(root: YamlNode | undefined, keys: readonly string[], isOwn = false): Reached | undefined {
  return keys.reduce<Reached | undefined>((place, key) => {
    const node = isOwn ? place?.node : place?.node.target ?? place?.node;
    if (!place || !node) return undefined;
    if (node.underKey !== undefined && !place.isUnderTag) return { ...place, isUnderTag: true };
    return isOwn ? placeIn(place, key) : findMember(root!, node, key);
  }, root && { node: root, floor: 0 });
}

/** The root of the document that the keys lead into, and the remaining keys. A stream's first key is an index. */
function enter({ text, positions }: Document, keys: readonly string[]): [YamlNode | undefined, readonly string[]] {
  const root = positions(text) as YamlNode | undefined;
  return root?.isStream ? [root.members[Number(keys[0])]?.node, keys.slice(1)] : [root, keys];
}

function onOneLine(text: string, node: YamlNode): string {
  const tag = node.tag ? `${propertyText(text, node.tag)} ` : "";
  const written = text.slice(node.start, node.end);
  if (node.kind === "object" || node.kind === "array") {
    const members = node.members.map(({ keyNode, node }) =>
      (keyNode ? `${onOneLine(text, keyNode)}${keyNode.target ? " " : ""}: ` : "") + onOneLine(text, node)
    );
    return tag + (node.kind === "array" ? `[${members.join(", ")}]` : `{${members.join(", ")}}`);
  }
  const isUnfit = /\n|^[|>]/.test(written) || (!/^["']/.test(written) && /[,[\]{}]/.test(written));
  return tag + (isUnfit && typeof node.value === "string" ? JSON.stringify(node.value) : written || "null");
}

/** The comment beside a value. That of a block is on its key's line, and that of a block scalar follows the `|`. */
function besideOf(text: string, { node, member }: Place<YamlNode>): string | undefined {
  if (!node.block && !isBlockScalar(text, node)) return commentBeside({ text }, node.end);
  const start = node.block ? member?.afterIndicator ?? Infinity : node.start;
  const end = lineEnd(text, Math.min(start, text.length));
  return node.block && end > node.members[0]!.start ? undefined : /(?<=\s)#.*/.exec(text.slice(start, end))?.[0];
}

/** Anchors are left out of a copy, because some parsers refuse two anchors with the same name. */
export function cutYaml(text: string, root: YamlNode, reached: Place<YamlNode>, isCopy: boolean): YamlClipping {
  const isThroughAlias = reached.node.target !== undefined;
  const place = isThroughAlias ? placesIn(root).get(reached.node.target!)! : reached;
  const { node, member, parent } = place;
  const dropsAnchors = isCopy || isThroughAlias;
  const inner = [...nodesIn(node)].slice(1);
  const anchors = inner.flatMap(({ anchor }) => anchor ?? []);
  const slice = (start: number, end: number): string =>
    applySplices(text, dropsAnchors ? anchors.map((anchor) => withoutProperty(text, anchor)) : [], start, end);
  const defines = dropsAnchors ? [] : anchors.map((anchor) => propertyText(text, anchor));
  const comments = cutComments({ text }, reached);
  const clipping = {
    ...comments,
    beside: besideOf(text, reached) ?? besideOf(text, place),
    flow: () => onOneLine(text, node),
    anchor: node.anchor && !dropsAnchors ? propertyText(text, node.anchor) : "",
    tag: node.tag ? propertyText(text, node.tag) : "",
    defines,
    needs: inner.filter(({ target }) => target).map((alias) => aliasName(text, alias)).filter((name) =>
      !defines.includes(name)
    ),
    mayHaveComments: node.kind !== "scalar",
    hasAnchors: !dropsAnchors && (node.anchor !== undefined || anchors.length > 0),
  };
  const column = member && parent!.block ? columnOf(text, member.start) : indentAt(text, node.start).length;
  if (!node.block) {
    const before = member && parent!.block && !node.tag && !node.anchor
      ? commentsIn({ text }, member.afterIndicator!, node.start)
      : [];
    const own = dedent(slice(node.start, node.end), column).replace(/^([|>]\S*)[ \t]+#.*/, "$1");
    return { ...clipping, above: [...comments.above, ...before], text: own };
  }
  const first = node.members[0]!.start;
  const depth = columnOf(text, first);
  const floor = member?.afterIndicator;
  const hasOwnLine = floor !== undefined && lineEnd(text, floor) < first;
  // The value includes the comments between its key and its first member. A root includes those that end the file.
  const opening = hasOwnLine
    ? text.slice(lineEnd(text, floor), lineStart(text, first)).replace(/^ *[&!].*\n/gm, "")
    : "";
  const closing = !member && /^(?:\s|#.*)*$/.test(text.slice(node.end)) ? text.trimEnd().length : 0;
  const body = slice(first, Math.max(trailEnd({ text }, node.end, column), closing));
  return {
    ...clipping,
    text: dedent(opening + " ".repeat(depth) + body, depth).trimStart(),
    block: { indent: parent?.kind === "object" ? depth - column : undefined },
  };
}

/** The text to put after a colon or a dash. `column` is the column of the key or the dash. */
export function afterIndicator(clipping: YamlClipping, column: number, isItem: boolean, anchor = ""): string {
  const { block, tag = "", beside } = clipping;
  const text = clipping.text!;
  const head = [anchor, tag].filter(Boolean).map((property) => ` ${property}`).join("");
  const comment = beside ? ` ${beside}` : "";
  // The comment of a block scalar goes on its first line.
  const own = hang(text, " ".repeat(column)).replace(/^[|>].*|$/, (header) => header + comment);
  if (!block) return head + (text === "" ? own : ` ${own}`);
  const indent = " ".repeat(column + (isItem ? 2 : block.indent ?? 2));
  const isCompact = isItem && head + comment === "" && !text.startsWith("#");
  return (isCompact ? " " : `${head}${comment}\n${indent}`) + hang(text, indent);
}

export function pasteYaml(text: string, root: YamlNode, place: Place<YamlNode>, clipping: YamlClipping): Splice[] {
  const { node, member, parent } = place;
  if (member && !parent!.block) {
    const { beside, above, headings } = clipping;
    const written = clipping.flow?.() ?? clipping.text;
    const start = written?.startsWith("!") ? node.tag?.start ?? node.start : node.start;
    return pasteInline({ text }, { ...place, node: { ...node, start } }, { beside, above, headings, text: written });
  }
  const start = member?.start ?? Math.min(node.anchor?.start ?? Infinity, node.tag?.start ?? node.start);
  if (clipping.text === undefined) {
    return pasteComments({ text }, start, node.block || isBlockScalar(text, node) ? undefined : node.end, clipping);
  }
  // When a value is overwritten, its anchor stays, as aliases may use it. So does the comment beside it.
  const isFree = clipping.anchor && !anchorsIn(text, root).has(clipping.anchor);
  const anchor = node.anchor ? propertyText(text, node.anchor) : isFree ? clipping.anchor : "";
  const kept = besideOf(text, place);
  const displaced = kept && (clipping.beside ?? kept) !== kept ? [kept] : [];
  const comments = pasteComments({ text }, start, undefined, {
    ...clipping,
    beside: undefined,
    above: [...clipping.above, ...displaced],
  });
  const end = lineEnd(text, node.end);
  const whole = { ...clipping, beside: clipping.beside ?? kept };
  if (!member) {
    const written = afterIndicator({ ...whole, ...clipping.block && { block: { indent: 0 } } }, 0, false, anchor);
    return [...comments, { start, end, text: written.trimStart() }];
  }
  const written = afterIndicator(whole, columnOf(text, start), parent!.kind === "array", anchor);
  // Where only a scalar changes, the spaces around it stay.
  const isInline = !node.block && !clipping.block && written === ` ${clipping.text}${kept ? ` ${kept}` : ""}`;
  const isInPlace = isInline && node.start < node.end && !node.tag && !isBlockScalar(text, node);
  return [
    ...comments,
    isInPlace
      ? { start: node.start, end: node.end, text: clipping.text }
      : { start: member.afterIndicator!, end, text: written },
  ];
}

const anchorsByRoot = new WeakMap<YamlNode, Map<string, YamlNode>>();

function anchorsIn(text: string, root: YamlNode): Map<string, YamlNode> {
  if (!anchorsByRoot.has(root)) {
    const anchored = [...nodesIn(root)].filter(({ anchor }) => anchor);
    anchorsByRoot.set(root, new Map(anchored.map((node) => [propertyText(text, node.anchor!), node])));
  }
  return anchorsByRoot.get(root)!;
}

export function cut(document: Document, path: readonly string[], isCopy: boolean): YamlClipping | undefined {
  const { text } = document;
  const [root, keys] = enter(document, path);
  const place = placeAt(root, keys);
  if (!place) return undefined;
  if (place.isUnderTag) {
    const { flow, tag, ...clipping } = cutYaml(text, root!, place, true);
    return { ...clipping, flow: () => flow!().slice(tag!.length + 1), above: [], headings: [], beside: undefined };
  }
  const { key: name = "", keyNode } = place.member ?? {};
  const key = keyNode?.kind === "scalar" && { key: { name, text: text.slice(keyNode.start, keyNode.end) } };
  const alias = place.node.target && !isCopy &&
    { alias: { text: propertyText(text, place.node), beside: besideOf(text, place) } };
  return { ...cutYaml(text, root!, place, isCopy), ...key, ...alias, unit: unitOf(text) };
}

/** Keeps a moved key quoted or unquoted as it was. In YAML 1.1, `8080` and `on` are different keys when quoted. */
function keyAsItWas({ member }: Place<YamlNode>, { key }: YamlClipping): Splice[] {
  const { start = 0, end = 0, kind } = member?.keyNode ?? {};
  const isSame = kind === "scalar" && member!.key === key?.name && /^(["']?)[-+.\w]+\1$/.test(key.text);
  return isSame ? [{ start, end, text: key.text }] : [];
}

export function paste(document: Document, path: readonly string[], given: YamlClipping): Splice[] | undefined {
  const { text } = document;
  const [root, keys] = enter(document, path);
  const place = placeAt(root, keys, true);
  const tag = place?.isUnderTag && place.node.underKey;
  const unit = given.block && unitOf(text);
  const indented = unit && given.unit && unit !== given.unit &&
    { text: reindent(given.text!, unit), block: { indent: given.block!.indent === 0 ? 0 : unit.length } };
  const clipping = { ...given, ...tag && { tag }, ...indented };
  // A value that comes from an alias or a merge key has no text here to replace.
  if (!place || place.node.target) return root && placeAt(root, keys) && !isExplicitSpelling(clipping) ? [] : undefined;
  const anchors = anchorsIn(text, root!);
  const anchor = given.alias && !place.node.anchor && anchors.get(`&${given.alias.text!.slice(1)}`);
  if (anchor && anchor.end <= place.node.start && sameData(valueOf(anchor), valueOf(place.node))) {
    return pasteYaml(text, root!, place, { headings: given.headings, above: given.above, ...given.alias! });
  }
  const fits = !clipping.defines?.some((name) => anchors.has(name)) &&
    (clipping.needs ?? []).every((name) => anchors.has(name));
  // Between brackets the value would be one line and lose its comments. Refusing has it pasted member by member.
  const losesComments = place.parent?.block === false && clipping.mayHaveComments && /(?:^|\s)#/.test(clipping.text!);
  return fits && !losesComments
    ? [...pasteYaml(text, root!, place, clipping), ...keyAsItWas(place, clipping)]
    : undefined;
}

const isExplicitSpelling = ({ flow, text }: YamlClipping): boolean => !flow && text !== undefined;

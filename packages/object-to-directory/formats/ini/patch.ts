// Patches INI line by line. A section may be opened twice, so nothing is moved.
import type { EditedDocument, Splice, SyntaxMember } from "@dirobj/directory-to-object/interfaces";
import { getOwn, type IniNode, isPlainObject, type PlainObject } from "@dirobj/directory-to-object/internal";
import { hang, indentAt, lineEnd, lineStart, withFinalNewline } from "../../syntax/lines.ts";
import { applySplices, insertion } from "../../syntax/splice.ts";
import { DROPS_COMMENTS } from "../../syntax/write.ts";

/** Whether a value of one line would be read as another without quotes. */
export const needsQuotes = (value: string): boolean =>
  !value.includes("\n") && /^\s|\s$|(?:^|[ \t])[#;](?:[ \t]|$)|^(?:"[^"]*"|'[^']*')(?:$|[ \t]+[#;])/.test(value);

/** `old` is what it replaces, whose quotes it keeps. */
function quote(value: string, old = ""): string {
  const had = /^(["']).*\1$/.exec(old)?.[1];
  const mark = [had, '"', "'"].find((each) => each && !value.includes(each));
  return mark && (needsQuotes(value) || (had && !value.includes("\n"))) ? mark + value + mark : value;
}

/** A `delimiter` of `""` or of spaces is that of a list of hosts. */
export function writePair(key: string, value: string, delimiter = " = ", indent = "", old = ""): string {
  const isHost = delimiter.trim() === "";
  if (isHost && value === "") return indent + key;
  const own = isHost && /^\w+=\S/.test(value) ? delimiter || " " : key.includes(":") ? " = " : isHost ? "=" : delimiter;
  return `${indent}${key}${own}${hang(quote(value, old), `${indent}    `)}`.replace(/ +$/m, "");
}

export function writeSection(name: string, pairs: PlainObject, delimiter?: string): string {
  const lines = Object.entries(pairs).map(([key, value]) => `${writePair(key, value as string, delimiter)}\n`);
  return `[${name}]\n${lines.join("")}`;
}

class IniPatch {
  readonly splices: Splice[] = [];
  readonly #document: EditedDocument;
  readonly #text: string;

  constructor(document: EditedDocument, text: string) {
    this.#document = document;
    this.#text = text;
  }

  /** Where the comments directly above a line start. Those at the top of a file are about the file. */
  leadStart(offset: number): number {
    let start = lineStart(this.#text, offset);
    while (start > 0 && /^\s*[#;]/.test(this.#text.slice(lineStart(this.#text, start - 1), start))) {
      start = lineStart(this.#text, start - 1);
    }
    return start === 0 ? lineStart(this.#text, offset) : start;
  }

  delimiterOf(pair: SyntaxMember | undefined): string | undefined {
    if (pair?.afterIndicator === undefined) return pair && "";
    const written = this.#text.slice(pair.start + pair.key.length, pair.node.start);
    return pair.node.start > pair.afterIndicator || !/^ |:/.test(written) ? written : `${written} `;
  }

  /** The new key of each old one that stays. */
  keysOf(after: PlainObject): (old: string) => string {
    const renamed = new Map(Array.from(this.#document.renamedKeys(after), ([key, old]) => [old, key]));
    return (old) => renamed.get(old) ?? old;
  }

  /** New pairs come after the last old one, or at `fallback`. */
  pairs(members: readonly SyntaxMember[], after: PlainObject, fallback: number, usual: string | undefined): void {
    const text = this.#text;
    const keyOf = this.keysOf(after);
    const written = new Map(members.map((member) => [keyOf(member.key), member]));
    for (const member of members) {
      const { start, node } = member;
      const key = keyOf(member.key);
      const value = getOwn(after, key);
      if (typeof value !== "string") {
        this.splices.push({ start: this.leadStart(start), end: lineEnd(text, node.end) + 1, text: "" });
      } else if (written.get(key) === member && value !== node.value) {
        const indent = indentAt(text, start);
        const deeper = /\n([ \t]+)[^\s#;]/.exec(text.slice(node.start, node.end))?.[1];
        const pair = writePair(key, value, this.delimiterOf(member), indent, text.slice(node.start, node.end)).slice(
          indent.length,
        );
        if (/\n\s*[#;]/.test(text.slice(node.start, node.end))) this.#document.warn("COMMENTS", DROPS_COMMENTS);
        const lines = deeper ? pair.replaceAll(`\n${indent}    `, `\n${deeper}`) : pair;
        const end = lineEnd(text, node.end);
        const comment = text.slice(node.end, end).replace(/^[#;]/, " $&");
        // After a value of several lines, the comment would be a part of it.
        const goesAbove = value.includes("\n") && comment.trim() !== "";
        this.splices.push({ start, end, text: goesAbove ? `${comment.trim()}\n${indent}${lines}` : lines + comment });
      } else if (key !== member.key) this.splices.push({ start, end: start + member.key.length, text: key });
    }
    const last = members.at(-1);
    const added = Object.entries(after).filter(([key, value]) => typeof value === "string" && !written.has(key)).map((
      [key, value],
    ) => `${writePair(key, value as string, this.delimiterOf(last) ?? usual, last && indentAt(text, last.start))}\n`);
    this.splices.push(insertion(last ? lineEnd(text, last.node.end) + 1 : fallback, added.join("")));
  }
}

export function patchIni(document: EditedDocument, _before: unknown, value: unknown): string {
  const text = withFinalNewline(document.text);
  const root = document.positions(text) as IniNode;
  const after = value as PlainObject;
  const patch = new IniPatch(document, text);
  const isPair = ({ node }: SyntaxMember): boolean => node.kind === "scalar";
  const everyPair = root.members.flatMap((member) => isPair(member) ? [member] : member.node.members);
  const usual = patch.delimiterOf(
    everyPair.find(({ afterIndicator }) => afterIndicator !== undefined && /[=:]/.test(text[afterIndicator - 1]!)),
  );
  const starts = [...root.headers.map(({ start }) => patch.leadStart(start)), text.length];
  patch.pairs(root.members.filter(isPair), after, starts[0]!, usual);

  const keyOf = patch.keysOf(after);
  const lastHeaders = new Map(root.headers.map((header) => [keyOf(header.key), header]));
  for (const [index, { key, start }] of root.headers.entries()) {
    if (!isPlainObject(getOwn(after, keyOf(key)))) {
      patch.splices.push({ start: starts[index]!, end: starts[index + 1]!, text: "" });
    } else if (keyOf(key) !== key) {
      patch.splices.push({ start: start + 1, end: start + 1 + key.length, text: keyOf(key) });
    }
  }
  for (const { key, node } of root.members.filter((member) => !isPair(member))) {
    const section = getOwn(after, keyOf(key));
    if (isPlainObject(section)) {
      patch.pairs(node.members, section, lineEnd(text, lastHeaders.get(keyOf(key))!.end) + 1, usual);
    }
  }
  let patched = applySplices(text, patch.splices.filter(({ start, end, text }) => start < end || text !== ""));
  for (const [name, section] of Object.entries(after)) {
    if (!isPlainObject(section) || lastHeaders.has(name)) continue;
    patched += (/(?:^|\n\n)$/.test(patched) ? "" : "\n") + writeSection(name, section, usual);
  }
  return text === document.text ? patched : patched.replace(/\n$/, "");
}

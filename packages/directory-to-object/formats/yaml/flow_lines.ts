// YAML wants the later lines of `[…]`, `{…}` and a quoted text indented more deeply than their key. People close
// brackets wherever JSON would, and PyYAML and libyaml allow that, so such lines get spaces before they are parsed.

/** Spaces to put in at an offset. */
export interface Padding {
  readonly offset: number;
  readonly width: number;
}

const QUOTED = String.raw`"[^"\\]*(?:\\[^][^"\\]*)*"|'[^']*(?:''[^']*)*'`;
const PROPERTIES = String.raw`(?:[!&]\S*[ \t]+)*`;
const KEY = String.raw`(?:(?:"(?:[^"\\\n]|\\.)*"|'(?:[^'\n]|'')*')[ \t]*|(?![\s"'[{|>#])(?:[^\n#]|(?<=\S)#)*?):`;
/** A line up to its value: the indentation, the dashes and the key. */
const LINE_HEAD = new RegExp(
  String.raw`(?:---(?=\s))?( *)((?:[-?:](?:[ \t]+|$))*)${PROPERTIES}(${KEY}(?:[ \t]+|$))?${PROPERTIES}`,
  "my",
);
/** Between brackets: a quoted text, a comment, a tag, a plain text, or any one character. */
const FLOW_TOKEN = new RegExp(
  String.raw`${QUOTED}|#.*|[!&][^\s,[\]{}]*|([^\s"',:?[\]{}](?:[^,:#[\]{}]|:(?![\s,[\]{}])|(?<=\S)#)*)|[^]`,
  "y",
);

/** The offset after the bracket or quote that closes the one at `start`. `undefined` if the document ends first. */
function flowEnd(text: string, start: number): number | undefined {
  let [depth, hasWordAtMargin] = [0, false];
  FLOW_TOKEN.lastIndex = start;
  do {
    const [token, plain] = FLOW_TOKEN.exec(text) ?? [];
    if (token === undefined || token === '"' || token === "'") return undefined;
    hasWordAtMargin ||= plain !== undefined && /\n\S/.test(text[FLOW_TOKEN.lastIndex - plain.length - 1] + plain);
    depth += token === "[" || token === "{" ? 1 : token === "]" || token === "}" ? -1 : 0;
  } while (depth > 0);
  const flow = text.slice(start, FLOW_TOKEN.lastIndex);
  // An unindented word may be the next key after a forgotten bracket, unless the last line has only closing brackets.
  const isUnclosed = hasWordAtMargin && !/\n[ \]}]+$/.test(flow);
  return isUnclosed || /\n(?:---|\.\.\.)\s/.test(flow) ? undefined : FLOW_TOKEN.lastIndex;
}

/** The indentation that is missing from lines inside brackets and quotes, in text order. */
export function findPadding(text: string): Padding[] {
  const padding: Padding[] = [];
  /** The column of the last key or dash. If a plain or block scalar follows that, deeper lines are its text. */
  let [column, isInScalar] = [-1, false];
  for (let offset = 0; offset < text.length; offset = text.indexOf("\n", offset) + 1 || text.length) {
    const indent = text.slice(offset).search(/[^ ]|$/);
    if (text[offset + indent] === "\n" || (isInScalar && indent > column && !text.startsWith("---", offset))) continue;
    LINE_HEAD.lastIndex = offset;
    const [head, , dashes, key] = LINE_HEAD.exec(text)!;
    if (head.startsWith("---")) column = -1;
    else if (key) column = indent + dashes!.length;
    else if (dashes) column = indent + dashes.trimEnd().length - 1;
    const start = offset + head.length;
    isInScalar = /[^\s#!&%"'[{]/.test(text[start] ?? "");
    if (!/["'[{]/.test(text[start] ?? "")) continue;
    const end = flowEnd(text, start);
    if (end === undefined) break;
    for (const { 0: lineStart, index } of text.slice(start, end).matchAll(/\n *(?=[^ \n])/g)) {
      const width = column + 2 - lineStart.length;
      if (width > 0) padding.push({ offset: start + index + 1, width });
    }
    offset = end;
  }
  return padding;
}

// Git's configuration, in which indentation means nothing, a backslash escapes, and any `;` or `#` starts a comment.
import { scalarNode } from "../../syntax/tree.ts";
import { HEADER, type IniBlock, type IniPair } from "./lines.ts";

const USUAL_SECTIONS =
  "core|user|alias|init|color|push|pull|fetch|merge|diff|rebase|commit|credential|include|http|gpg";
const GIT_HEADER = String.raw`^[ \t]*\[(?:${USUAL_SECTIONS}|[a-z]+ ".*")\]`;
const HAS_GIT_HEADER = new RegExp(GIT_HEADER, "im");
/** Git indents keys with a tab, and people often use spaces. Section names alone do not prove that a file is git's. */
const INDENTED_KEY = new RegExp(String.raw`(?:^\t|${GIT_HEADER}.*\n[ \t]+)[a-z][a-z\d-]*[ \t]*=`, "im");

const KEY = /([a-z][a-z\d-]*)(?:([ \t]*=)[ \t]*)?/iy;
/** A value without its trailing spaces. A backslash at the end of a line continues the value on the next line. */
const VALUE = /(?:[ \t]*(?:[^ \t\n"\\#;]|\\[ntb"\\\n]|"(?:[^"\\\n]|\\[ntb"\\\n])*"))*/y;
const ESCAPES: Record<string, string> = { n: "\n", t: "\t", b: "\b", "\n": "" };

export const mayBeGit = (text: string): boolean => HAS_GIT_HEADER.test(text) || INDENTED_KEY.test(text);

function readPair(text: string, start: number): IniPair | undefined {
  KEY.lastIndex = start;
  const [head, key, sign] = KEY.exec(text) ?? [];
  if (key === undefined) return undefined;
  const from = VALUE.lastIndex = start + head!.length;
  const written = sign ? VALUE.exec(text)![0] : "";
  if (!/^[ \t]*(?:[#;\n]|$)/.test(text.slice(from + written.length))) return undefined;
  const value = written.replace(/^(?:(?:\\\n|"")[ \t]*)+|"|\\([^])/g, (_, letter = "") => ESCAPES[letter] ?? letter);
  const node = scalarNode(value, from, from + written.length);
  return { key, start, node, ...sign && { afterIndicator: start + key.length + sign.length } };
}

/** `undefined` unless the text has both git's sections and its indentation, and git would accept every line. */
export function readGitLines(text: string): IniBlock[] | undefined {
  if (!HAS_GIT_HEADER.test(text) || !INDENTED_KEY.test(text)) return undefined;
  const blocks: IniBlock[] = [{ pairs: [] }];
  const lines = /\S.*/g;
  for (let found = lines.exec(text); found; found = lines.exec(text)) {
    const { 0: line, index: start } = found;
    const name = HEADER.exec(line.trimEnd())?.[1];
    if (name !== undefined) {
      if (!/^[a-z\d.-]+(?: +"(?:[^"\\]|\\.)*")?$/i.test(name)) return undefined;
      blocks.push({ header: { name, start, end: start + `[${name}]`.length }, pairs: [] });
    } else if (!/^[#;]/.test(line)) {
      const pair = readPair(text, start);
      if (!pair) return undefined;
      blocks.at(-1)!.pairs.push(pair);
      lines.lastIndex = text.indexOf("\n", pair.node.end) + 1 || text.length;
    }
  }
  return blocks;
}

// The parser is our own, because no INI library gives positions or accepts a line with no `=`.
import type { AdvisingContext } from "../../syntax/context.ts";
import { recordsNode, treeToValue } from "../../syntax/tree.ts";
import type { Format, ParseContext } from "../../types/format.ts";
import type { SyntaxMember } from "../../types/syntax.ts";
import { groupBy } from "../../values/group.ts";
import { mayBeGit, readGitLines } from "./git_lines.ts";
import { COMMENT, type IniBlock, type IniNode } from "./lines.ts";
import { readUsualLines } from "./usual_lines.ts";

export type { IniNode };

/** How to read INI. */
export interface IniOptions {
  /** Loads repeated keys, repeated sections and PHP's `key[]` as arrays. Default `false`. */
  lists?: boolean | undefined;
}

const USE_LISTS = 'to load a list, read it as the format "ini-lists"';

function sectionOf({ header, pairs }: IniBlock): SyntaxMember {
  const { name: key, start, end } = header!;
  return { key, start, node: { kind: "object", start, end, members: [...pairs], block: true, header: { start, end } } };
}

/** Merges sections that have the same name. */
function mergeSections(sections: readonly SyntaxMember[]): SyntaxMember[] {
  const merged = new Map<string, SyntaxMember>();
  for (const section of sections) {
    const first = merged.get(section.key);
    if (!first) merged.set(section.key, section);
    else for (const pair of section.node.members) first.node.members.push(pair);
  }
  return [...merged.values()];
}

/** INI cannot tell a list of one item from that item, so the writer puts a comment directly above it. */
function isMarkedAsList(text: string, start: number): boolean {
  return /(?:^|\n)[ \t]*[#;] dirobj: list\n[ \t]*$/.test(text.slice(Math.max(0, start - 256), start));
}

function groupLists(members: readonly SyntaxMember[], text: string): SyntaxMember[] {
  const groups = groupBy(members, ({ key }) => key.replace(/(?<=.)\[\]$/, ""));
  return Array.from(groups, ([key, group]) => {
    const first = group[0]!;
    if (group.length === 1 && first.key === key && !isMarkedAsList(text, first.start)) return first;
    const items = group.map((item, index) => ({ ...item, key: String(index) }));
    return { key, start: first.start, node: { ...recordsNode("array", items), start: first.node.start } };
  });
}

function readTree(text: string, context: ParseContext, lists: boolean): IniNode {
  const gitBlocks = readGitLines(text);
  const blocks = gitBlocks ?? readUsualLines(text, context);
  const group = (members: SyntaxMember[]): SyntaxMember[] => lists ? groupLists(members, text) : members;
  const written = blocks.slice(1).map(sectionOf);
  // Git always merges repeated sections.
  const sections = (lists && !gitBlocks ? written : mergeSections(written)).map(({ node, ...section }) => ({
    ...section,
    node: { ...node, members: group(node.members) },
  }));
  const root = recordsNode("object", [...group(blocks[0]!.pairs), ...group(sections)]);
  return { ...root, end: text.length, blocks, git: gitBlocks ? "surely" : mayBeGit(text) ? "maybe" : "no" };
}

/** Warns of repeats that need the `lists` option. A section that is reopened further down with other keys is fine. */
function warnOfRepeats({ blocks, git }: IniNode, context: AdvisingContext): void {
  const keysBySection = new Map<string | undefined, Set<string>>();
  // Only the first such section is named, as a file may have thousands.
  let hasNamedSection = git === "surely";
  for (const [index, { header, pairs }] of blocks.entries()) {
    const keys = keysBySection.get(header?.name) ?? new Set<string>();
    const clash = pairs.find(({ key }) => keys.has(key));
    if (header && !hasNamedSection && (clash || header.name === blocks[index - 1]!.header?.name)) {
      const advice = `the section [${header.name}] is repeated; ${USE_LISTS}`;
      if (clash) return context.repeatedKey(clash.start, advice);
      context.warn(header.start, advice, "AMBIGUOUS");
      hasNamedSection = true;
    }
    for (const { key, start } of pairs) {
      if (keys.has(key)) context.repeatedKey(start, USE_LISTS);
      keys.add(key);
    }
    keysBySection.set(header?.name, keys);
  }
}

/** Makes an INI format, which loads sections of strings. A line with no `=` is a key whose value is `""`. */
export function newIniFormat({ lists = false }: IniOptions = {}): Format {
  return {
    name: lists ? "INI lists" : "INI",
    extensions: [".ini"],
    parse(text, context) {
      const root = readTree(text, context, lists);
      const doubtAt = root.blocks.flatMap(({ pairs }) => pairs).find((pair) => pair.doubtAt)?.doubtAt;
      if (doubtAt) {
        const reason =
          "this line is indented, so it continues the value above; if it should not, indent it like the key above";
        context.warn(doubtAt, reason, "AMBIGUOUS");
      }
      if (!lists) warnOfRepeats(root, context);
      return treeToValue(root, context);
    },
    positions: (text, context) => readTree(text, context, lists),
    hasComments: (text) => COMMENT.test(text) || /[ \t][#;]\s/.test(text),
  };
}

/** INI, in which the last of a repeated key wins. */
export const iniFormat: Format = newIniFormat();

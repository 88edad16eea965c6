import type { SyntaxMember, SyntaxNode } from "../../types/syntax.ts";

type Range = { readonly start: number; readonly end: number };

export interface YamlNode extends SyntaxNode {
  readonly members: YamlMember[];
  /** With its `&`. */
  anchor?: Range;
  tag?: Range;
  /** A mapping with no brackets of its own, as in `[a: 1]`. */
  readonly isPair?: boolean;
  /** Its members are the documents of a file. */
  readonly isStream?: boolean;
  /** In an outline: only its first member is given. */
  isAbridged?: boolean;
  /** Of an alias: the node that has its anchor. */
  readonly target?: YamlNode | undefined;
}

export interface YamlMember extends SyntaxMember {
  readonly node: YamlNode;
  /** In a mapping. */
  readonly keyNode?: YamlNode | undefined;
  readonly isMerge?: boolean;
}

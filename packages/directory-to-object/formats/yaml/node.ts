import type { SyntaxMember, SyntaxNode } from "../../types/syntax.ts";

type Range = { readonly start: number; readonly end: number };

export interface YamlNode extends SyntaxNode {
  readonly members: YamlMember[];
  /** The range of the anchor, including its `&`. */
  anchor?: Range;
  tag?: Range;
  /** A mapping with no brackets of its own, as in `[a: 1]`. */
  readonly isPair?: boolean;
  /** Whether the members are the documents of a file. */
  readonly isStream?: boolean;
  /** Whether an outline has dropped all members but the first. */
  isAbridged?: boolean;
  /** For an alias, the node that has the anchor. */
  readonly target?: YamlNode | undefined;
}

export interface YamlMember extends SyntaxMember {
  readonly node: YamlNode;
  /** Set only for members of a mapping. */
  readonly keyNode?: YamlNode | undefined;
  readonly isMerge?: boolean;
}

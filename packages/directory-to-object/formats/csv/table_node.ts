import type { SyntaxNode } from "../../types/syntax.ts";

/** The root of a table. */
export interface TableNode extends SyntaxNode {
  /** The character between its cells. */
  readonly separator: string;
  /** How many empty columns come before the first. */
  readonly margin: number;
  /** Of its columns, in the order in which they are written. */
  readonly names: readonly string[];
}

import type { SyntaxNode } from "../../types/syntax.ts";

/** The root of a table. */
export interface TableNode extends SyntaxNode {
  /** The character between its cells. */
  readonly separator: string;
  /** The indexes of the columns that have no name and no content. The value leaves them out. */
  readonly emptyColumns: readonly number[];
  /** The column names, in the order in which they are written. */
  readonly names: readonly string[];
}

import type { SyntaxNode } from "../../types/syntax.ts";

/** A header, or a pair that is not between braces. */
export interface TomlStatement {
  readonly isHeader: boolean;
  /** The keys from the root. A number is an index in an array of tables. */
  readonly path: readonly (string | number)[];
  /** Where each of its dotted keys is written. */
  readonly keys: readonly { readonly start: number; readonly end: number }[];
  readonly start: number;
  readonly end: number;
  /** The end of the statement before it. */
  readonly floor: number;
}

export interface TomlRoot extends SyntaxNode {
  readonly statements: readonly TomlStatement[];
}

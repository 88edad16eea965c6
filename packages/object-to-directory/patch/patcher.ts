import type { SyntaxNode } from "@dirobj/directory-to-object/internal";

/** A text with LF line ends, and the parser of its format. */
export interface Document {
  readonly text: string;
  tree(text: string): SyntaxNode | undefined;
  parse(text: string): unknown;
  /** Says that the format forces a rewrite of parts that did not change, and that these may have comments. */
  mayDropComments(): void;
}

/** Changes a text that holds `before` into one that holds `after`, and as little else as it can. */
export type Patcher = (document: Document, before: unknown, after: unknown) => string;

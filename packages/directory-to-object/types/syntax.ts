/** A value, and the offsets between which it is written. */
export interface SyntaxNode {
  /** An alias stands for a value that is written elsewhere. */
  readonly kind: "object" | "array" | "scalar" | "alias";
  /** Of its first character. */
  readonly start: number;
  /** After its last character. */
  end: number;
  /** Of a container, in the order in which they are written. */
  readonly members: SyntaxMember[];
  /** Of a scalar. */
  readonly value?: unknown;
  /** Laid out by lines, not between brackets. */
  readonly block?: boolean;
  /** The value is an object with this one key, and what is written is the value of that, as with a YAML tag. */
  underKey?: string;
  /** Of a table or a section that has a header: where that is. */
  header?: { readonly start: number; readonly end: number };
}

/** A property or an item. */
export interface SyntaxMember {
  /** In an array, the index. */
  readonly key: string;
  /** Where its key, or its dash, starts. */
  readonly start: number;
  /** Its value. */
  readonly node: SyntaxNode;
  /** The offset after its colon or its dash, where more than its value may follow that. */
  readonly afterIndicator?: number;
}

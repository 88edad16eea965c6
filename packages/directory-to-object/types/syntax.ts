/** A value, and the offsets between which it is written. */
export interface SyntaxNode {
  /** An alias stands for a value that is written elsewhere. */
  readonly kind: "object" | "array" | "scalar" | "alias";
  /** The offset of the value's first character. */
  readonly start: number;
  /** The offset after the value's last character. */
  end: number;
  /** A container's members, in the order in which they are written. */
  readonly members: SyntaxMember[];
  /** A scalar's value. */
  readonly value?: unknown;
  /** Whether each member has lines of its own, with no commas between them. Otherwise the container has brackets. */
  readonly block?: boolean;
  /** Set if the written value loads wrapped in an object with this one key, as `!Ref N` loads as `{ "!Ref": "N" }`. */
  underKey?: string;
  /** The range of the header, if this is a table or a section that has one. */
  header?: { readonly start: number; readonly end: number };
}

/** A property or an item. */
export interface SyntaxMember {
  /** The property's key, or the item's index. */
  readonly key: string;
  /** Where its key, or its dash, starts. */
  readonly start: number;
  /** Its value. */
  readonly node: SyntaxNode;
  /** The offset after the member's colon or dash, in formats where something may come between that and the value. */
  readonly afterIndicator?: number;
}

import type { SyntaxMember, SyntaxNode } from "../../types/syntax.ts";

/** A `[name]` line. */
export interface IniHeader {
  readonly name: string;
  readonly start: number;
  readonly end: number;
}

/** A key, as it is written, and its value. */
export interface IniPair extends SyntaxMember {
  /** The offset of a later line of the value which looks like a key or a section of its own. */
  doubtAt?: number;
}

/** A header and the pairs up to the next. The first block of a text has no header. */
export interface IniBlock {
  readonly header?: IniHeader;
  readonly pairs: IniPair[];
}

/** The root of an INI text. */
export interface IniNode extends SyntaxNode {
  readonly blocks: readonly IniBlock[];
  /** Whether the text is surely git's, and so is read by git's rules, or only has the looks of that. */
  readonly git: "surely" | "maybe" | "no";
}

export const COMMENT: RegExp = /^[ \t]*[#;]/m;
export const HEADER: RegExp = /^\[([^\]]+)\][ \t]*(?:[#;].*)?$/s;

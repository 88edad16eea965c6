import type { SyntaxMember, SyntaxNode } from "../../types/syntax.ts";

/** A `[name]` line. */
export interface IniHeader {
  readonly name: string;
  readonly start: number;
  readonly end: number;
}

/** A key, as it is written, and its value. */
export interface IniPair extends SyntaxMember {
  /** The offset of a continuation line that looks like a key or a section header. */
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
  /** `"surely"` if the text is read by git's rules, and `"maybe"` if it only resembles git's configuration. */
  readonly git: "surely" | "maybe" | "no";
}

export const COMMENT: RegExp = /^[ \t]*[#;]/m;
export const HEADER: RegExp = /^\[([^\]]+)\][ \t]*(?:[#;].*)?$/s;

import type { Option } from "commander";

export interface CommandSpec {
  readonly usage: string;
  /** The operands as help shows them, where the parser cannot express them. */
  readonly operands?: string;
  /** The command's line in `dirobj --help`. */
  readonly summary: string;
  readonly description: string;
  readonly example: string;
  readonly flags: readonly Option[];
  /** Imports the command's code, which gets the operands and then the flags, and may return an exit code. */
  load(): Promise<(...args: never[]) => Promise<number | void>>;
}

import { DirobjError, type ErrorCode, type SourceLocation } from "../common/errors.ts";
import { Budget } from "../common/limits.ts";
import { positionAt } from "../common/text.ts";
import type { FileValueLoaderOptions } from "../types/options.ts";
import type { SyntaxNode } from "./tree.ts";

/** A file format. Texts reach it decoded, with LF line ends. */
export interface Format {
  readonly name: string;
  readonly extensions: readonly string[];
  /** `undefined` for a file that holds no value, only comments for instance. */
  parse(text: string, context: ParseContext): unknown;
  /** Where each value stands, in a text that parses. */
  tree?(text: string, context: ParseContext): SyntaxNode | undefined;
  /** Of a format with a record a line: where each stands, from the start of its line. */
  records?(text: string): SyntaxNode;
  hasComments?(text: string): boolean;
  /** Of a table: the character between its cells. */
  separatorOf?(text: string): string;
}

/** What a parser needs from the load that it is part of. */
export interface ParseHost {
  readonly options: FileValueLoaderOptions;
  readonly budget: Budget;
  warn(code: ErrorCode, where: SourceLocation, reason: string): void;
}

/** An offset in a text, or a way to find one that is worth the time only for a message. */
type Offset = number | (() => number);

/** The rules that all formats share, applied to one file. */
export class ParseContext {
  /** Added to offsets, for a format that parses a part of the text at a time. */
  shift = 0;
  readonly path: string;
  readonly #text: string;
  readonly #host: ParseHost;
  #warned: Set<ErrorCode> | undefined;

  constructor(path: string, text: string, host: ParseHost) {
    this.path = path;
    this.#text = text;
    this.#host = host;
  }

  /** For reading a text that was loaded or written already: exact, and with no warnings. */
  static quiet(text: string, bigIntegers: FileValueLoaderOptions["bigIntegers"] = "bigint", path = ""): ParseContext {
    const budget = new Budget({ depth: Infinity, entries: Infinity, fileBytes: Infinity, totalBytes: Infinity });
    return new ParseContext(path, text, { options: { bigIntegers }, budget, warn() {} });
  }

  get budget(): Budget {
    return this.#host.budget;
  }

  #locate(offset: Offset): SourceLocation {
    return {
      path: this.path,
      ...positionAt(this.#text, this.shift + (typeof offset === "number" ? offset : offset())),
    };
  }

  error(offset: Offset, reason: string, code: ErrorCode = "PARSE"): DirobjError {
    return new DirobjError(code, this.#locate(offset), reason);
  }

  /** One warning of a kind for each file, as a file of ids would bring thousands. */
  #warn(code: ErrorCode, offset: Offset, reason: string): void {
    if ((this.#warned ??= new Set()).has(code)) return;
    this.#warned.add(code);
    this.#host.warn(code, this.#locate(offset), reason);
  }

  repeatedKey(offset: number): void {
    if (this.#host.options.strict) throw this.error(offset, "this key is repeated; remove one of the two", "CLASH");
    this.#warn("CLASH", offset, "this key is repeated, and its earlier value is dropped");
  }

  /** The value of an integer that is beyond the safe range of a double. */
  largeInteger(exact: bigint, offset: Offset): number | bigint {
    const rounded = this.#finite(Number(exact), offset, this.#host.options.bigIntegers === "bigint");
    const keepsDigits = String(rounded) === String(exact);
    switch (this.#host.options.bigIntegers) {
      case "bigint":
        return keepsDigits && BigInt(rounded) === exact ? rounded : exact;
      case "error":
        if (keepsDigits) return rounded;
        throw this.error(offset, 'a double would change this integer; set "bigIntegers" to "bigint"', "BIG_INTEGER");
      default:
        if (keepsDigits) return rounded;
        this.#warn("BIG_INTEGER", offset, 'this integer was rounded; set "bigIntegers" to "bigint" to keep its digits');
        return rounded;
    }
  }

  /** The value of a number, given what its parser made of it and how it was written. */
  number(value: number, written: string, offset: number): number | bigint {
    if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value;
    const [, sign, digits] = /^([-+]?)(\d+|0x[\da-f]+|0o[0-7]+|0b[01]+)$/i.exec(written.replaceAll("_", "")) ?? [];
    if (digits === undefined) return this.#finite(value, offset, !/\d/.test(written));
    // Converting takes more than linear time.
    if (digits.length > 10_000) throw this.error(offset, "this integer has more than 10,000 digits");
    return this.largeInteger(sign === "-" ? -BigInt(digits) : BigInt(digits), offset);
  }

  #finite(value: number, offset: Offset, allowed: boolean): number {
    if (allowed || Number.isFinite(value)) return value;
    throw this.error(offset, "this number is too large for a double; put it in quotes");
  }
}

/** Faults that come from a merge or from pasting, and that a parser reports as something else. */
function likelyCause(text: string, line: number | undefined, context: ParseContext): DirobjError | undefined {
  const conflict = text.search(/^<{7} /m);
  if (conflict >= 0) return context.error(conflict, "has git conflict markers; finish the merge");
  if (/^\s*```/.test(text)) {
    return context.error(text.indexOf("`"), "starts with a Markdown code fence; remove the fences");
  }
  const upToError = text.split("\n", line ?? 0).join("\n");
  // YAML takes such a line for a string, and fails on the next.
  const space = /^( *(?:[\w.-]+ *[:=]?)?)[\u00a0\u200b\u202f\u3000]/m.exec(upToError.split("\n").slice(-2).join("\n"));
  if (!space) return undefined;
  const offset = upToError.length - space.input.length + space.index + space[1]!.length;
  return context.error(offset, "a non-breaking or invisible space; type an ordinary one");
}

/** Parses, and names the causes that every format shares. */
export function parseText(format: Format, text: string, context: ParseContext): unknown {
  try {
    return format.parse(text, context);
  } catch (error) {
    if (error instanceof RangeError && /stack/i.test(error.message)) {
      throw new DirobjError(
        "LIMIT",
        context.path,
        'is nested too deeply for the parser, whatever "limits.depth" allows',
      );
    }
    if (!(error instanceof DirobjError)) throw new DirobjError("PARSE", context.path, `is not valid ${format.name}`);
    context.shift = 0;
    throw (error.code === "PARSE" ? likelyCause(text, error.line, context) : undefined) ?? error;
  }
}

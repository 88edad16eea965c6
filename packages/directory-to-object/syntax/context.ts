import { DirobjError, type ErrorCode, type SourceLocation } from "../errors/errors.ts";
import { Budget } from "../errors/limits.ts";
import { newLocator } from "../text/text.ts";
import type { Offset, ParseContext } from "../types/format.ts";
import type { FileValueLoaderOptions } from "../types/options.ts";

/** What a parser needs from the load that it is part of. */
export interface ParseHost {
  readonly options: FileValueLoaderOptions;
  readonly budget: Budget;
  warn(code: ErrorCode, where: SourceLocation, reason: string): void;
}

/** For reading a text that was loaded or written already: with no limits and no warnings. */
export function quietHost(options: FileValueLoaderOptions = {}): ParseHost {
  const budget = new Budget({ depth: Infinity, entries: Infinity, fileBytes: Infinity, totalBytes: Infinity });
  return { options: { ...options, strict: false, bigIntegers: options.bigIntegers ?? "bigint" }, budget, warn() {} };
}

/** A context whose `repeatedKey` can add advice that is specific to the format. */
export interface AdvisingContext extends ParseContext {
  repeatedKey(offset: Offset, advice?: string): void;
}

/** The rules that all formats share, applied to one file. */
export class FileContext implements AdvisingContext {
  readonly #path: string;
  readonly #text: string;
  readonly #host: ParseHost;
  #shift = 0;
  #warned: Set<string> | undefined;

  constructor(path: string, text: string, host: ParseHost) {
    this.#path = path;
    this.#text = text;
    this.#host = host;
  }

  get maxDepth(): number {
    return this.#host.budget.limits.depth;
  }

  from(offset: number): ParseContext {
    const part = new FileContext(this.#path, this.#text, this.#host);
    part.#shift = this.#shift + offset;
    part.#warned = this.#warned ??= new Set();
    return part;
  }

  #locate(offset: Offset): SourceLocation {
    return {
      path: this.#path,
      ...newLocator(this.#text)(this.#shift + (typeof offset === "number" ? offset : offset())),
    };
  }

  error(offset: Offset, reason: string, code: ErrorCode = "PARSE"): DirobjError {
    return new DirobjError(code, this.#locate(offset), reason);
  }

  /** Warns once per reason and file, because a file of ids could otherwise cause thousands of warnings. */
  warn(offset: Offset, reason: string, code: ErrorCode): void {
    if ((this.#warned ??= new Set()).has(reason)) return;
    this.#warned.add(reason);
    this.#host.warn(code, this.#locate(offset), reason);
  }

  checkDepth(depth: number): void {
    this.#host.budget.checkDepth(depth, this.#path);
  }

  countRepeated(values: number, characters: number, cause: string): void {
    this.#host.budget.spendEntries(values, this.#path, cause);
    this.#host.budget.spendBytes(characters, this.#path, cause);
  }

  repeatedKey(offset: Offset, advice?: string): void {
    if (this.#host.options.strict) {
      throw this.error(offset, `this key is repeated; ${advice ?? "remove one of the two"}`, "CLASH");
    }
    const reason = "this key is repeated, and its earlier value is dropped";
    if (advice === undefined) return this.warn(offset, reason, "CLASH");
    this.warn(offset, `${reason}; ${advice}`, "CLASH");
    // Suppress the plain warning that would follow, since this one says more.
    this.#warned!.add(reason);
  }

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
        this.warn(offset, 'this integer was rounded; set "bigIntegers" to "bigint" to keep its digits', "BIG_INTEGER");
        return rounded;
    }
  }

  number(value: number, written: string, offset: Offset): number | bigint {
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

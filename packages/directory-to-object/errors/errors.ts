/** What kind of thing went wrong. Later releases may add codes. */
export type ErrorCode =
  | "ACCESS"
  | "ALIAS"
  | "AMBIGUOUS"
  | "ASYNC_ONLY"
  | "BIG_INTEGER"
  | "BUSY"
  | "CLASH"
  | "COMMENTS"
  | "CONFLICT"
  | "ENCODING"
  | "INVALID_ARGUMENT"
  | "IO"
  | "LIMIT"
  | "LINK"
  | "MANIFEST"
  | "NAME"
  | "NOT_FOUND"
  | "NO_HANDLER"
  | "NO_LOADER"
  | "ORDER"
  | "PARSE"
  | "PATCH"
  | "SCHEMA"
  | "SETTINGS"
  | "SPELLING"
  | "STALE"
  | "UNFINISHED"
  | "UNSUPPORTED"
  | "VALUE";

/** A file or directory and, where known, a position in it. */
export interface SourceLocation {
  /** Relative to the directory that was loaded; with layers, it starts with the layer. */
  readonly path: string;
  /** Counted from 1. */
  readonly line?: number | undefined;
  /** Counted from 1, in UTF-16 code units. */
  readonly column?: number | undefined;
}

/** A notice that data may be lost. */
export interface Warning extends SourceLocation {
  /** The kind of loss. */
  readonly code: ErrorCode;
  /** `path:line:column: reason`. */
  readonly message: string;
}

const BRAND = Symbol.for("dirobj error");

/** Makes control characters visible, so that a name cannot drive a terminal. */
function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

function describe({ path, line, column }: SourceLocation, reason: string): string {
  const position = line === undefined ? "" : `:${line}:${column ?? 1}`;
  return printable(`${path || "."}${position}: ${reason}`);
}

/**
 * The error of both libraries. It never quotes a file's content.
 *
 * @example
 * ```ts
 * import { DirobjError, loadObjectFromDirectory } from "@dirobj/directory-to-object";
 * import assert from "node:assert/strict";
 *
 * const error = await loadObjectFromDirectory("no/such/place").catch((error) => error);
 * assert(error instanceof DirobjError);
 * assert.equal(error.code, "NOT_FOUND");
 * ```
 */
export class DirobjError extends Error implements SourceLocation {
  /** Always `"DirobjError"`. */
  override readonly name: string = "DirobjError";
  /** The kind of problem. */
  readonly code: ErrorCode;
  /** The path of the file. For a value that cannot be stored, the path of the value, such as `/paths/%2Fpets`. */
  readonly path: string;
  /** The line in the file, from 1. */
  readonly line: number | undefined;
  /** The column in the line, from 1. */
  readonly column: number | undefined;
  /** For a schema error, the JSON Pointer of the rejected value. */
  declare readonly pointer?: string;
  #errors: readonly DirobjError[] = [this];

  /** Makes an error whose message is `path:line:column: reason`. */
  constructor(
    code: ErrorCode,
    where: string | SourceLocation,
    reason: string,
    options?: { cause?: unknown; errors?: readonly DirobjError[]; pointer?: string },
  ) {
    const location = typeof where === "string" ? { path: where } : where;
    super(options?.errors?.map((error) => error.message).join("\n") ?? describe(location, reason), options);
    this.code = code;
    this.path = location.path;
    this.line = location.line;
    this.column = location.column;
    const pointer = options?.pointer ?? options?.errors?.[0]?.pointer;
    if (pointer !== undefined) this.pointer = pointer;
    if (options?.errors) this.#errors = options.errors;
  }

  /** Makes `instanceof` work across copies of this package. An install from JSR can hold two copies. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    if (this === DirobjError) return value instanceof Error && BRAND in value;
    return Object.prototype.isPrototypeOf.call(this.prototype, value as object);
  }

  /** Every problem that the call found. The other fields describe the first. */
  get errors(): readonly DirobjError[] {
    return this.#errors;
  }
}

Object.defineProperty(DirobjError.prototype, BRAND, { value: true });

/** Throws one error that carries all of `errors`, if there are any. */
export function throwAll(errors: readonly DirobjError[]): void {
  const [first] = errors;
  if (!first) return;
  throw errors.length === 1 ? first : new DirobjError(first.code, first, "", { errors });
}

export function newWarning(code: ErrorCode, where: string | SourceLocation, reason: string): Warning {
  const location = typeof where === "string" ? { path: where } : where;
  return { code, ...location, message: describe(location, reason) };
}

export function printWarning(warning: Warning): void {
  console.warn(`dirobj: ${warning.message}`);
}

const SYSTEM_REASONS: Record<string, string> = {
  EACCES: "permission denied",
  EBUSY: "it is in use, or is a mount point",
  EDQUOT: "the disk quota is used up",
  EEXIST: "it already exists",
  EISDIR: "it is a directory",
  ELOOP: "its links form a cycle",
  EMFILE: "too many files are open",
  ENAMETOOLONG: "the name is too long",
  ENOENT: "no such file or directory",
  ENOSPC: "the disk is full",
  ENOTDIR: "not a directory",
  EPERM: "the operation is not permitted",
  EROFS: "the file system is read-only",
  EXDEV: "it is on another file system",
};

/** The `ENOENT`-style code of a runtime's error. */
export function systemCode(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | undefined)?.code;
  return typeof code === "string" && /^E[A-Z]+$/.test(code) ? code : undefined;
}

export function systemError(code: string): Error {
  return Object.assign(new Error(SYSTEM_REASONS[code] ?? code), { code });
}

/** Restates a runtime's or a reader's error in words that are the same everywhere. */
export function ioError(cause: unknown, action: string, path: string): DirobjError {
  if (cause instanceof DirobjError) return cause;
  const code = systemCode(cause);
  const reason = SYSTEM_REASONS[code ?? ""] ?? (cause instanceof Error ? cause.message : String(cause));
  const kind = code === "ENOENT" ? "NOT_FOUND" : code === "ELOOP" ? "LINK" : "IO";
  return new DirobjError(kind, path, `cannot ${action}: ${reason}`, { cause });
}

export function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError && /stack/i.test(error.message);
}

export function invalidArgument(name: string, expected: string): DirobjError {
  return new DirobjError("INVALID_ARGUMENT", name, `must be ${expected}`);
}

const MOST_NAMED = 3;

/** A list that is short enough for a message. */
export function nameSome(names: readonly string[]): string {
  const more = names.length - MOST_NAMED;
  return names.slice(0, MOST_NAMED).join(", ") + (more > 0 ? ` and ${more} more` : "");
}

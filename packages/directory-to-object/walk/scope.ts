import {
  DirobjError,
  type ErrorCode,
  invalidArgument,
  newWarning,
  printWarning,
  type SourceLocation,
  type Warning,
} from "../errors/errors.ts";
import { Budget } from "../errors/limits.ts";
import { isIgnoredName } from "../layout/names.ts";
import { compareNatural } from "../layout/order.ts";
import { compileIgnore, type PathTest } from "../paths/globs.ts";
import type { Source } from "../readers/source.ts";
import { type Gate, newGate } from "../steps/concurrency.ts";
import { type ParseHost, quietHost } from "../syntax/context.ts";
import { resolveEncoding } from "../text/encoding.ts";
import type { ValueLoaderOptions } from "../types/options.ts";
import type { FileSystemReader } from "../types/reader.ts";
import type { Configuration } from "./configuration.ts";
import type { Entry } from "./entry.ts";
import type { Focus } from "./focus.ts";

/** Follows the loads of one directory, so that each can reuse what has not changed. */
export interface Observer {
  /** The tree of the last load, even a failed one. Entries still marked as loaded are not read again. */
  root: Entry | undefined;
  /** Called before a directory is listed, and for each link that is followed. */
  visit(entry: Entry): void;
  /** Called for a file outside the tree that affects the load, or would if it existed. */
  dependOn(path: string): void;
}

/**
 * The key of an internal option: a function that is called before each entry is read, and throws to forbid the read.
 */
export const GUARD: unique symbol = Symbol.for("dirobj guard");

/** How an entry point wants a load done. */
export interface Mode {
  readonly sync: boolean;
  /** Keeps the tree of entries and their texts. */
  readonly trace?: boolean;
  /** Keeps their bytes too. */
  readonly keepBytes?: boolean;
  /** For a layer over another: a file that holds no value is left out, and is not `null`. */
  readonly omitBlank?: boolean;
  readonly observer?: Observer | undefined;
  /** The value of a file, if this very text of it has been parsed before. */
  readonly recall?: ((file: Entry, text: string) => unknown) | undefined;
  /** Whether the reader shows a tree on disk as an edit would leave it. The files above it are then the disk's. */
  readonly isOverDisk?: boolean;
  /** What to read of the root, if not all. */
  readonly focus?: Focus | undefined;
}

function checkChoice(name: string, value: unknown, choices: string[]): void {
  if (value !== undefined && !choices.includes(value as string)) {
    throw invalidArgument(name, `one of ${choices.map((choice) => `"${choice}"`).join(", ")}`);
  }
}

/** The state of one attempt at one load. */
export class Run {
  readonly mode: Mode;
  readonly budget: Budget;
  readonly concurrency: number;
  readonly gate: Gate;
  /** The number of entries below each directory that a link leads to. */
  readonly weights: Map<string, number> = new Map();
  linkedEntries = 0;
  filesFound = 0;
  filesRead = 0;
  /** The files that no loader took. */
  readonly skipped: Entry[] = [];
  /** Whether a `.dirobj.json` was seen. */
  hasSettings = false;
  readonly told: Set<string> = new Set();
  readonly #notices: { path: string; deliver(): void }[] = [];

  constructor(mode: Mode, options: ValueLoaderOptions) {
    checkChoice("bigIntegers", options.bigIntegers, ["number", "bigint", "error"]);
    checkChoice("io", options.io, ["sync", "async"]);
    this.mode = mode;
    this.budget = new Budget(options.limits);
    this.concurrency = options.concurrency ?? 32;
    if (!(this.concurrency >= 1)) throw invalidArgument("concurrency", "1 or more");
    this.gate = newGate(this.concurrency);
  }

  /** Queues a notice until the attempt is known to be final, because an attempt that a store disturbs is repeated. */
  notify(path: string, deliver: () => void): void {
    this.#notices.push({ path, deliver });
  }

  deliverNotices(): void {
    for (const notice of this.#notices.sort((a, b) => compareNatural(a.path, b.path))) notice.deliver();
  }
}

/** The state that applies to a directory and everything below it. */
export interface Setting {
  readonly run: Run;
  readonly options: ValueLoaderOptions;
  readonly reader: FileSystemReader;
  readonly source: Source;
  /** The place that links must stay inside. */
  readonly root: string;
  readonly problems: DirobjError[];
  /** Set if the load uses `withSettings`. */
  readonly configuration?: Configuration | undefined;
  /** Inside a split, where an alias may name an anchor in another file. */
  readonly sharesAnchors?: boolean | undefined;
  /** For `./compat`. Turns off hidden-file rules, `.dirobj`, name decoding, limits, warnings and error wrapping. */
  readonly isLiteral?: boolean | undefined;
}

/** `over` wins, option by option, where it is not `undefined`. */
export function mergeOptions<Options extends object>(under: Options | undefined, over: Options): Options {
  if (!under) return over;
  const given = Reflect.ownKeys(over).map((key) => [key, over[key as keyof Options]]);
  return { ...under, ...Object.fromEntries(given.filter(([, value]) => value !== undefined)) };
}

/** A setting with its options resolved, once and not for each entry. */
export class Scope implements Setting, ParseHost {
  readonly run: Run;
  readonly options: ValueLoaderOptions;
  readonly reader: FileSystemReader;
  readonly source: Source;
  readonly root: string;
  readonly problems: DirobjError[];
  readonly configuration: Configuration | undefined;
  readonly guard: ((entry: Entry) => void) | undefined;
  readonly sharesAnchors: boolean;
  readonly isLiteral: boolean;
  readonly budget: Budget;
  readonly encoding: string | undefined;
  readonly #ignore: PathTest | undefined;

  constructor(setting: Setting) {
    this.run = setting.run;
    this.options = setting.options;
    this.reader = setting.reader;
    this.source = setting.source;
    this.root = setting.root;
    this.problems = setting.problems;
    this.configuration = setting.configuration;
    this.guard = (this.options as { [GUARD]?: Scope["guard"] })[GUARD];
    this.sharesAnchors = setting.sharesAnchors === true;
    this.isLiteral = setting.isLiteral === true;
    this.budget = this.isLiteral ? quietHost().budget : setting.run.budget;
    const encoding = this.options.encoding ?? this.configuration?.encoding;
    this.encoding = encoding === undefined ? undefined : resolveEncoding(encoding);
    this.#ignore = compileIgnore(this.options.ignore);
  }

  with(changes: Partial<Setting>): Scope {
    return new Scope({ ...this, ...changes });
  }

  /** From here down, everything is read through this reader. */
  through(reader: FileSystemReader, mounted: Pick<Setting, "source"> & Partial<Setting>): Scope {
    return this.with({ ...mounted, reader, options: { ...this.options, fileSystemReader: reader } });
  }

  /** What a file that holds no value loads as. */
  get blank(): null | undefined {
    return this.isLiteral ? undefined : null;
  }

  ignores(directory: string, name: string): boolean {
    if (this.isLiteral) return false;
    const { configuration } = this;
    const path = `${directory}/${name}`;
    const isShown = this.options.includeHidden || (name[0] === "." && configuration?.reveals(path));
    return isIgnoredName(name, isShown) || this.#ignore?.(path) || configuration?.ignores(path) || false;
  }

  warn(code: ErrorCode, where: SourceLocation, reason: string): void {
    const warning: Warning = newWarning(code, where, reason);
    this.run.notify(warning.path, () => (this.options.onWarning ?? printWarning)(warning));
  }

  warnOnce(code: ErrorCode, where: SourceLocation, reason: string): void {
    if (this.run.told.size < this.run.told.add(reason).size) this.warn(code, where, reason);
  }

  /** Records an entry's error, so that the load can continue and find other errors. Fatal errors are rethrown. */
  report(error: unknown): void {
    this.options.signal?.throwIfAborted();
    if (!(error instanceof DirobjError) || ["LIMIT", "ASYNC_ONLY", "INVALID_ARGUMENT"].includes(error.code)) {
      throw error;
    }
    for (const problem of error.errors) this.problems.push(problem);
  }
}

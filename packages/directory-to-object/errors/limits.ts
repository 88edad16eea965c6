import { DirobjError, invalidArgument } from "./errors.ts";

/** Limits on one load. The load fails as soon as it exceeds a limit. `Infinity` turns a limit off. */
export interface Limits {
  /** Levels of nested directories, and of nested values inside one file. Default 1,000. */
  readonly depth?: number | undefined;
  /** Directory entries, plus the values that YAML aliases repeat. Default 1,000,000. */
  readonly entries?: number | undefined;
  /** Bytes in one file. Default 256 MiB. */
  readonly fileBytes?: number | undefined;
  /** Bytes in all files. Default 1 GiB. */
  readonly totalBytes?: number | undefined;
}

export type LimitName = keyof Limits;

export const DEFAULT_LIMITS: Readonly<Record<LimitName, number>> = {
  depth: 1000,
  entries: 1_000_000,
  fileBytes: 256 * 2 ** 20,
  totalBytes: 2 ** 30,
};

const UNITS: Record<LimitName, string> = {
  depth: "levels of nesting",
  entries: "entries",
  fileBytes: "bytes in one file",
  totalBytes: "bytes in all",
};

/** Counts what one call has used of its limits. */
export class Budget {
  readonly limits: Record<LimitName, number> = { ...DEFAULT_LIMITS };
  #entries = 0;
  #bytes = 0;

  constructor(limits: Limits = {}) {
    for (const [name, value] of Object.entries(limits)) {
      if (!Object.hasOwn(UNITS, name)) {
        throw invalidArgument(`limits.${name}`, `one of ${Object.keys(UNITS).join(", ")}`);
      }
      if (value === undefined) continue;
      if (typeof value !== "number" || !(value >= 0)) throw invalidArgument(`limits.${name}`, "a number, 0 or more");
      this.limits[name as LimitName] = value;
    }
  }

  exceeded(name: LimitName, path: string, cause = ""): DirobjError {
    const reason = `${cause}more than ${this.limits[name]} ${UNITS[name]}; raise "limits.${name}" to allow it`;
    return new DirobjError("LIMIT", path, reason);
  }

  get entriesLeft(): number {
    return this.limits.entries - this.#entries;
  }

  /** The size of the largest file that still fits. */
  get bytesLeft(): number {
    return Math.min(this.limits.fileBytes, this.limits.totalBytes - this.#bytes);
  }

  checkDepth(depth: number, path: string): void {
    if (depth > this.limits.depth) throw this.exceeded("depth", path);
  }

  spendEntries(count: number, path: string, cause?: string): void {
    if ((this.#entries += count) > this.limits.entries) throw this.exceeded("entries", path, cause);
  }

  spendBytes(count: number, path: string, cause?: string): void {
    if (count > this.limits.fileBytes) throw this.exceeded("fileBytes", path, cause);
    if ((this.#bytes += count) > this.limits.totalBytes) throw this.exceeded("totalBytes", path, cause);
  }
}

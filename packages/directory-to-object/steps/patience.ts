import { DirobjError, invalidArgument } from "../errors/errors.ts";
import type { WaitOptions } from "../types/options.ts";

const DEFAULT_WAIT_MS = 30_000;
const SILENT_MS = 1000;
/** The total wait is at most this many times `waitMs`, even if new writers keep getting in first. */
const MOST_TURNS = 20;

/** Enforces `waitMs` on one wait, and calls `onWait` once the wait is long enough to notice. */
export class Patience {
  readonly #path: string;
  readonly #options: WaitOptions;
  readonly #limit: number;
  #started: number | undefined;
  #turn: { id: unknown; since: number; wasTold: boolean } | undefined;

  constructor(path: string, options: WaitOptions) {
    this.#path = path;
    this.#options = options;
    this.#limit = options.waitMs ?? DEFAULT_WAIT_MS;
    if (!(this.#limit >= 0)) throw invalidArgument("waitMs", "0 or more");
  }

  /** Call this before each pause. The time limit restarts when `turn` changes. */
  waitFor(what: string, turn: unknown = what): void {
    this.#options.signal?.throwIfAborted();
    const now = performance.now();
    const started = this.#started ??= now;
    if (!this.#turn || this.#turn.id !== turn) this.#turn = { id: turn, since: now, wasTold: false };
    const waited = now - this.#turn.since;
    if (waited >= this.#limit || now - started >= this.#limit * MOST_TURNS) {
      const reason = `waited ${Math.round((now - started) / 1000)} s for ${what}; try again, or raise "waitMs"`;
      throw new DirobjError("BUSY", this.#path, reason);
    }
    if (waited < SILENT_MS || this.#turn.wasTold) return;
    this.#turn.wasTold = true;
    this.#options.onWait?.(`${this.#path || "."}: waiting for ${what}`);
  }
}

import { ownerOf, workDirectory } from "@dirobj/directory-to-object/internal";

/**
 * The most that the time between two checks counts for. A longer gap means that this process was paused, and the other
 * store may have been paused too.
 */
const LONGEST_PAUSE_MS = 100;

/**
 * Decides whether other stores are dead. The time since a heartbeat is measured on this process's clock, so the clocks
 * of two machines need not agree.
 */
export class Vigil {
  readonly #seen = new Map<string, { lastBeat: number; at: number; silentMs: number }>();

  isDead(directory: string, worker: string): boolean {
    const { state, lastBeat, leaseMs } = ownerOf(directory, worker);
    if (state !== "unknown") return state === "gone";
    const key = workDirectory(directory, worker);
    const [earlier, at] = [this.#seen.get(key), performance.now()];
    const silentMs = earlier?.lastBeat === lastBeat
      ? earlier.silentMs + Math.min(at - earlier.at, LONGEST_PAUSE_MS)
      : 0;
    this.#seen.set(key, { lastBeat, at, silentMs });
    return silentMs > leaseMs;
  }
}

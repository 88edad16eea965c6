import { ownerOf, workDirectory } from "@dirobj/directory-to-object/internal";

/** The most that one pause counts for. A longer one was this process's own, and the other may be in it too. */
const LONGEST_PAUSE_MS = 100;

/** Judges other stores. Silence is timed on this process's own clock, so that two machines' clocks may differ. */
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

// V8 ends the process when its heap is full, and nothing can catch that. So work on a large document first estimates
// what it will need. The figures were measured on Node, and docs/limits.md has them.
import { DirobjError } from "../errors/errors.ts";
import { builtin, runtimeName } from "../runtime/runtime.ts";
import type { Format } from "../types/format.ts";

const MB = 2 ** 20;
/** Shorter texts are not checked. */
export const SHORTEST_WEIGHED = MB / 2;

/**
 * For each kind of work: heap bytes per character, and how many times each value costs what the format's
 * `bytesPerValue` gives for `parse`, for `positions` and for `parts`.
 */
const WORK = {
  read: { character: 1.3, parsed: 1, positioned: 0, inParts: 0 },
  locate: { character: 2, parsed: 0, positioned: 0.75, inParts: 0 },
  edit: { character: 3.9, parsed: 0, positioned: 1, inParts: 0 },
  split: { character: 5, parsed: 1.1, positioned: 0, inParts: 1 },
  join: { character: 4, parsed: 1.4, positioned: 0, inParts: 0.5 },
  merge: { character: 11.7, parsed: 0, positioned: 4, inParts: 0 },
};

export type Workload = keyof typeof WORK;

let heap: number | undefined;

function findHeapLimit(): number {
  const whole = builtin("node:v8").getHeapStatistics().heap_size_limit;
  // V8 reserves some of the heap for its young generation, and does not report how much.
  const young = runtimeName === "Deno" ? 96 : parseInt(builtin("node:process").versions.node) < 24 ? 48 : 192;
  return Math.max(whole - young * MB, whole / 4);
}

/** The bytes that long-lived values may take. Bun has no fixed limit, and a browser does not tell. */
export function heapLimit(): number {
  try {
    return heap ??= runtimeName === "Bun" ? Infinity : findHeapLimit();
  } catch {
    return heap = Infinity;
  }
}

export function count(text: string, sign: string): number {
  let found = 0;
  for (let index = text.indexOf(sign); index >= 0; index = text.indexOf(sign, index + 1)) found++;
  return found;
}

const countValues = (text: string): number =>
  Math.max(count(text, "\n"), count(text, ",")) + count(text, "[") + count(text, "{");

/** `need` is the estimate in bytes, if there is one. */
export function tooLargeForHeap(path: string, work: Workload, need?: number): DirobjError {
  const flag = `--max-old-space-size=${Math.ceil((need ?? 3 * heapLimit()) * 1.5 / MB / 256) * 256}`;
  const mend = runtimeName === "Deno" ? `run it with --v8-flags=${flag}` : `set NODE_OPTIONS=${flag}`;
  const needed = need === undefined ? "more" : `about ${Math.round(need / MB)} MB of`;
  const reason = `needs ${needed} memory to ${work === "locate" ? "read" : work}, and ${runtimeName} allows ${
    Math.round(heapLimit() / MB)
  } MB`;
  return new DirobjError("LIMIT", path, `${reason}; ${mend}`);
}

/** Throws if the work on these texts would not fit in the heap. `more` is what else it needs, in bytes. */
export function checkFitsInHeap(
  work: Workload,
  format: Format,
  texts: readonly string[],
  path: string,
  more = 0,
): void {
  const length = texts.reduce((sum, text) => sum + text.length, 0);
  if (length < SHORTEST_WEIGHED) return;
  const { character, parsed, positioned, inParts } = WORK[work];
  const { parse = 40, positions = 120, parts = 0 } = format.bytesPerValue ?? {};
  const perValue = Math.max(
    parse * parsed + positions * positioned,
    parts * inParts,
  );
  // A value takes two characters at least, so most texts need not be looked at.
  if (length * (character * 1.5 + perValue / 2) + more < heapLimit()) return;
  const needOf = (text: string): number =>
    text.length * character * (/[\u0100-\uffff]/.test(text) ? 1.5 : 1) + countValues(text) * perValue;
  const need = texts.reduce((sum, text) => sum + needOf(text), more + 16 * MB);
  if (need > heapLimit()) throw tooLargeForHeap(path, work, need);
}

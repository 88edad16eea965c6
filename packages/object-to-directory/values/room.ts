import { DirobjError } from "@dirobj/directory-to-object";
import { builtin, runtimeName } from "@dirobj/directory-to-object/internal";

/** A text of up to this many characters needs no check. */
export const ALWAYS_FITS: number = 2 ** 25;

/** The longest text that is safe to build. That takes up to three copies, and a full heap kills the process. */
function longestText(): number {
  if (runtimeName === "Bun") return 2 ** 31 - 1;
  try {
    return Math.min(2 ** 29 - 24, builtin("node:v8").getHeapStatistics().heap_size_limit / 3);
  } catch {
    return 2 ** 29 - 24;
  }
}

/** Throws if a text this long would not fit in memory. A value with YAML aliases can be far smaller than its text. */
export function checkRoomFor(characters: number, path: string): void {
  if (characters <= longestText()) return;
  const reason = `would be a text of ${Math.round(characters / 2 ** 20)} MiB, more than this process can hold`;
  throw new DirobjError("LIMIT", path || "/", `${reason}; look for YAML aliases that repeat a large value`);
}

import { DirobjError } from "@dirobj/directory-to-object";
import { builtin, runtimeName } from "@dirobj/directory-to-object/internal";

/** A text of so many characters needs no check. */
export const ALWAYS_FITS: number = 2 ** 25;

/** Making a text takes up to three copies of it, and a full heap ends the process with no error to catch. */
function longestText(): number {
  if (runtimeName === "Bun") return 2 ** 31 - 1;
  try {
    return Math.min(2 ** 29 - 24, builtin("node:v8").getHeapStatistics().heap_size_limit / 3);
  } catch {
    return 2 ** 29 - 24;
  }
}

/** A value that shares its strings, as YAML's aliases do, is far smaller than its text. */
export function checkRoomFor(characters: number, path: string): void {
  if (characters <= longestText()) return;
  const reason = `would be a text of ${Math.round(characters / 2 ** 20)} MiB, more than this process can hold`;
  throw new DirobjError("LIMIT", path || "/", `${reason}; look for YAML aliases that repeat a large value`);
}

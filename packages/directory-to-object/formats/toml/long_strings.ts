// The parser passes all the characters of a string or a comment to one call, which overflows the stack at 120,000.
import { parse } from "smol-toml";

const LONGEST = 30_000;
const OPENING = /#|"""|'''|"|'/g;

function endOf(text: string, opening: string, from: number): number {
  const closing = opening === "#" ? "\n" : opening;
  let at = from;
  for (; at < text.length && !text.startsWith(closing, at); at++) if (text[at] === "\\" && opening[0] === '"') at++;
  if (opening === "#") return at;
  // Up to two more quotes belong to the string.
  return at + closing.length + (closing.length > 1 ? /^(["']?)\1?/.exec(text.slice(at + 3, at + 5))![0].length : 0);
}

/** A text of the same length, with an empty array for each long string, and each long comment cut short. */
export function maskLongStrings(text: string): string {
  let [masked, copied] = ["", 0];
  OPENING.lastIndex = 0;
  for (let found; text.length > LONGEST && (found = OPENING.exec(text));) {
    const end = OPENING.lastIndex = endOf(text, found[0], OPENING.lastIndex);
    if (end - found.index < LONGEST || end > text.length) continue;
    const blanks = " ".repeat(end - found.index - 2);
    masked += text.slice(copied, found.index) + (found[0] === "#" ? `${blanks} #` : `[${blanks}]`);
    copied = end;
  }
  return masked + text.slice(copied);
}

/** `undefined` if it is not valid. */
export function parseLongString(written: string): string | undefined {
  try {
    return parse(`value = ${written}`).value as string;
  } catch {
    return undefined;
  }
}

// Git may convert LF to CRLF at a checkout. A sync does not count that as a change.
import { entriesIn } from "@dirobj/directory-to-object/internal";
import type { Joined } from "../document/join.ts";

export function withoutReturns(bytes: Uint8Array): Uint8Array {
  const kept = new Uint8Array(bytes.length);
  let length = 0;
  for (let at = 0; at < bytes.length; at++) if (bytes[at] !== 13 || bytes[at + 1] !== 10) kept[length++] = bytes[at]!;
  return kept.slice(0, length);
}

export function withReturns(bytes: Uint8Array): Uint8Array {
  const longer = new Uint8Array(bytes.length * 2);
  let length = 0;
  for (const byte of bytes) {
    if (byte === 10) longer[length++] = 13;
    longer[length++] = byte;
  }
  return longer.slice(0, length);
}

/**
 * Whether git has converted the document to CRLF. A split writes its `.dirobj` files with LF, so CRLF there shows it.
 */
export function isConverted({ root, bytes }: Joined, saved: Uint8Array): boolean {
  return saved.includes(13) && !bytes.includes(13) && withoutReturns(saved).length < saved.length &&
    [...entriesIn(root)].some(({ contents }) =>
      [...contents?.ownFiles?.values() ?? []].some(({ text }) => text!.includes("\r\n"))
    );
}

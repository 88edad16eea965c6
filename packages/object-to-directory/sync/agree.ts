// Whether two versions of a split's document count as the same.
import { DirobjError } from "@dirobj/directory-to-object";
import { decode, sameBytes, sameValue, toLineFeeds } from "@dirobj/directory-to-object/internal";
import type { Split } from "../document/join.ts";
import { patchDraft, readDraft } from "../merge/drafts.ts";
import { BASE } from "../merge/sides.ts";
import { volatileTest, withoutVolatile } from "../values/volatile.ts";

export type Agree = (a: Uint8Array, b: Uint8Array) => boolean;

/** Two versions agree if their bytes do, or their texts once the volatile members are taken out of both. */
export function agreementUnder(
  { dialect: { format }, encoding, settings }: Split,
  volatile = settings.volatile,
): Agree {
  if (!volatile?.length) return sameBytes;
  const isVolatile = volatileTest(volatile);
  function read(bytes: Uint8Array): { value: unknown; text(): string } {
    const saved = decode(bytes, "", encoding);
    const draft = readDraft(format, toLineFeeds(saved.text));
    const value = withoutVolatile(draft.value, isVolatile);
    // A first byte above 127 is taken for a BOM.
    const surface = `${saved.encoding} ${bytes[0]! > 127} ${saved.text.includes("\r")}\n`;
    return { value, text: () => surface + patchDraft(draft, value, BASE) };
  }
  return (a, b) => {
    if (sameBytes(a, b)) return true;
    try {
      const [first, second] = [read(a), read(b)];
      return sameValue(first.value, second.value) && first.text() === second.text();
    } catch (error) {
      if (error instanceof DirobjError) return false;
      throw error;
    }
  };
}

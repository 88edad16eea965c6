import { Normalizer } from "./normalize.ts";

/** JSON text, with the digits of bigints and the sign of -0. */
export function stringifyJson(value: unknown, origin: { readonly path: string }, indent: string): string {
  const normalizer = new Normalizer(origin, { format: "JSON" });
  const plain = normalizer.normalize(value);
  if (!normalizer.sawExactNumber) return JSON.stringify(plain, undefined, indent);
  const marker = `${Math.random().toString(36)}${Math.random().toString(36)}:`.replaceAll(".", "");
  // The holder's own member, as `member` has been through any `toJSON` that a program gave BigInt.
  function mark(this: Record<string, unknown>, key: string, member: unknown): unknown {
    if (typeof this[key] === "bigint") return `${marker}${this[key]}`;
    return Object.is(member, -0) ? `${marker}-0` : member;
  }
  return JSON.stringify(plain, mark, indent).replace(new RegExp(`"${marker}(-?\\d+)"`, "g"), "$1");
}

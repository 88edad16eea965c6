import { visible } from "./terminal.ts";

const LONGEST = 100;

/** A value on one short line. */
export function preview(value: unknown): string {
  const text = spell(value, 0);
  return visible(text.length > LONGEST ? `${text.slice(0, LONGEST - 1)}…` : text);
}

/** Stops once the text is longer than a preview, so that a large value costs little. */
function spell(value: unknown, levels: number): string {
  if (value instanceof Uint8Array) return `<${value.length} bytes>`;
  if (typeof value !== "object" || value === null) {
    return typeof value === "string" ? JSON.stringify(value) : String(value);
  }
  let text = "";
  for (const [key, member] of Object.entries(value)) {
    if (text.length > LONGEST || levels > LONGEST) break;
    text += `${text && ", "}${Array.isArray(value) ? "" : `${JSON.stringify(key)}: `}${spell(member, levels + 1)}`;
  }
  return Array.isArray(value) ? `[${text}]` : `{${text}}`;
}

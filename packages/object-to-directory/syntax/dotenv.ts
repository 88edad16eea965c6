import { dotenvLoader } from "@dirobj/directory-to-object/dotenv";
import { formatOf, type PlainObject } from "@dirobj/directory-to-object/internal";
import { describeType, isRecord } from "../handlers/normalize.ts";
import type { Emitter } from "./emitter.ts";

/** dotenv has no escape for a quote, so the choice of quotes has to do. */
export function writeValue(value: string): string {
  if (/^[\w./:@,+=%-]*$/.test(value)) return value;
  // A backslash would hide the closing quote.
  if (/^(?![\s"'`])[^#\r\n]*\\$/.test(value)) return value;
  if (!/['\r]/.test(value)) return `'${value}'`;
  return /"|\\[nr]/.test(value) ? `\`${value}\`` : `"${value.replaceAll("\r", "\\r")}"`;
}

export const dotenvEmitter: Emitter = {
  format: formatOf(dotenvLoader()),
  takes: isRecord,
  check(variables: PlainObject, refuse) {
    for (const [name, value] of Object.entries(variables)) {
      if (!/^[\w.-]+$/.test(name)) throw refuse([name], 'a dotenv name holds only letters, digits, "_", "." and "-"');
      if (typeof value !== "string") throw refuse([name], `dotenv holds only strings, not ${describeType(value)}`);
      if (/["'`]/.test(value) && writeValue(value).startsWith("`") && /[`\r]/.test(value)) {
        throw refuse([name], "dotenv has no way to quote this string; store it as JSON");
      }
    }
  },
  write: (variables: Record<string, string>) =>
    Object.entries(variables).map(([name, value]) => `${name}=${writeValue(value)}\n`).join(""),
};

import { jsonFormat } from "@dirobj/directory-to-object/internal";
import { stringifyJson } from "../handlers/json.ts";
import type { Emitter } from "./emitter.ts";

/** For plain data, in any dialect: NaN and the infinities are spelled as in JSON5. */
export function writeJson(value: unknown, indent: string): string {
  return stringifyJson(value, { path: "" }, indent, true);
}

export const jsonEmitter: Emitter = { format: jsonFormat, write: (value) => `${writeJson(value, "  ")}\n` };

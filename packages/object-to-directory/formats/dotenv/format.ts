import { dotenvFormat as reading } from "@dirobj/directory-to-object/dotenv";
import type { WritableFormat } from "@dirobj/directory-to-object/interfaces";
import type { PlainObject } from "@dirobj/directory-to-object/internal";
import { newClipping } from "../../syntax/clipping.ts";
import { describeType, isRecord } from "../../values/normalize.ts";
import { patchDotenv } from "./patch.ts";
import { writeValue } from "./write.ts";

/** Reads and writes dotenv files, with lines of `NAME=value`. The value is an object of strings. */
export const dotenvFormat: WritableFormat = {
  ...reading,
  ...newClipping(undefined, (keys) => keys.length === 1),
  patch: patchDotenv,
  takes: isRecord,
  check(variables: PlainObject, refuse) {
    for (const [name, value] of Object.entries(variables)) {
      if (!/^[\w.-]+$/.test(name)) throw refuse([name], 'a dotenv name holds only letters, digits, "_", "." and "-"');
      if (typeof value !== "string") {
        throw refuse([name], `dotenv holds only strings, not ${describeType(value)}; write String(value)`);
      }
      if (/["'`]/.test(value) && writeValue(value).startsWith("`") && /[`\r]/.test(value)) {
        throw refuse([name], "dotenv has no way to quote this string; store it as JSON");
      }
    }
  },
  write: (variables: Record<string, string>) =>
    Object.entries(variables).map(([name, value]) => `${name}=${writeValue(value)}\n`).join(""),
};

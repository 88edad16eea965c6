import type { WritableFormat } from "@dirobj/directory-to-object/interfaces";
import { jsonFormat as reading } from "@dirobj/directory-to-object/json";
import { cutBracketed, pasteBracketed } from "../../syntax/clipping.ts";
import { patchJson } from "./patch.ts";
import { writeJson } from "./stringify.ts";

/** What JSON and its dialects share. */
export const jsonWriting: Pick<WritableFormat, "write" | "patch" | "cut" | "paste"> = {
  write: (value, _like, { indent = 2 } = {}) => `${writeJson(value, indent === "\t" ? indent : " ".repeat(indent))}\n`,
  patch: patchJson,
  cut: cutBracketed,
  paste: pasteBracketed,
};

/** Strict JSON, as an editor would save it. */
export const jsonFormat: WritableFormat = { ...reading, ...jsonWriting, isExact: true };

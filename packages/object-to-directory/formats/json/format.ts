import type { WritableFormat } from "@dirobj/directory-to-object/interfaces";
import { jsonFormat as reading } from "@dirobj/directory-to-object/json";
import { cutBracketed, pasteBracketed } from "../../syntax/clipping.ts";
import { patchJson } from "./patch.ts";
import { writeJsonFile } from "./stringify.ts";

/** What JSON and its dialects share. */
export const jsonWriting: Pick<WritableFormat, "write" | "patch" | "cut" | "paste"> = {
  write: writeJsonFile,
  patch: patchJson,
  cut: cutBracketed,
  paste: pasteBracketed,
};

/** Strict JSON, as an editor would save it. */
export const jsonFormat: WritableFormat = { ...reading, ...jsonWriting, isExact: true };

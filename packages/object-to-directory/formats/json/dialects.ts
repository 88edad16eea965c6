import type { WritableFormat } from "@dirobj/directory-to-object/interfaces";
import { json5Format as json5Reading } from "@dirobj/directory-to-object/json5";
import { jsoncFormat as jsoncReading } from "@dirobj/directory-to-object/jsonc";
import { jsonWriting } from "./format.ts";

/** JSON with comments and trailing commas. */
export const jsoncFormat: WritableFormat = { ...jsoncReading, ...jsonWriting };

/** JSON5. */
export const json5Format: WritableFormat = { ...json5Reading, ...jsonWriting, nonFinite: true };

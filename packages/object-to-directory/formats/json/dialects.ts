import type { WritableFormat } from "@dirobj/directory-to-object/interfaces";
import { json5Format as json5Reading } from "@dirobj/directory-to-object/json5";
import { jsoncFormat as jsoncReading } from "@dirobj/directory-to-object/jsonc";
import { jsonWriting } from "./format.ts";

/** Reads and writes JSONC, which is JSON with comments and trailing commas. */
export const jsoncFormat: WritableFormat = { ...jsoncReading, ...jsonWriting };

/** Reads and writes JSON5. Unlike JSON, it can hold `NaN` and `Infinity`. */
export const json5Format: WritableFormat = { ...json5Reading, ...jsonWriting, nonFinite: true };

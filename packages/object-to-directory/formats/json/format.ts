import type { WritableFormat } from "@dirobj/directory-to-object/interfaces";
import { jsonFormat as reading } from "@dirobj/directory-to-object/json";
import { jsonOutlineFormat } from "@dirobj/directory-to-object/internal";
import { newClipping } from "../../syntax/clipping.ts";
import { withParts } from "../../syntax/parts.ts";
import { jsonParts } from "./parts.ts";
import { patchJson } from "./patch.ts";
import { writeJsonFile } from "./stringify.ts";

/** What JSON and its dialects share. */
export const jsonWriting: Required<Pick<WritableFormat, "write" | "members" | "patch" | "cut" | "paste">> = {
  write: writeJsonFile,
  patch: patchJson,
  members: withParts(jsonParts),
  ...newClipping(),
};

/** Reads and writes strict JSON. By default a new file is indented by two spaces, and ends in a line feed. */
export const jsonFormat: WritableFormat = {
  ...reading,
  ...jsonWriting,
  members: withParts({ ...jsonParts, outline: jsonOutlineFormat, isSpaceInert: true }),
  isExact: true,
};

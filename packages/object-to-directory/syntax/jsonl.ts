import { formatOf } from "@dirobj/directory-to-object/internal";
import { jsonlLoader } from "@dirobj/directory-to-object/jsonl";
import type { Emitter } from "./emitter.ts";
import { writeJson } from "./json.ts";

export const jsonlEmitter: Emitter = {
  format: formatOf(jsonlLoader()),
  takes: Array.isArray,
  write: (items: unknown[]) => items.map((item) => `${writeJson(item, "")}\n`).join(""),
};

import { FormatNames, jsonFormat } from "@dirobj/directory-to-object/internal";
import { writeJson } from "./json/stringify.ts";

/** JSON is here without its patcher, which the main entry point does not need. */
export const formatNames: FormatNames = new FormatNames("object-to-directory", {
  ...jsonFormat,
  write: (value, _like, { indent = 2 } = {}) => `${writeJson(value, indent === "\t" ? indent : " ".repeat(indent))}\n`,
  isExact: true,
});

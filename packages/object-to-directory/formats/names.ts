import { FormatNames, jsonFormat } from "@dirobj/directory-to-object/internal";
import { writeJsonFile } from "./json/stringify.ts";

/** JSON is here without its patcher, which the main entry point does not need. */
export const formatNames: FormatNames = new FormatNames("object-to-directory", {
  ...jsonFormat,
  write: writeJsonFile,
  isExact: true,
});

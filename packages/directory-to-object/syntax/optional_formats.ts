import { csvFormat, tsvFormat } from "./csv.ts";
import { dotenvFormat } from "./dotenv.ts";
import type { Format } from "./format.ts";
import { json5Format, jsoncFormat } from "./json_dialects.ts";
import { jsonlFormat } from "./jsonl.ts";
import { tomlFormat } from "./toml.ts";
import { yamlFormat } from "./yaml.ts";

/** The formats that the main entry point leaves out. */
export const optionalFormats: readonly Format[] = [
  yamlFormat,
  tomlFormat,
  jsoncFormat,
  json5Format,
  jsonlFormat,
  csvFormat,
  tsvFormat,
  dotenvFormat,
];

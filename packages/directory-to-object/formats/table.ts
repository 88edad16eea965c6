import type { Format } from "../types/format.ts";
import { csvFormat, tsvFormat } from "./csv/format.ts";
import { dotenvFormat } from "./dotenv/format.ts";
import { iniFormat } from "./ini/format.ts";
import { json5Format, jsoncFormat } from "./json/dialects.ts";
import { jsonFormat } from "./json/format.ts";
import { jsonlFormat } from "./jsonl/format.ts";
import { markdownFormat } from "./markdown/format.ts";
import { propertiesFormat } from "./properties/format.ts";
import { tomlFormat } from "./toml/format.ts";
import { yamlFormat } from "./yaml/format.ts";

/** Every format that this package reads. Later releases may add more. */
export const builtInFormats: readonly Format[] = Object.freeze([
  jsonFormat,
  yamlFormat,
  tomlFormat,
  jsoncFormat,
  json5Format,
  jsonlFormat,
  csvFormat,
  tsvFormat,
  dotenvFormat,
  markdownFormat,
  propertiesFormat,
  iniFormat,
]);

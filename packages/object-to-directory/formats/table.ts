import type { Format, WritableFormat } from "@dirobj/directory-to-object/interfaces";
import { csvFormat, tsvFormat } from "./csv/format.ts";
import { dotenvFormat } from "./dotenv/format.ts";
import { iniFormat, newIniFormat } from "./ini/format.ts";
import { json5Format, jsoncFormat } from "./json/dialects.ts";
import { jsonFormat } from "./json/format.ts";
import { jsonlFormat } from "./jsonl/format.ts";
import { markdownFormat } from "./markdown/format.ts";
import { propertiesFormat } from "./properties/format.ts";
import { tomlFormat } from "./toml/format.ts";
import { yamlFormat, yamlStreamFormat } from "./yaml/format.ts";

/** Every format that this package writes. Later releases may add more. */
export const builtInFormats: readonly WritableFormat[] = Object.freeze([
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

const iniListsFormat = newIniFormat({ lists: true });

/** The format with its writing half. One that has none gets that of the built-in format of its name, if there is one. */
export function withWriting(format: Format): WritableFormat | undefined {
  if (format.write) return format as WritableFormat;
  const builtIn = [...builtInFormats, yamlStreamFormat, iniListsFormat].find(({ name }) => name === format.name);
  return builtIn && { ...builtIn, ...format };
}

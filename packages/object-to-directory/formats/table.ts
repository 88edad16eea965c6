import type { Format, WritableFormat } from "@dirobj/directory-to-object/interfaces";
import { withMemberHooks } from "../syntax/records.ts";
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

const completed = new WeakMap<Format, WritableFormat>();

/** The format with its writing half. A copy of a built-in reader gets that format's, and `members` gives the hooks. */
export function withWriting(format: Format): WritableFormat | undefined {
  if (format.write) {
    // Formats that share their hooks share their clippings, so the hooks are made once.
    if (!completed.has(format)) completed.set(format, withMemberHooks(format as WritableFormat));
    return completed.get(format);
  }
  const builtIn = [...builtInFormats, yamlStreamFormat, iniListsFormat].find(({ name, parse }) =>
    name === format.name || parse === format.parse
  );
  return builtIn && { ...builtIn, ...format };
}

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

/**
 * Makes a format writable. A built-in reader gets the matching writer. A custom format with `write` and `members` gets
 * `patch`, `cut` and `paste`. Returns `undefined` if there is no writer.
 */
export function withWriting(format: Format): WritableFormat | undefined {
  if (format.write) {
    // Cached, because a clipping can be pasted only into a format that has the same `paste` function.
    if (!completed.has(format)) completed.set(format, withMemberHooks(format as WritableFormat));
    return completed.get(format);
  }
  const builtIn = [...builtInFormats, yamlStreamFormat, iniListsFormat].find(({ name, parse }) =>
    name === format.name || parse === format.parse
  );
  return builtIn && { ...builtIn, ...format };
}

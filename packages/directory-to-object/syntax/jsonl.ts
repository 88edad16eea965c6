import type { Format } from "./format.ts";
import { parseJson } from "./json.ts";

export const jsonlFormat: Format = {
  name: "JSON Lines",
  extensions: [".jsonl", ".ndjson"],
  parse(text, context) {
    const values: unknown[] = [];
    for (const line of text.split("\n")) {
      if (/[^ \t\r]/.test(line)) values.push(parseJson(line, context));
      context.shift += line.length + 1;
    }
    return values;
  },
};

import { recordsNode, scalarNode } from "../../syntax/tree.ts";
import type { Format } from "../../types/format.ts";
import { jsonSpelling, parseJson } from "../json/format.ts";

/** JSON Lines. */
export const jsonlFormat: Format = {
  name: "JSON Lines",
  extensions: [".jsonl", ".ndjson"],
  spelling: jsonSpelling,
  parse(text, context) {
    if (/^\s*[[{][ \t]*\n/.test(text)) {
      throw context.error(
        text.search(/\S/),
        "this is JSON over several lines, and JSON Lines has one value a line; name it .json",
      );
    }
    const values: unknown[] = [];
    let offset = 0;
    for (const line of text.split("\n")) {
      if (/[^ \t\r]/.test(line)) values.push(parseJson(line, context.from(offset)));
      offset += line.length + 1;
    }
    return values;
  },
  records(text) {
    const lines = [...text.matchAll(/[^\n]+/g)].filter(([line]) => /[^ \t\r]/.test(line));
    return recordsNode(
      "array",
      lines.map(({ 0: line, index: start }, at) => ({
        key: String(at),
        start,
        node: scalarNode(undefined, start, start + line.length),
      })),
    );
  },
};

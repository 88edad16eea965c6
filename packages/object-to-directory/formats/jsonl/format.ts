import type { Document, EditedDocument, WritableFormat } from "@dirobj/directory-to-object/interfaces";
import { jsonFormat, openDocument } from "@dirobj/directory-to-object/internal";
import { jsonlFormat as reading } from "@dirobj/directory-to-object/jsonl";
import { spliceRecords } from "../../syntax/records.ts";
import { shifted } from "../../syntax/splice.ts";
import { jsonWriting } from "../json/format.ts";
import { patchJson, writeOnOneLine } from "../json/patch.ts";
import { writeJson } from "../json/stringify.ts";

/** A changed line is patched as JSON. A new line copies the spacing of the first line. */
function patch(document: EditedDocument, before: unknown, after: unknown): string {
  const { text } = document;
  const isSpaced = /^[^\n]*": /.test(text.trimStart());
  return spliceRecords(document, before, after, ({ old, before, value }) => {
    if (!old) return writeOnOneLine(value, isSpaced);
    const line = { ...document, ...openDocument(jsonFormat, text.slice(old.node.start, old.node.end)) };
    return patchJson(line, before, value, true);
  });
}

/** A line as a document of its own, and where it starts. */
function lineAt({ text, positions }: Document, index: string | undefined): [Document, number] | [] {
  const node = positions(text)!.members[Number(index)]?.node;
  return node ? [openDocument(jsonFormat, text.slice(node.start, node.end)), node.start] : [];
}

/** Reads and writes JSON Lines. The value is an array, with one item on each line. */
export const jsonlFormat: WritableFormat = {
  ...reading,
  takes: Array.isArray,
  write: (items: unknown[]) => items.map((item) => `${writeJson(item, "")}\n`).join(""),
  patch,
  cut(document, [index, ...keys]) {
    const [line] = lineAt(document, index);
    return line && jsonWriting.cut(line, keys, false);
  },
  paste(document, [index, ...keys], clipping) {
    const [line, start = 0] = lineAt(document, index);
    return line && shifted(jsonWriting.paste(line, keys, clipping), start);
  },
};

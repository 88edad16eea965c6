import type {
  Clipping,
  Document,
  EditedDocument,
  Format,
  WritableFormat,
} from "@dirobj/directory-to-object/interfaces";
import {
  findFrontMatter,
  getOwn,
  hasLoneSurrogate,
  type MarkdownNode,
  openDocument,
  type PlainObject,
  sameValue,
  stripBom,
  toLineFeeds,
  toPointer,
} from "@dirobj/directory-to-object/internal";
import { type MarkdownOptions, newMarkdownFormat as newReading } from "@dirobj/directory-to-object/markdown";
import { withFinalNewline } from "../../syntax/lines.ts";
import { shifted } from "../../syntax/splice.ts";
import { writeText } from "../../syntax/write.ts";
import { isRecord } from "../../values/normalize.ts";
import { jsonFormat } from "../json/format.ts";
import { tomlFormat } from "../toml/format.ts";
import { yamlFormat } from "../yaml/format.ts";

const LANGUAGES = { yaml: yamlFormat, toml: tomlFormat, json: jsonFormat };

type FrontClipping = Clipping & { readonly language?: string };

function without(object: unknown, key: string): PlainObject {
  return Object.fromEntries(Object.entries(object ?? {}).filter(([name]) => name !== key));
}

const rootOf = ({ text, positions }: Document): MarkdownNode => positions(text) as MarkdownNode;

const frontDocuments = new WeakMap<MarkdownNode, Document>();

/** The front matter as a document of its own. It is parsed through the whole document, which has the load's options. */
function frontOf(document: Document): Document {
  const root = rootOf(document);
  const { start, end, bodyStart, format } = root.front!;
  const { text } = document;
  if (!frontDocuments.has(root)) {
    frontDocuments.set(root, {
      ...openDocument(format, text.slice(start, end)),
      parse: (inner) =>
        without(document.parse(text.slice(0, start) + inner + text.slice(end, bodyStart)), root.members.at(-1)!.key),
    });
  }
  return frontDocuments.get(root)!;
}

function writeFront(keys: PlainObject, body: string, like?: Document): string {
  // A body that looks like front matter needs empty front matter before it.
  if (Object.keys(keys).length === 0) return findFrontMatter(body) ? "---\n---\n" : "";
  const isToml = like !== undefined && rootOf(like).front?.language === "toml";
  const fence = isToml ? "+++\n" : "---\n";
  // The closing fence ends a YAML document as well.
  return fence + writeText(isToml ? tomlFormat : yamlFormat, keys, "").replace(/(?<=\n)\.\.\.\n$/, "") + fence;
}

function patchFront(
  document: EditedDocument,
  [before, wholeBefore]: [PlainObject, unknown],
  [after, wholeAfter]: [PlainObject, unknown],
): string | undefined {
  const { language, isBare } = rootOf(document).front!;
  const front = frontOf(document);
  const format = LANGUAGES[language];
  // An unfenced `{}` would be read as part of the body.
  if (Object.keys(after).length === 0 && isBare) return undefined;
  if (front.text.trim() === "") return format.write(after);
  format.check?.(after, (keys, reason) => document.refuse(`${toPointer(keys)}: ${reason}`));
  const inWhole = <Value>(value: Value): Value =>
    (value === after ? wholeAfter : value === before ? wholeBefore : value) as Value;
  const patched = format.patch!(
    {
      ...document,
      ...front,
      renamedKeys: (object) => document.renamedKeys(inWhole(object)),
      hasMoved: (container, key) => document.hasMoved?.(inWhole(container), key) === true,
      wroteAnew: (container) => document.wroteAnew(inWhole(container)),
    },
    before,
    after,
  );
  if (isBare || patched === undefined) return patched;
  if (language !== "yaml") return withFinalNewline(patched);
  const inner = patched.replace(/(?<=\n)\.\.\.\n$|(?<=^|\n)\{\}\n/, "");
  // Front matter with only comments and a blank line beside a fence would be read as a Markdown heading on a slide.
  return withFinalNewline(Object.keys(after).length === 0 ? inner.trim() : inner);
}

/** A change to the front matter leaves the body's bytes alone, and the other way round. */
function patch(document: EditedDocument, before: unknown, after: unknown): string | undefined {
  const { text } = document;
  const { front, members } = rootOf(document);
  const bodyKey = members.at(-1)!.key;
  const [old, keys, body] = [without(before, bodyKey), without(after, bodyKey), getOwn(after, bodyKey) as string];
  if (!front) return (Object.keys(keys).length === 0 && body === text ? "" : writeFront(keys, body)) + body;
  const inner = sameValue(old, keys)
    ? text.slice(front.start, front.end)
    : patchFront(document, [old, before], [keys, after]);
  const head = inner === undefined
    ? writeFront(keys, body)
    : text.slice(0, front.start) + inner + text.slice(front.end, front.bodyStart);
  return (body === "" ? head : withFinalNewline(head)) + body;
}

function cut(document: Document, keys: readonly string[], isCopy: boolean): FrontClipping | undefined {
  const language = keys.length > 0 ? rootOf(document).front?.language : undefined;
  const clipping = language && LANGUAGES[language].cut!(frontOf(document), keys, isCopy);
  return clipping && { ...clipping, language: language! };
}

const paste: WritableFormat["paste"] = (document, keys, clipping: FrontClipping) => {
  const { front } = rootOf(document);
  if (!front || front.language !== (clipping.language ?? front.language)) return undefined;
  return shifted(LANGUAGES[front.language].paste!(frontOf(document), keys, clipping), front.start);
};

/** Asks the reader for the body's key, because an edit combines this writer with whichever reader the load used. */
function bodyKeyOf(format: Format): string {
  return Object.keys(openDocument(format, "").parse("") as object)[0]!;
}

/**
 * Makes a format that reads and writes Markdown. The value is an object with the keys of the front matter, and the text
 * under `bodyKey`. When the file is loaded, `bodyKey` is always the last key.
 */
export function newMarkdownFormat(options?: MarkdownOptions): WritableFormat {
  return {
    ...newReading(options),
    nonFinite: true,
    takes: isRecord,
    check(value, refuse) {
      const key = bodyKeyOf(this);
      const body = getOwn(value, key);
      if (typeof body !== "string") {
        throw refuse([key], "Markdown needs a string here, for the text below its front matter");
      }
      if (toLineFeeds(stripBom(body)) !== body || hasLoneSurrogate(body)) {
        throw refuse([key], "Markdown loads with LF line ends, no BOM and whole characters; store this text as JSON");
      }
    },
    write(value: PlainObject, like) {
      const key = bodyKeyOf(this);
      return writeFront(without(value, key), value[key] as string, like) + value[key];
    },
    // `write` has read the front matter back, and only the body's place among the keys may differ.
    isExact: true,
    patch,
    cut,
    paste: paste!,
  };
}

/** Reads and writes Markdown. The value is an object with the keys of the front matter, and the text under `body`. */
export const markdownFormat: WritableFormat = newMarkdownFormat();

// The new content of one file that stays.
import {
  type Content,
  DirobjError,
  type Entry,
  type Format,
  hasExtension,
  hasLoneSurrogate,
  ParseContext,
  parseText,
  sameData,
  type Steps,
  textModeFor,
  textToString,
  toLineFeeds,
  wait,
} from "@dirobj/directory-to-object/internal";
import { renderText } from "../handlers/file_forms.ts";
import { toHandler } from "../handlers/fluent.ts";
import type { Document } from "../patch/patcher.ts";
import type { Rendered } from "../plan/handler.ts";
import type { Slot } from "../plan/slot.ts";
import { emit, prepare } from "../syntax/emitter.ts";
import { encodeLike, withLineEndsOf } from "./encode.ts";
import { writingOf } from "./formats.ts";
import type { EditOptions } from "./options.ts";

export interface Rewritten extends Pick<Rendered, "data" | "notes"> {
  readonly dropsComments?: boolean;
}

function rewriteText(file: Entry, content: Content, slot: Slot, options: EditOptions): Rewritten | undefined {
  const { value } = slot;
  if (typeof value !== "string" || hasLoneSurrogate(value)) return undefined;
  if (options.exactText) return { data: encodeLike(content, value, file.path) };
  if (file.notes?.text !== undefined || textModeFor(value) !== undefined) return renderText(slot);
  const keepsNewline = /[\r\n]$/.test(content.text!) && textToString(`${value}\n`, undefined) === value;
  return { data: encodeLike(content, withLineEndsOf(content.text!, keepsNewline ? `${value}\n` : value), file.path) };
}

function holds(document: Document, text: string, value: unknown): boolean {
  try {
    return sameData(document.parse(text), value);
  } catch {
    return false;
  }
}

function rewriteData(
  file: Entry,
  content: Content,
  format: Format,
  slot: Slot,
  options: EditOptions,
): Rewritten | undefined {
  const old = toLineFeeds(content.text!);
  const { emitter, patcher } = writingOf(format, old);
  if (emitter.takes?.(slot.value) === false) return undefined;
  const value = prepare(emitter, slot.value, slot);
  let mayDropComments = false;
  const document: Document = {
    text: old,
    tree: (text) => format.records?.(text) ?? format.tree!(text, ParseContext.quiet(text)),
    parse: (text) => parseText(format, text, ParseContext.quiet(text, options.bigIntegers)) ?? null,
    mayDropComments: () => void (mayDropComments = true),
  };
  let text = withLineEndsOf(content.text!, patcher(document, file.value ?? null, value));
  if (!holds(document, toLineFeeds(text), value)) {
    if (!format.records) {
      throw new DirobjError("PATCH", file.path, "cannot be changed in place to hold the new value; change it by hand");
    }
    // A table whose columns change is written whole.
    text = withLineEndsOf(content.text!, emit(emitter, value, slot.path));
    mayDropComments = true;
  }
  return {
    data: encodeLike(content, text, file.path),
    dropsComments: mayDropComments && format.hasComments?.(old) === true,
  };
}

function* rewriteCustom(file: Entry, slot: Slot, { layout }: EditOptions): Steps<Rewritten> {
  const handler = layout?.file && toHandler(layout.file);
  const form = handler?.accepts(slot) ? handler.form(slot) : undefined;
  if (form?.kind === "file" && file.content && hasExtension(file.name, form.extension)) {
    return yield* wait(form.render(slot));
  }
  const reason = `was read by the loader "${file.loader?.name}"; give "layout.file" a handler that writes such files`;
  throw new DirobjError("UNSUPPORTED", file.path, reason);
}

/** `undefined` if no file of this kind can be such a value, as a text file cannot be a number. */
export function* rewriteFile(file: Entry, slot: Slot, options: EditOptions): Steps<Rewritten | undefined> {
  const { content } = file;
  if (!content?.format) return yield* rewriteCustom(file, slot, options);
  if (slot.value instanceof Uint8Array) {
    return content.format === "bytes" ? { data: slot.value, notes: { bytes: file.notes?.bytes } } : undefined;
  }
  if (content.format === "bytes") return undefined;
  return content.format === "text"
    ? rewriteText(file, content, slot, options)
    : rewriteData(file, content, content.format, slot, options);
}

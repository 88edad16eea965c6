// Computes the new content of an existing file.
import { DirobjError } from "@dirobj/directory-to-object";
import type { EditedDocument, WritableFormat } from "@dirobj/directory-to-object/interfaces";
import {
  checkFitsInHeap,
  diffValues,
  type Entry,
  getOwn,
  hasExtension,
  hasLoneSurrogate,
  isContainer,
  isPlainObject,
  parsePointer,
  sameData,
  type Steps,
  textModeFor,
  textToString,
  toLineFeeds,
  wait,
} from "@dirobj/directory-to-object/internal";
import { fileOfLines, isCode } from "../document/extract.ts";
import { withWriting } from "../formats/table.ts";
import { renderText } from "../handlers/file_outputs.ts";
import { toHandler } from "../handlers/fluent.ts";
import type { Rendered } from "../plan/handler.ts";
import type { Placement } from "../plan/placement.ts";
import { DROPS_COMMENTS, prepare, tryParse, writeText } from "../syntax/write.ts";
import { encodeLike, withLineEndsOf } from "../syntax/encode.ts";
import { fallbackEncoding } from "./entries.ts";
import { type EditContext, FileEdit, NOT_IN_PLACE } from "./file_edit.ts";
import { graft, warnOfLostComments } from "./graft.ts";
import type { EditOptions } from "./options.ts";
import type { Trace } from "./trace.ts";
import { withoutMovedComments } from "./wrapped_root.ts";

type Rewritten = Pick<Rendered, "data" | "notes">;

/** A file's new value, and where that comes from. */
export interface Rewrite {
  readonly file: Entry;
  readonly placement: Placement;
  readonly trace: Trace;
  /** Whether the value is an edit of the file's old value, as opposed to another value moved into its place. */
  readonly isKept: boolean;
  readonly warn: EditedDocument["warn"];
}

function rewriteText({ file, placement, warn }: Rewrite, options: EditOptions): Rewritten | undefined {
  const [{ value }, content] = [placement, file.content!];
  const lines = file.notes?.lines && isCode(value) && Array.isArray(value) && fileOfLines(value, file.notes.lines);
  if (lines) return { data: lines.text, notes: lines.notes };
  if (typeof value !== "string" || hasLoneSurrogate(value)) return undefined;
  const encode = (text: string): Uint8Array => encodeLike(content, text, file.path, fallbackEncoding(file, options));
  if (options.exactText) return { data: encode(value) };
  const mode = textModeFor(value);
  const wasExact = file.notes?.text === "exact";
  if (mode === "exact" || wasExact) {
    if (content.encoding !== "utf-8") warn("ENCODING", "becomes UTF-8, as nothing else holds this string exactly");
    return renderText(placement);
  }
  const keepsNewline = !mode && /[\r\n]$/.test(content.text!) && textToString(`${value}\n`, undefined) === value;
  const text = mode === "crlf" ? value : withLineEndsOf(content.text!, keepsNewline ? `${value}\n` : value);
  return { data: encode(text), notes: mode && { text: mode } };
}

/** Whether the edit reordered keys, and the patched text loads them in another order than was asked for. */
function ignoresOrder(loaded: unknown, trace: Trace): boolean {
  return diffValues(trace.value, loaded).some(({ kind, pointer, before: wanted, after: got }) => {
    if (kind !== "reordered") return false;
    const old = trace.at(parsePointer(pointer)).origin?.value;
    const order = (object: unknown): string =>
      JSON.stringify(
        Object.keys(object as object).filter((key) =>
          getOwn(old, key) !== undefined && getOwn(wanted, key) !== undefined
        ),
      );
    return isPlainObject(old) && order(wanted) !== order(old) && order(wanted) !== order(got);
  });
}

function rewriteData(rewrite: Rewrite, format: WritableFormat, context: EditContext): Rewritten | undefined {
  const { file, placement, trace, isKept, warn } = rewrite;
  if (format.takes?.(placement.value) === false) return undefined;
  if (file.anchored?.needsAnchors) {
    throw new DirobjError(
      "PATCH",
      file.path,
      "has an alias whose anchor is in another part; edit it through the split's top directory",
    );
  }
  const content = file.content!;
  checkFitsInHeap("edit", format, [content.text!], file.path);
  const value = prepare(format, placement.value, placement);
  const edit = new FileEdit(format, file.path, context, warn);
  const document = edit.open(toLineFeeds(content.text!));
  const wrapped = format.paste && isContainer(file.value) && context.lineage.wrappedIn(trace, file.value);
  const frame = wrapped ? withoutMovedComments(edit, document, wrapped) : document;
  const patched = format.patch?.(frame, file.value ?? null, value);
  if (patched === undefined && format.hasComments?.(document.text)) warn("COMMENTS", DROPS_COMMENTS);
  const written = patched ?? toLineFeeds(writeText(format, value, placement.path, document));
  const text = withLineEndsOf(content.text!, graft(edit, written, value, trace, isKept));
  const loaded = tryParse(document, toLineFeeds(text));
  if (!sameData(loaded, value)) throw document.refuse(NOT_IN_PLACE);
  if (trace.value === placement.value && ignoresOrder(loaded, trace)) {
    warn("ORDER", `keeps its keys in another order than was asked for, as ${format.name} cannot hold every order`);
  }
  context.proven.set(file, { text, value: loaded });
  return { data: encodeLike(content, text, file.path, fallbackEncoding(file, context.options)) };
}

function* rewriteCustom(file: Entry, placement: Placement, { layout }: EditOptions): Steps<Rewritten> {
  const handler = layout?.file && toHandler(layout.file);
  const output = handler?.accepts(placement) ? handler.output(placement) : undefined;
  if (output?.kind === "file" && file.content && hasExtension(file.name, output.extension)) {
    return yield* wait(output.render(placement));
  }
  const reason = `was read by the loader "${file.loader?.name}"; give "layout.file" a handler that writes such files`;
  throw new DirobjError("UNSUPPORTED", file.path, reason);
}

/** Returns `undefined` if this kind of file cannot hold the value. A text file cannot hold a number, for example. */
export function* rewriteFile(rewrite: Rewrite, context: EditContext): Steps<Rewritten | undefined> {
  const { file, placement } = rewrite;
  const read = file.content?.format;
  const format = typeof read === "object" ? withWriting(read) : read;
  if (!format) return yield* rewriteCustom(file, placement, context.options);
  if (placement.value instanceof Uint8Array) {
    return format === "bytes" ? { data: placement.value, notes: { bytes: file.notes?.bytes } } : undefined;
  }
  if (format === "bytes") return undefined;
  if (format !== "text") return rewriteData(rewrite, format, context);
  const rewritten = rewriteText(rewrite, context.options);
  if (rewritten && !rewrite.isKept) warnOfLostComments(context.sources, rewrite.trace, rewrite.warn);
  return rewritten;
}

// The format of a new file: that of the files around it.
import { DirobjError, type Entry, toLineFeeds } from "@dirobj/directory-to-object/internal";
import { newAutoHandler } from "../handlers/auto.ts";
import { fileForm, renderText } from "../handlers/file_forms.ts";
import { toHandler } from "../handlers/fluent.ts";
import type { FileForm, Handler } from "../plan/handler.ts";
import type { Slot } from "../plan/slot.ts";
import { emitterForm } from "../syntax/emitter.ts";
import type { AutoHandlerOptions } from "../types/builder.ts";
import { entriesIn } from "./entries.ts";
import { writingOf } from "./formats.ts";

/** A form for each kind of file among `entries`: text first, then the most common. */
function formsAmong(entries: Iterable<Entry>, withText: boolean): FileForm[] {
  const kinds = new Map<string, { sample: Entry; count: number }>();
  for (const entry of entries) {
    const format = entry.content?.format;
    if (typeof format !== "object" && !(withText && format === "text")) continue;
    const extension = entry.name.slice(entry.stem.length);
    const kind = kinds.get(extension) ?? kinds.set(extension, { sample: entry, count: 0 }).get(extension)!;
    kind.count += format === "text" ? 2 ** 32 : 1;
  }
  return [...kinds].sort(([, a], [, b]) => b.count - a.count).map(([extension, { sample }]) => {
    const { format, text } = sample.content!;
    return typeof format === "object"
      ? emitterForm(writingOf(format, toLineFeeds(text!)).emitter, extension)
      : fileForm(extension, renderText);
  });
}

/** Those of the directory's own files, then those of the nearest files of data. */
function formsNear(directory: Entry): FileForm[] {
  const siblings = formsAmong(directory.contents!.children, true);
  let nearest: FileForm[] = [];
  for (let around: Entry | undefined = directory; around && nearest.length === 0; around = around.parent) {
    nearest = formsAmong(entriesIn(around), false);
  }
  return [...siblings, ...nearest];
}

function canHold(form: FileForm, slot: Slot): boolean {
  try {
    form.render(slot);
    return true;
  } catch (error) {
    if (error instanceof DirobjError && error.code === "VALUE") return false;
    throw error;
  }
}

/** The handlers for the new keys of `directory`. */
export function handlersIn(directory: Entry, layout: AutoHandlerOptions | undefined): Handler[] {
  const forms = formsNear(directory);
  // Each trial writes and parses the whole value, and a slot is asked about several times.
  const chosen = new Map<Slot, FileForm | undefined>();
  function choose(slot: Slot): FileForm | undefined {
    if (!chosen.has(slot)) chosen.set(slot, forms.find((form) => canHold(form, slot)));
    return chosen.get(slot);
  }
  const likeSiblings: Handler = {
    name: "like its siblings",
    extensions: forms.map((form) => form.extension),
    accepts: (slot) => choose(slot) !== undefined,
    form: (slot) => choose(slot)!,
  };
  if (layout) return [newAutoHandler(layout, layout.file ? toHandler(layout.file) : likeSiblings)];
  return [likeSiblings, newAutoHandler({ depth: 0 }, likeSiblings)];
}

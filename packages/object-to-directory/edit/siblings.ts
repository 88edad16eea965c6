// The format of a new file: that of the files around it.
import { DirobjError } from "@dirobj/directory-to-object";
import { type Entry, openDocument, toLineFeeds } from "@dirobj/directory-to-object/internal";
import { withWriting } from "../formats/table.ts";
import { newAutoHandler } from "../handlers/auto.ts";
import { fileOutput, formatOutput, renderText } from "../handlers/file_outputs.ts";
import { toHandler } from "../handlers/fluent.ts";
import type { FileOutput, Handler } from "../plan/handler.ts";
import type { Placement } from "../plan/placement.ts";
import type { AutoHandlerOptions } from "../types/builder.ts";
import { entriesIn, extensionOf } from "./entries.ts";

/** A form for each kind of file among `entries`: text first, then the most common. */
function outputsAmong(entries: Iterable<Entry>, withText: boolean): FileOutput[] {
  const kinds = new Map<string, { sample: Entry; count: number }>();
  for (const entry of entries) {
    const format = entry.content?.format;
    if (typeof format === "object" ? !withWriting(format) : !(withText && format === "text")) continue;
    const extension = extensionOf(entry);
    // A rule that gives another extension this format may hold only where the file is.
    const own = typeof format === "object" ? format.extensions : [".txt"];
    if (extension === "" || (!withText && !own.includes(extension.toLowerCase()) && entry.loader?.parts.computeStem)) {
      continue;
    }
    const kind = kinds.get(extension) ?? kinds.set(extension, { sample: entry, count: 0 }).get(extension)!;
    kind.count += format === "text" ? 2 ** 32 : 1;
  }
  return [...kinds].sort(([, a], [, b]) => b.count - a.count).map(([extension, { sample }]) => {
    const { format, text } = sample.content!;
    return typeof format === "object"
      ? formatOutput(withWriting(format)!, extension, openDocument(format, toLineFeeds(text!)))
      : fileOutput(extension, renderText);
  });
}

/** Those of the directory's own files, then those of the nearest files of data. */
function outputsNear(directory: Entry): FileOutput[] {
  const siblings = outputsAmong(directory.contents!.children, true);
  let nearest: FileOutput[] = [];
  for (let around: Entry | undefined = directory; around && nearest.length === 0; around = around.parent) {
    nearest = outputsAmong(entriesIn(around), false);
  }
  return [...siblings, ...nearest.filter((far) => !siblings.some(({ extension }) => extension === far.extension))];
}

function canHold(output: FileOutput, placement: Placement): boolean {
  try {
    output.render(placement);
    return true;
  } catch (error) {
    if (error instanceof DirobjError && error.code === "VALUE") return false;
    throw error;
  }
}

/** The handlers for the new keys of `directory`. */
export function handlersIn(directory: Entry, layout: AutoHandlerOptions | undefined): Handler[] {
  const outputs = outputsNear(directory);
  // Each trial writes and parses the whole value, and a placement is asked about several times.
  const chosen = new Map<Placement, FileOutput | undefined>();
  function choose(placement: Placement): FileOutput | undefined {
    if (!chosen.has(placement)) chosen.set(placement, outputs.find((output) => canHold(output, placement)));
    return chosen.get(placement);
  }
  const likeSiblings: Handler = {
    name: "like its siblings",
    extensions: outputs.map((output) => output.extension),
    accepts: (placement) => choose(placement) !== undefined,
    output: (placement) => choose(placement)!,
  };
  if (layout) return [newAutoHandler(layout, layout.file ? toHandler(layout.file) : likeSiblings)];
  return [likeSiblings, newAutoHandler({ depth: 0 }, likeSiblings)];
}

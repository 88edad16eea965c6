// Chooses the format of a new file from the files around it.
import { DirobjError } from "@dirobj/directory-to-object";
import {
  type Content,
  decode,
  DEFAULT_LIMITS,
  entriesIn,
  type Entry,
  isUnread,
  localDisk,
  openDocument,
  resolveEncoding,
  type Steps,
  toLineFeeds,
} from "@dirobj/directory-to-object/internal";
import { withWriting } from "../formats/table.ts";
import { newAutoHandler } from "../handlers/auto.ts";
import { fileOutput, formatOutput, renderText } from "../handlers/file_outputs.ts";
import { toHandler } from "../handlers/fluent.ts";
import type { FileOutput, Handler } from "../plan/handler.ts";
import type { Placement } from "../plan/placement.ts";
import { tryParse } from "../syntax/write.ts";
import { extensionOf, fallbackEncoding } from "./entries.ts";
import { withAllListed } from "./loading.ts";
import type { EditOptions } from "./options.ts";

/** Returns a file's text, reading the file if the edit has not. `undefined` if it cannot be read. */
type TextOf = (file: Entry) => string | undefined;

function formatOf({ content, value, loader }: Entry): Content["format"] {
  return isUnread(value) ? loader!.parts.format : content?.format;
}

function outputLike(sample: Entry, extension: string, textOf: TextOf): FileOutput {
  const format = formatOf(sample);
  if (typeof format !== "object") return fileOutput(extension, renderText);
  const like = openDocument(format, toLineFeeds(textOf(sample) ?? ""));
  const isSound = !isUnread(sample.value) || (like.text !== "" && tryParse(like, like.text) !== undefined);
  return formatOutput(withWriting(format)!, extension, isSound ? like : undefined);
}

/** A sample of each kind of file among `entries`, by extension: text first, then the most common. */
function kindsAmong(entries: Iterable<Entry>, withText: boolean): [string, Entry][] {
  const kinds = new Map<string, { sample: Entry; count: number }>();
  for (const entry of entries) {
    const format = formatOf(entry);
    if (typeof format === "object" ? !withWriting(format) : !(withText && format === "text")) continue;
    const extension = extensionOf(entry);
    // A rule that gives an unusual extension this format may apply only in that file's directory.
    const own = typeof format === "object" ? format.extensions : [".txt"];
    if (extension === "" || (!withText && !own.includes(extension.toLowerCase()) && entry.loader?.parts.computeStem)) {
      continue;
    }
    const kind = kinds.get(extension) ?? kinds.set(extension, { sample: entry, count: 0 }).get(extension)!;
    kind.count += format === "text" ? 2 ** 32 : 1;
  }
  return [...kinds].sort(([, a], [, b]) => b.count - a.count).map(([extension, { sample }]) => [extension, sample]);
}

/** The formats to try for a new file: those of the directory's own files, then those of the nearest data files. */
function outputsNear(directory: Entry, textOf: TextOf): FileOutput[] {
  const siblings = kindsAmong(directory.contents!.children, true);
  let nearest: [string, Entry][] = [];
  for (let around: Entry | undefined = directory; around && nearest.length === 0; around = around.parent) {
    nearest = kindsAmong(entriesIn(around), false);
  }
  return [...siblings, ...nearest.filter(([far]) => !siblings.some(([extension]) => extension === far))]
    .map(([extension, sample]) => outputLike(sample, extension, textOf));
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
export function* handlersIn(directory: Entry, options: EditOptions): Steps<Handler[]> {
  const { layout } = options;
  const hasNoSample = directory.focus &&
    !directory.contents!.children.some((child) => typeof formatOf(child) === "object");
  const outputs = outputsNear(hasNoSample ? yield* withAllListed(directory, options) : directory, (file) => {
    const encoding = fallbackEncoding(file, options);
    try {
      return file.content?.text ??
        decode(localDisk().read(file.place, DEFAULT_LIMITS.fileBytes), "", encoding && resolveEncoding(encoding)).text;
    } catch {
      return undefined;
    }
  });
  // Cached, because each trial writes and parses the whole value, and `choose` is called several times for it.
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

// In a split, an alias may name an anchor in an earlier part. A file with such an alias waits until the whole split is
// read. The files that have anchors or aliases are then read again in the document's order, with one table of anchors.
import { interleave } from "../layout/interleave.ts";
import { MANIFEST_NAME } from "../layout/manifest.ts";
import { joinPath } from "../paths/locations.ts";
import { atDepth, sliceIsOver, type Steps } from "../steps/steps.ts";
import { anchoringOf, type AnchorReader } from "../syntax/anchors.ts";
import { FileContext, quietHost } from "../syntax/context.ts";
import { noteDocument } from "../syntax/spelling.ts";
import { assemble, embedFileUrl } from "./assemble.ts";
import { type Contents, entriesIn, type Entry } from "./entry.ts";
import { type LoadChildren, readUnread } from "./focus.ts";
import type { Scope } from "./scope.ts";

/** Whether a directory is the top of a split. A load with no settings goes by the presence of the settings file. */
export function mayShareAnchors({ configuration, contents }: Entry): boolean {
  if (!contents!.manifest) return false;
  return configuration ? configuration.documentFormat !== undefined : contents!.hasSettings === true;
}

/** Whether the entry needs an anchor from another file, or is a directory that holds such an entry. */
export const needsAnchors = ({ anchored, contents }: Entry): boolean => (anchored ?? contents)?.needsAnchors === true;

const startOf = (contents: Contents | undefined): string => String(contents?.manifest?.layout?.start ?? "");

/** Whether a change to what has been read of a tree could reach other files through an anchor. */
export function mayHaveAnchors(root: Entry): boolean {
  return [...entriesIn(root)].some(({ anchored, contents }) => anchored || startOf(contents).includes("&"));
}

/** Notes whether a directory that has just been read must wait for the anchors of the whole split. */
export function noteNeedForAnchors(contents: Contents): void {
  const { children } = contents;
  const rest = children.find(({ notes, anchored }) => notes?.spread && anchored?.text.includes("*"));
  // A part that stands between the members of the spread file may redefine one of that file's anchors.
  if (rest && children.some((child) => child.notes?.between && mayHaveAnchors(child))) {
    rest.anchored = { ...rest.anchored!, needsAnchors: true };
  }
  contents.needsAnchors = children.some(needsAnchors);
}

/** Gives each waiting entry below `split` its value. The caller assembles `split` itself. */
export function* resolveAliases(split: Entry, scope: Scope, load: LoadChildren): Steps<void> {
  const { format } = [...entriesIn(split)].find(({ anchored }) => anchored?.needsAnchors)!.anchored!;
  const problemCount = scope.problems.length;
  const readers: AnchorReader[] = [];

  function stepsOf(file: Entry, reader: AnchorReader, byMember: boolean): { key: string; read(): void }[] {
    const { text, format, needsAnchors } = file.anchored!;
    // A file that needs no outside anchors was parsed before, so do not warn or count it against the limits again.
    const context = new FileContext(file.path, text, needsAnchors ? scope : quietHost(scope.options));
    const { steps, finish } = reader.open(text, file.path, context, byMember);
    function store(): void {
      const { value, merged } = finish();
      [file.value, file.merged] = [embedFileUrl(value, file, scope.options), merged];
      if (scope.options.keepSpelling) file.written = noteDocument(value, format, text);
    }
    return steps.map(({ key, read }, at) => ({
      key,
      read: needsAnchors && at === steps.length - 1 ? () => (read(), store()) : read,
    }));
  }

  function* visit(entry: Entry, reader: AnchorReader): Steps<void> {
    if (entry.anchored) { for (const { read } of stepsOf(entry, reader, false)) read(); }
    if (sliceIsOver()) yield 0;
    if (!entry.contents) return;
    const wasPartial = entry.focus !== undefined;
    yield* visitChildren(entry, reader);
    if (wasPartial || entry.contents.needsAnchors) entry.value = yield* assemble(entry, scope);
    reader.addDirectory(startOf(entry.contents), joinPath(entry.path, MANIFEST_NAME), entry.value);
  }

  function* visitChildren(directory: Entry, reader: AnchorReader | undefined): Steps<void> {
    const { children, isArray, manifest } = directory.contents!;
    // An anchor may be in any part, so a load of one value has to read the others after all.
    if (directory.focus) yield* readUnread(children, undefined, directory.contents!, scope, load);
    directory.focus = undefined;
    const rest = isArray ? undefined : children.find(({ notes, anchored }) => notes?.spread && anchored);
    const others = children.filter((child) => child !== rest)
      .map((child) => [{ key: child.key, child }, child.notes?.between] as const);
    type Step = { key: string; child?: Entry; read?(): void };
    const shared = reader ?? newReader();
    for (const { child, read } of interleave<Step>(rest ? stepsOf(rest, shared, true) : [], others)) {
      // No anchor reaches from one document of a stream into the next.
      if (child) yield* atDepth(child.depth, visit(child, manifest?.layout?.stream ? newReader() : shared));
      else read!();
    }
  }

  function newReader(): AnchorReader {
    return readers[readers.push(anchoringOf(format)!.newReader()) - 1]!;
  }

  try {
    yield* visitChildren(split, undefined);
  } catch (error) {
    scope.report(error);
  }
  // A part that does not parse may hold the missing anchors.
  if (scope.problems.length > problemCount) return;
  for (
    const error of readers.flatMap((reader) => reader.errors(split.path || "the split", !split.contents!.hasSettings))
  ) scope.report(error);
}

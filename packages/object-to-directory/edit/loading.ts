// Loads the files for an edit. With `at`, only the files that hold that value are read, unless the edit needs more.
import { DirobjError } from "@dirobj/directory-to-object";
import type { Directories } from "@dirobj/directory-to-object/interfaces";
import {
  entriesIn,
  type Entry,
  type Focus,
  isInside,
  isUnread,
  type Layered,
  loadLayers,
  mayHaveAnchors,
  type Steps,
} from "@dirobj/directory-to-object/internal";
import type { EditOptions } from "./options.ts";

/** Whether a symbolic link may make something that was read appear under a second key. */
function isLinked(root: Entry): boolean {
  const entries = [...entriesIn(root)];
  const read = entries.filter(({ value, focus }) => !isUnread(value) && !focus);
  return entries.some((link) =>
    link.isLink && !link.problem &&
    (!isUnread(link.value) || read.some(({ place }) => isInside(place, link.place)))
  );
}

export function* loadForEdit(directory: Directories, options: EditOptions): Steps<Layered> {
  const mode = { sync: false, trace: true, keepBytes: true };
  if (options.at && !options.rootSchema) {
    const layered = yield* loadLayers(directory, options, mode);
    if (!isLinked(layered.roots[0]!) && !mayHaveAnchors(layered.roots[0]!)) return layered;
  }
  return yield* loadLayers(directory, { ...options, at: undefined }, mode);
}

export function quietly(options: EditOptions): EditOptions {
  return { ...options, at: undefined, onWarning() {}, onProgress: undefined, onSkip: undefined };
}

/** A focus that reads the same entries as an earlier load of this directory did, and any new entries. */
export function focusLike({ focus, contents }: Entry): Focus | undefined {
  const earlier = new Map(contents?.children.map((child) => [child.name, child]));
  return focus && {
    name: "as before",
    concerns: () => false,
    *choose({ contents: { children }, read }) {
      for (const child of children) {
        const before = earlier.get(child.name);
        if (!isUnread(before?.value)) yield* read([child], before && focusLike(before));
      }
    },
  };
}

const NAMES_ONLY: Focus = {
  name: "names only",
  concerns: () => false,
  choose: ({ contents, read }) => read(contents.children.filter(({ type }) => type === "directory"), NAMES_ONLY),
};

/** Lists the whole tree without reading files, and returns `directory` in that tree, or as it is if listing fails. */
export function* withAllListed(directory: Entry, options: EditOptions): Steps<Entry> {
  if (directory.parent) {
    const parent = yield* withAllListed(directory.parent, options);
    return parent.contents?.children.find(({ name }) => name === directory.name) ?? directory;
  }
  try {
    const mode = { sync: false, trace: true, focus: NAMES_ONLY };
    return (yield* loadLayers(directory.url, quietly(options), mode)).roots[0]!;
  } catch (error) {
    if (error instanceof DirobjError) return directory;
    throw error;
  }
}

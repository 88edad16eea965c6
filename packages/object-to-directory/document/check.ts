// Finds the split documents in a tree, and joins each in memory to see what is wrong with it.
import { DirobjError, type Warning } from "@dirobj/directory-to-object";
import {
  entriesIn,
  type Entry,
  type Focus,
  isSplit,
  type Location,
  type Steps,
} from "@dirobj/directory-to-object/internal";
import { joinSplit, loadTexts, openSplit } from "./join.ts";
import type { JoinOptions } from "./options.ts";

/** Lists every directory, and reads only the files of splits. */
const SPLITS_ONLY: Focus = {
  name: "splits only",
  concerns: () => false,
  choose: ({ contents: { children }, scope, read }) =>
    scope.configuration?.documentFormat
      ? read(children)
      : read(children.filter(({ type }) => type === "directory"), SPLITS_ONLY),
};

function problemsOf(root: Entry, options: JoinOptions): Warning[] {
  const split = openSplit(root, options);
  for (const doubt of split.faults.doubts) options.onWarning?.(doubt);
  try {
    joinSplit(split, root.path, options);
    return split.faults.problems;
  } catch (error) {
    if (!(error instanceof DirobjError)) throw error;
    const errors = error.errors.map(({ code, path, line, column, message }) => ({ code, path, line, column, message }));
    return [...errors, ...split.faults.problems];
  }
}

export function* checkSplits(directory: Location, options: JoinOptions): Steps<Warning[]> {
  const root = yield* loadTexts(directory, { ...options, onWarning() {} }, SPLITS_ONLY);
  return [...entriesIn(root)].filter(isSplit).flatMap((split) => problemsOf(split, options));
}

// Edits a split by joining it, changing the joined text, and splitting that again. An edit therefore gives the same
// bytes on a file and on its split.
import { DirobjError, type Format } from "@dirobj/directory-to-object";
import {
  decode,
  diffValues,
  entriesIn,
  type Entry,
  findValue,
  isContainer,
  isSplit,
  isSpread,
  isUnread,
  joinPath,
  localDisk,
  MANIFEST_NAME,
  markLike,
  needsAnchors,
  parsePointer,
  type Steps,
} from "@dirobj/directory-to-object/internal";
import { isPublic } from "../disk/access.ts";
import { joinSplit, openSplit, type Split } from "../document/join.ts";
import { planSplit } from "../document/split.ts";
import { type Changes, compare } from "../plan/changes.ts";
import type { OldTree } from "../plan/old_tree.ts";
import { entriesByPlace, ownPlace } from "./entries.ts";
import { type EditContext, newContext } from "./file_edit.ts";
import { loadForEdit, quietly } from "./loading.ts";
import { planFile } from "./lone_file.ts";
import type { EditOptions } from "./options.ts";
import type { Outcome } from "./outcome.ts";
import type { Trace } from "./trace.ts";

/** Whether only one single-line scalar changes, inside a part. Patching that part is enough, so no join is needed. */
function isLocal(root: Entry, { value, notes }: Outcome): boolean {
  if (notes.length > 0) return false;
  const [first, second] = diffValues(root.value, value);
  const isWord = (each: unknown): boolean => typeof each !== "object" && /^.+$/.test(String(each ?? ""));
  if (second || !first) return !first;
  const found = findValue({ value: root.value, roots: [root] }, parsePointer(first.pointer));
  // Each part of a custom format holds its key too, and a directory of several such files is not edited one by one.
  const isAmongSpreads = found?.entry.parent?.contents?.children.some((each) => each !== found.entry && isSpread(each));
  return isWord(first.before) && isWord(first.after) && !!found?.keys.length &&
    !(isSpread(found.entry) && isAmongSpreads);
}

/** Returns a function that copies a value with its unread entries filled in from `whole`, and updates `origins`. */
function newFiller(partial: Entry, whole: Entry, { origins }: Outcome): (value: unknown) => unknown {
  const entries = entriesByPlace(whole);
  const filled = new Map<unknown, unknown>();
  for (const entry of entriesIn(partial)) {
    if (isUnread(entry.value)) filled.set(entry.value, entries.get(ownPlace(entry))?.value ?? null);
  }
  return function fill(value: unknown): unknown {
    if (filled.has(value) || !isContainer(value)) return filled.has(value) ? filled.get(value) : value;
    const members = Object.entries(value).map(([key, member]) => [key, fill(member), member] as const);
    if (members.every(([, member, old]) => Object.is(member, old))) return value;
    const copy = markLike(value, Array.isArray(value) ? members.map((each) => each[1]) : Object.fromEntries(members));
    filled.set(value, copy);
    origins.set(copy, fill(origins.get(value)));
    return copy;
  };
}

/** The changes, the fully loaded tree that they were planned from, and the value that the tree must have afterwards. */
type SplitEdit = { readonly changes: Changes; readonly root: Entry; readonly value: unknown };

/** A loaded split as one file, which holds the joined document. */
export class JoinedFile {
  readonly file: Entry;
  readonly split: Split;
  readonly #format: Format | undefined;
  readonly #options: EditOptions;

  constructor(root: Entry, options: EditOptions, value = root.value) {
    const formats = Array.from(entriesIn(root), ({ content }) => content?.format).filter((each) =>
      typeof each === "object"
    );
    this.#format = formats.find(({ extensions }) => extensions.includes(`.${root.configuration!.documentFormat}`));
    this.#options = options;
    this.split = openSplit(root, { format: this.#format });
    const bytes = joinSplit(this.split, root.path, options);
    const content = { ...decode(bytes, root.path, this.split.encoding), bytes, format: this.split.dialect.format };
    this.file = Object.assign(root.twin(), { type: "file", isLoaded: true, content, value });
  }

  /** What splitting these bytes would change. */
  *changesFor(oldTree: OldTree, bytes = this.file.content!.bytes!): Steps<Changes> {
    const [{ path: name, place }, { limits, signal }] = [this.split.root, this.#options];
    const options = { limits, signal, format: this.#format, force: true, onWarning() {} };
    const planned = yield* planSplit({ name, bytes, place: undefined }, { root: place, shown: name }, oldTree, options);
    return yield* compare(planned, oldTree, {});
  }

  *edit(trace: Trace, oldTree: OldTree, context: EditContext): Steps<Changes> {
    const { put: [put], warnings } = yield* planFile(this.file, trace, context);
    const changes = yield* this.changesFor(oldTree, put?.kind === "file" ? put.data as Uint8Array : undefined);
    changes.warnings.push(...warnings);
    // A value may have moved from a part with private permissions to a new part, which must be private too.
    changes.effects.privateSource = [...changes.report.updated, ...changes.report.removed]
      .map((path) => localDisk().lstat(joinPath(this.file.place, path))).find((status) => status && !isPublic(status));
    return changes;
  }
}

/** Such a split can only be edited as a document, because a change to one part may reach others. */
export const hasAliasesAcrossParts = (entry: Entry): boolean => isSplit(entry) && needsAnchors(entry);

function* plan(partial: Entry, outcome: Outcome, oldTree: OldTree, options: EditOptions): Steps<SplitEdit | undefined> {
  const root = partial.focus ? (yield* loadForEdit(partial.url, quietly(options))).roots[0]! : partial;
  const [before, value] = [partial.value, outcome.value].map(newFiller(partial, root, outcome));
  const joined = new JoinedFile(root, options, before);
  if (!hasAliasesAcrossParts(root)) {
    // Give up if splitting would rewrite untouched parts, such as one formatted by hand or in another format.
    const { created, updated, removed } = (yield* joined.changesFor(oldTree)).report;
    const keepsParts = [...created, ...updated, ...removed].every((path) => path.endsWith(MANIFEST_NAME));
    if (!keepsParts || joined.split.faults.doubts.length > 0 || diffValues(before, root.value).length > 0) {
      return undefined;
    }
  }
  const context = newContext({ value: before, roots: [joined.file] }, outcome, options);
  const trace = context.lineage.trace(value, outcome.keys, options.spelling);
  return { changes: yield* joined.edit(trace, oldTree, context), root, value };
}

/**
 * Returns `undefined` if the split must be edited file by file. That is also how a split that cannot be joined is
 * fixed.
 */
export function* planSplitEdit(
  root: Entry,
  outcome: Outcome,
  oldTree: OldTree,
  options: EditOptions,
): Steps<SplitEdit | undefined> {
  if (hasAliasesAcrossParts(root)) return yield* plan(root, outcome, oldTree, options);
  const { prune, layout, propertyNameEncoder } = options;
  try {
    return prune === false || layout || propertyNameEncoder || isLocal(root, outcome)
      ? undefined
      : yield* plan(root, outcome, oldTree, options);
  } catch (error) {
    if (error instanceof DirobjError) return undefined;
    throw error;
  }
}

// Compares a loaded tree with its new value, and plans the fewest changes to its files. Nothing is written here.
import { DirobjError } from "@dirobj/directory-to-object";
import type { EditedDocument } from "@dirobj/directory-to-object/interfaces";
import {
  atDepth,
  contributes,
  entriesIn,
  type Entry,
  isContainer,
  isInside,
  isSpread,
  joinPath,
  newWarning,
  type Notes,
  relativeTo,
  sameBytes,
  sameValue,
  sliceIsOver,
  splitPath,
  type Steps,
  toLineFeeds,
} from "@dirobj/directory-to-object/internal";
import { formatOfName } from "../formats/by_name.ts";
import { prepare } from "../syntax/write.ts";
import { Changes } from "../plan/changes.ts";
import { DirectoryPlan } from "../plan/directory_plan.ts";
import { extensionsOf } from "../plan/handler.ts";
import { stemOfNew } from "../plan/names.ts";
import { scanDirectory, type Scanner } from "../plan/old_directory.ts";
import type { OldTree } from "../plan/old_tree.ts";
import { Placement } from "../plan/placement.ts";
import { Effects, type Planned } from "../plan/plan.ts";
import { namingFor } from "../plan/planner.ts";
import { chooseStems } from "../plan/stems.ts";
import { compileIdentity, nameOf } from "../values/identity.ts";
import { entriesByPlace } from "./entries.ts";
import type { EditContext } from "./file_edit.ts";
import { NewEntries, placeMember } from "./new_entries.ts";
import type { EditOptions } from "./options.ts";
import { checkHidesNothing, type Share, sharesOf } from "./shares.ts";
import { rewriteFile } from "./rewrite.ts";
import { handlersIn } from "./siblings.ts";
import { hasAliasesAcrossParts, JoinedFile } from "./split_edit.ts";
import type { Trace } from "./trace.ts";

/** A share of a directory's value, and what the plan does with it. */
interface Placed {
  readonly share: Share;
  readonly placement: Placement;
  readonly trace: Trace;
  /** Whether the value is an edit of its old entry's value, as opposed to another value moved into its place. */
  readonly isKept: boolean;
  /** Whether the old entry still holds the value. */
  stays: boolean;
  notes: Notes | undefined;
}

const isInSplit = ({ configuration }: Entry): boolean => configuration?.documentFormat !== undefined;

/** Throws if the document's format cannot hold a part's new value, though a file of another format could. */
function checkJoins(directory: Entry, { key, value, parent }: Placement): void {
  const format = isInSplit(directory) && formatOfName(directory.configuration!.documentFormat!);
  if (format) prepare(format, { [key]: value }, parent!);
}

export class TreeEditor {
  /** Keyed by real path, since two links may lead to one file. */
  readonly #put = new Map<string, Planned>();
  readonly #effects = new Effects();
  readonly #gone: Entry[] = [];
  /** By path, the changes to splits that were edited as documents. */
  readonly #documents = new Map<string, Changes>();
  readonly #root: Entry;
  readonly #context: EditContext;
  readonly #options: EditOptions;
  readonly #isWholeValue: boolean;
  readonly #scanner: Scanner;
  readonly #newEntries: NewEntries;

  constructor(root: Entry, oldTree: OldTree, context: EditContext, isWholeValue: boolean) {
    this.#root = root;
    this.#context = context;
    this.#options = context.options;
    this.#isWholeValue = isWholeValue;
    const loaded = entriesByPlace(root);
    this.#scanner = {
      oldTree,
      extensions: [],
      ignore: undefined,
      loaded: (path) => loaded.get(joinPath(root.place, path)),
    };
    this.#newEntries = new NewEntries(root, context, this.#scanner, this.#effects);
  }

  *plan(trace: Trace): Steps<Changes> {
    const root = this.#root;
    yield* this.#editDirectory(
      root,
      Placement.root("", root.url, trace.value, this.#scanner.oldTree.room),
      trace,
      true,
    );
    for (const entry of this.#gone) {
      for (const inner of this.#newEntries.copied.has(entry) ? [entry] : entriesIn(entry)) checkHidesNothing(inner);
    }
    this.#warnOfHeadings();
    const changes = new Changes(this.#effects);
    for (const node of this.#put.values()) changes.add(node);
    for (const [path, inner] of this.#documents) changes.addBelow(path, inner);
    changes.finishReport();
    return changes;
  }

  /** Warns if a removed file of a split holds a heading, which the same edit of the document would have kept. */
  #warnOfHeadings(): void {
    for (const entry of this.#gone.filter((gone) => isInSplit(gone.parent!) && !this.#newEntries.copied.has(gone))) {
      const texts = [...entriesIn(entry)].flatMap(({ content }) => content?.text ?? []);
      if (!/^(?:#.*\r?\n)+\r?\n/.test(texts[0] ?? "") && !/\n\r?\n(?:#.*\r?\n)+$/.test(texts.at(-1) ?? "")) continue;
      this.#effects.warnings.push(
        newWarning("COMMENTS", entry.path, "is removed with a comment that may also describe other parts"),
      );
    }
  }

  #pathOf({ place, path }: Entry): string {
    if (isInside(place, this.#root.place)) return relativeTo(this.#root.place, place);
    throw new DirobjError("LINK", path, "is reached through a link that leaves the directory, and is not written to");
  }

  /** Gives the share's old entry its new value, if that entry can hold it. */
  *#update(placed: Placed): Steps<void> {
    const { share: { entry, value }, placement, trace, isKept } = placed;
    if (!entry) return;
    placement.stem = entry.stem;
    placed.stays = true;
    const isKnownToDiffer = trace.isChanged && trace.origin?.value === entry.value && trace.value === value;
    if (!isKnownToDiffer && sameValue(entry.value ?? null, value) && !trace.hasRequest) return;
    checkHidesNothing(entry);
    if (hasAliasesAcrossParts(entry) && isContainer(value)) {
      const [path, joined] = [this.#pathOf(entry), new JoinedFile(entry, this.#options)];
      return void this.#documents.set(
        path,
        yield* joined.edit(trace, this.#scanner.oldTree.below(path), this.#context),
      );
    }
    if (entry.contents) {
      placed.stays = isContainer(value);
      return placed.stays
        ? yield* atDepth(placement.level, this.#editDirectory(entry, placement, trace, isKept))
        : undefined;
    }
    checkJoins(entry.parent!, placement);
    const warn: EditedDocument["warn"] = (code, reason) =>
      void this.#effects.warnings.push(newWarning(code, entry.path, reason));
    const rewritten = yield* rewriteFile({ file: entry, placement, trace, isKept, warn }, this.#context);
    if (!rewritten) return void (placed.stays = false);
    const { data, notes } = rewritten;
    if (typeof data !== "string" && sameBytes(data, entry.content!.bytes!)) return;
    const path = this.#pathOf(entry);
    placed.notes = { ...placed.notes, text: notes?.text, lines: notes?.lines, bytes: notes?.bytes };
    this.#put.set(path, { kind: "file", path, data, existing: "file" });
  }

  /** Removes the entries whose values are gone. */
  *#clear(directory: Entry, all: readonly Placed[], plan: DirectoryPlan): Steps<void> {
    const children = new Map(directory.contents!.children.map((child) => [child.name, child]));
    const byOldKey = new Map(all.map((placed) => [placed.share.entry?.key, placed]));
    const mayRemove = this.#options.prune !== false || Array.isArray(directory.value);
    for (const entry of plan.old.entries) {
      const child = children.get(entry.name);
      const placed = child && byOldKey.get(child.key);
      if (placed?.stays) plan.keep(entry);
      else if (child && !contributes(child)) plan.keepAside(entry);
      else {
        const rules = { mayRemove, isReplaced: placed !== undefined, isDeliberate: !this.#isWholeValue };
        const fate = yield* plan.settle(entry, rules);
        if (fate === "removed" || fate === "emptied") this.#gone.push(child!);
      }
    }
  }

  /** Warns if a new key already has a file that no loader takes, as `post.md` for `post`. */
  #warnOfSkipped(fresh: readonly Placed[], { old, path }: DirectoryPlan): void {
    const keys = new Set(fresh.filter(({ share }) => !share.entry).map(({ share }) => share.key));
    for (const { name, key, isOwned, isIgnored } of old.entries) {
      if (isOwned || isIgnored || !keys.has(key)) continue;
      const reason = "was not loaded, and stays as it is beside the new entry that has its key";
      this.#effects.warnings.push(newWarning("CLASH", joinPath(path, name), reason));
    }
  }

  *#editDirectory(directory: Entry, placement: Placement, trace: Trace, isKept: boolean): Steps<void> {
    const { lineage } = this.#context;
    const all = sharesOf(directory, placement.value, lineage).map((share): Placed => {
      const isWhole = share.entry !== undefined && isSpread(share.entry);
      const own = isWhole ? Placement.spread(placement, share.key) : placeMember(placement, share.key, share.value);
      own.value = share.value;
      const inner = isWhole ? trace : trace.member(share.key);
      return {
        share,
        placement: own,
        trace: inner,
        isKept: isKept && inner.how === "stayed",
        stays: false,
        notes: share.entry?.notes,
      };
    });
    placement.size = all.length;
    for (const placed of all) {
      this.#options.signal?.throwIfAborted();
      yield* this.#update(placed);
      if (sliceIsOver()) yield 0;
    }
    const before = sharesOf(directory, directory.value, lineage);
    if (!keepsItsShape(directory, placement.value, before, all)) yield* this.#reshape(directory, placement.value, all);
  }

  /** Names new files as a split does. Otherwise two git branches that add the same member could add different files. */
  #nameAsSplitDoes(all: readonly Placed[], { isArray, old }: DirectoryPlan): void {
    const unnamed = all.map(({ placement }) => placement).filter(({ stem }) => stem === "");
    const taken = isArray ? old.entries.map(({ stem }) => stem) : all.flatMap(({ share }) => share.entry?.stem ?? []);
    const field = compileIdentity(this.#options.identity)(unnamed[0]?.parent?.path ?? "");
    const stems = chooseStems(unnamed, taken, isArray, field, true);
    for (const [index, placement] of unnamed.entries()) placement.stem = placement.label = stems[index]!;
  }

  #labelItems(directory: Entry, array: readonly unknown[], fresh: readonly Placed[], plan: DirectoryPlan): void {
    plan.retireOldNames();
    const before = Array.isArray(directory.value) ? Object.values(directory.value) : [];
    const { identify, isAskedFor } = this.#context.lineage.identityOf(before, array);
    for (const { placement, share } of fresh) {
      placement.stem ||= stemOfNew(placement, nameOf(share.value, identify, isAskedFor), plan.naming);
    }
  }

  /** Adds and removes the directory's entries, and writes down their order. */
  *#reshape(directory: Entry, value: unknown, all: readonly Placed[]): Steps<void> {
    const path = this.#pathOf(directory);
    const old = yield* scanDirectory(path, this.#scanner);
    const fresh = all.filter((placed) => !placed.stays);
    const handlers = fresh.length > 0 ? yield* handlersIn(directory, this.#options) : [];
    const naming = namingFor(this.#options, extensionsOf(handlers));
    const plan = new DirectoryPlan({ path, isArray: Array.isArray(value), old, naming }, this.#scanner, this.#effects);
    for (const { placement } of fresh) checkJoins(directory, placement);
    if (isInSplit(directory) && !naming.encode) this.#nameAsSplitDoes(all, plan);
    if (Array.isArray(value)) this.#labelItems(directory, value, fresh, plan);
    else this.#warnOfSkipped(fresh, plan);
    yield* this.#clear(directory, all, plan);
    for (const placed of fresh) {
      const [node, notes] = yield* this.#newEntries.add({ ...placed, former: placed.share.entry }, handlers, plan);
      this.#put.set(node.path, node);
      placed.notes = notes;
    }
    for (const { placement, notes, share } of all) plan.addLine(placement, notes, share.gap);
    for (const file of yield* plan.manifest(undefined, this.#options.keepOrder, { isDocument: isInSplit(directory) })) {
      const old = directory.contents!.ownFiles?.get(splitPath(file.path)[1])?.text;
      if (old === undefined || !file.matches!(toLineFeeds(old))) this.#put.set(file.path, file);
    }
  }
}

/** Whether the directory has the same entries as before, in the same order and read the same way. */
function keepsItsShape(directory: Entry, value: unknown, before: readonly Share[], all: readonly Placed[]): boolean {
  return Array.isArray(value) === Array.isArray(directory.value) && before.length === all.length &&
    all.every(({ share, stays, notes }, index) =>
      stays && share.entry === before[index]!.entry && share.gap === before[index]!.gap &&
      notes?.text === share.entry!.notes?.text && notes?.lines === share.entry!.notes?.lines
    );
}

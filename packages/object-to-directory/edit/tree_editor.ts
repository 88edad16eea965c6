// Walks a loaded tree beside its new value, and plans the least that makes the two agree. It only reads.
import {
  compareNatural,
  contributes,
  DirobjError,
  type Entry,
  hasNotes,
  isContainer,
  isInside,
  isSpread,
  joinPath,
  type Notes,
  relativeTo,
  sameBytes,
  sameValue,
  sliceIsOver,
  type Steps,
} from "@dirobj/directory-to-object/internal";
import { commentsDropped } from "../commit/changes.ts";
import { extensionsOf, type Handler } from "../plan/handler.ts";
import { settleLeftover } from "../plan/leftovers.ts";
import { type Line, planManifest } from "../plan/manifest.ts";
import { NameBook, usualStem, withKeyNote } from "../plan/name_book.ts";
import { type OldDirectory, surveyDirectory, type Surveyor } from "../plan/old_directory.ts";
import { Ledger, type Planned } from "../plan/plan.ts";
import { namingFor, Planner } from "../plan/planner.ts";
import { Slot } from "../plan/slot.ts";
import type { View } from "../plan/view.ts";
import { entriesIn, ownPlace } from "./entries.ts";
import type { EditOptions } from "./options.ts";
import { type Part, partsOf } from "./parts.ts";
import { planCopy, takeRenamed } from "./renames.ts";
import { rewriteFile } from "./rewrite.ts";
import { handlersIn } from "./siblings.ts";

/** A part of a directory's value, and what becomes of it. */
interface Placed {
  readonly part: Part;
  readonly slot: Slot;
  /** Whether its old entry goes on holding it. */
  stays: boolean;
  notes: Notes | undefined;
}

export class TreeEditor {
  /** By path, since two links may lead to one file. */
  readonly put: Map<string, Planned> = new Map();
  readonly ledger: Ledger = new Ledger();
  readonly #root: Entry;
  readonly #options: EditOptions;
  readonly #surveyor: Surveyor;

  constructor(root: Entry, view: View, options: EditOptions) {
    this.#root = root;
    this.#options = options;
    const loaded = new Set(Array.from(entriesIn(root), ownPlace));
    this.#surveyor = {
      view,
      extensions: [],
      ignore: undefined,
      owns: (path) => loaded.has(joinPath(root.place, path)),
    };
  }

  #pathOf({ place, path }: Entry): string {
    if (isInside(place, this.#root.place)) return relativeTo(this.#root.place, place);
    throw new DirobjError("LINK", path, "is reached through a link that leaves the directory, and is not written to");
  }

  /** Gives the part's old entry its new value, if that entry can hold it. */
  *#update(placed: Placed): Steps<void> {
    const { part: { entry, value }, slot } = placed;
    if (!entry) return;
    slot.stem = entry.stem;
    placed.stays = true;
    if (sameValue(entry.value ?? null, value)) return;
    if (entry.contents) {
      placed.stays = isContainer(value);
      return placed.stays ? yield* this.editDirectory(entry, slot) : undefined;
    }
    const rewritten = yield* rewriteFile(entry, slot, this.#options);
    if (!rewritten) return void (placed.stays = false);
    const { data, notes, dropsComments } = rewritten;
    if (typeof data !== "string" && sameBytes(data, entry.content!.bytes!)) return;
    const path = this.#pathOf(entry);
    placed.notes = { ...placed.notes, text: notes?.text, bytes: notes?.bytes };
    this.put.set(path, { kind: "file", path, data, existing: "file" });
    if (dropsComments) this.ledger.warnings.push(commentsDropped(path));
  }

  /** Removes the entries that hold nothing now, and returns the lines of those that stay all the same. */
  *#clear(
    directory: Entry,
    isArray: boolean,
    path: string,
    old: OldDirectory,
    all: readonly Placed[],
    book: NameBook,
  ): Steps<Line[]> {
    const children = new Map(directory.contents!.children.map((child) => [child.name, child]));
    const byOldKey = new Map(all.map((placed) => [placed.part.entry?.key, placed]));
    const mayRemove = this.#options.prune !== false || Array.isArray(directory.value) || isArray;
    const bystanders: Line[] = [];
    for (const entry of old.entries) {
      const child = children.get(entry.name);
      const placed = child && byOldKey.get(child.key);
      const isLeft = child && contributes(child) && !placed?.stays;
      const rules = { mayRemove, isReplaced: placed !== undefined };
      const fate = isLeft ? yield* settleLeftover(entry, path, rules, this.#surveyor, this.ledger) : undefined;
      if (fate === "removed") continue;
      const { stem, notes } = child ?? entry;
      book.reserve(entry.name, child || notes ? stem : undefined);
      if (!placed?.stays) {
        bystanders.push({ stem, key: undefined, notes: fate === "emptied" ? { key: notes?.key, gone: true } : notes });
      }
    }
    return bystanders;
  }

  *#create(placed: Placed, path: string, handlers: readonly Handler[], book: NameBook): Steps<void> {
    const { slot, part: { entry } } = placed;
    const options = this.#options;
    const planner = new Planner({
      view: this.#surveyor.view,
      extensions: extensionsOf(handlers),
      options,
      sync: false,
    });
    const form = planner.chooseForm(slot, handlers);
    if (form?.kind !== "file" && form?.kind !== "directory") {
      throw new DirobjError("UNSUPPORTED", slot.path, "an edit cannot use a handler that does its own I/O");
    }
    const target = claimPath(slot, path, form.kind === "file" ? form.extension : undefined, book);
    const [node, notes] = form.kind === "file"
      ? yield* planner.planFile(slot, form, target, undefined, undefined)
      : [yield* planner.planDirectory(slot, form, target, false, options), undefined];
    const successorOf = entry?.type === "file" ? joinPath(path, entry.name) : undefined;
    this.put.set(target, node.kind === "file" ? { ...node, successorOf } : node);
    placed.notes = Array.isArray(slot.parent!.value) ? notes : withKeyNote(notes, slot, book.naming);
  }

  #rename(entry: Entry, placed: Placed, path: string, book: NameBook): void {
    const { slot } = placed;
    const extension = entry.contents ? undefined : entry.name.slice(entry.stem.length);
    const target = claimPath(slot, path, extension, book);
    this.put.set(target, planCopy(entry, target, (source) => this.#pathOf(source)));
    placed.notes = withKeyNote(undefined, slot, book.naming);
  }

  #place(part: Part, directory: Slot): Placed {
    const slot = part.entry && isSpread(part.entry)
      ? Slot.spread(directory, part.key)
      : new Slot(directory, part.key, part.value, directory.level + 1, directory.room - directory.stem.length * 3 - 1);
    slot.value = part.value;
    return { part, slot, stays: false, notes: part.entry?.notes };
  }

  *editDirectory(directory: Entry, slot: Slot): Steps<void> {
    const all = partsOf(directory, slot.value).map((part) => this.#place(part, slot));
    slot.size = all.length;
    for (const placed of all) {
      this.#options.signal?.throwIfAborted();
      yield* this.#update(placed);
      if (sliceIsOver()) yield 0;
    }
    if (keepsItsShape(directory, slot.value, all)) return;

    const path = this.#pathOf(directory);
    const old = yield* surveyDirectory(path, this.#surveyor);
    const fresh = all.filter((placed) => !placed.stays);
    const handlers = fresh.length > 0 ? handlersIn(directory, this.#options.layout) : [];
    const book = new NameBook(namingFor(this.#options, extensionsOf(handlers)));
    const isArray = Array.isArray(slot.value);
    const bystanders = yield* this.#clear(directory, isArray, path, old, all, book);
    const dropped = new Set(
      isArray
        ? []
        : directory.contents!.children.filter((child) =>
          contributes(child) && !isSpread(child) && !Object.hasOwn(slot.value as object, child.key)
        ),
    );
    for (const placed of fresh) {
      const renamed = takeRenamed(dropped, placed.part.value);
      if (renamed) this.#rename(renamed, placed, path, book);
      else yield* this.#create(placed, path, handlers, book);
    }

    const lines = all.map(({ slot, notes, part }) => ({
      stem: slot.stem,
      key: slot.key,
      notes: { ...notes, gap: part.gap || undefined },
    }));
    const needsNoOrder = this.#options.keepOrder === false && !isArray && !old.manifest;
    if (needsNoOrder) lines.sort((a, b) => compareNatural(a.stem, b.stem));
    const isBare = lines.length === 0 && !bystanders.some((line) => !hasNotes(line.notes));
    const manifest = yield* planManifest({ directory: path, isArray, lines, bystanders, isBare, old }, this.ledger);
    if (manifest && !manifest.matches!("")) this.put.set(manifest.path, manifest);
  }
}

/** Names a new entry of `directory`. `extension` is `undefined` for a directory. */
function claimPath(slot: Slot, directory: string, extension: string | undefined, book: NameBook): string {
  slot.stem ||= usualStem(slot.key, book.naming);
  slot.stem = book.claim(slot, extension, Array.isArray(slot.parent!.value));
  return joinPath(directory, slot.stem + (extension ?? ""));
}

/** Whether the directory has the same entries as before, in the same order and read the same way. */
function keepsItsShape(directory: Entry, value: unknown, all: readonly Placed[]): boolean {
  const before = partsOf(directory, directory.value);
  return Array.isArray(value) === Array.isArray(directory.value) && before.length === all.length &&
    all.every(({ part, stays, notes }, index) =>
      stays && part.entry === before[index]!.entry && part.gap === before[index]!.gap &&
      notes?.text === part.entry!.notes?.text
    );
}

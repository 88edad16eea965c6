// Plans one directory for a store or an edit: deals with leftover entries, names new entries, and writes `.dirobj`.
import { compareNatural, type Notes, sliceIsOver, spellingOf, type Steps } from "@dirobj/directory-to-object/internal";
import { type Fate, type LeftoverRules, settleLeftover } from "./leftovers.ts";
import { type Line, type ManifestRequest, planManifest } from "./manifest.ts";
import { type Naming, TakenNames, usualStem } from "./names.ts";
import type { OldDirectory, OldEntry, Scanner } from "./old_directory.ts";
import type { Placement } from "./placement.ts";
import type { Effects, PlannedFile } from "./plan.ts";

export class DirectoryPlan {
  readonly path: string;
  readonly isArray: boolean;
  readonly old: OldDirectory;
  readonly naming: Naming;
  readonly #scanner: Scanner;
  readonly #effects: Effects;
  readonly #names: TakenNames;
  readonly #kept = new Set<OldEntry>();
  readonly #lines: Line[] = [];
  readonly #leftoverLines: Line[] = [];
  /** The stems of directories that stay although their keys are gone. */
  readonly #emptied = new Set<string>();
  #retiresNames = false;

  constructor(
    { path, isArray, old, naming }: Pick<DirectoryPlan, "path" | "isArray" | "old" | "naming">,
    scanner: Scanner,
    effects: Effects,
  ) {
    this.path = path;
    this.isArray = isArray;
    this.old = old;
    this.naming = naming;
    this.#scanner = scanner;
    this.#effects = effects;
    this.#names = new TakenNames(naming);
  }

  /** Keeps the entry, and reserves its name. */
  keep(entry: OldEntry, stem = entry.stem): void {
    this.#kept.add(entry);
    this.#names.reserve(entry.name, stem);
  }

  /** Keeps an entry that holds nothing of the value, along with its line in `.dirobj`. */
  keepAside(entry: OldEntry): void {
    this.keep(entry);
    this.#leftoverLines.push({ stem: entry.stem, notes: entry.notes, key: undefined });
  }

  /** Keeps new items from reusing the names of removed items. git would show that as a change to the old item. */
  retireOldNames(): void {
    for (const stem of this.isArray ? this.old.manifest?.listed.keys() ?? [] : []) {
      if (!this.old.manifest!.lines.has(stem)) this.#names.reserve(stem, stem);
    }
    this.#retiresNames = true;
  }

  /** The old entries that have not been kept so far. */
  get leftovers(): OldEntry[] {
    return this.old.entries.filter((entry) => !this.#kept.has(entry));
  }

  /**
   * Plans the removal of a leftover, as far as the rules allow. In an array, leftovers are removed even without
   * `prune`.
   */
  *settle(entry: OldEntry, given: Omit<LeftoverRules, "isArray" | "isVendored" | "changesKind">): Steps<Fate> {
    const { isArray, old } = this;
    const wasArray = old.manifest?.isArray === true;
    const mayRemove = given.mayRemove || isArray || wasArray;
    const rules = { ...given, mayRemove, isArray, isVendored: old.isVendored, changesKind: isArray !== wasArray };
    const fate = yield* settleLeftover(entry, this.path, rules, this.#scanner, this.#effects);
    if (sliceIsOver()) yield 0;
    const { name, stem, notes } = entry;
    if (fate === "removed" && this.#retiresNames && wasArray && !given.isReplaced) this.#names.reserve(name, stem);
    if (fate === "removed") return fate;
    this.#names.reserve(name, given.isReplaced || (fate === "foreign" && !notes) ? undefined : stem);
    if (fate === "emptied") this.#emptied.add(stem);
    this.#leftoverLines.push({
      stem,
      key: undefined,
      notes: fate === "emptied" ? { key: notes?.key, gone: true } : notes,
    });
    return fate;
  }

  /** Chooses the final stem of a new entry, and returns its name. `extension` is `undefined` for a directory. */
  claimName(placement: Pick<Placement, "key" | "stem" | "path" | "label">, extension: string | undefined): string {
    placement.stem ||= usualStem(placement.key, this.naming);
    placement.stem = this.#names.claim(placement, extension, this.isArray);
    return placement.stem + (extension ?? "");
  }

  /** Adds a member's line to `.dirobj`. Call this in the value's order. `gap` is the number of holes before an item. */
  addLine(
    { stem, key, parent }: Pick<Placement, "key" | "stem"> & Partial<Pick<Placement, "parent">>,
    given: Notes | undefined,
    gap = 0,
  ): void {
    let notes = given;
    if (gap > 0 || notes?.gap) notes = { ...notes, gap: gap || undefined };
    if (this.#emptied.has(stem)) notes = { ...notes, gone: true };
    this.#lines.push({ stem, notes, key, isPlaced: spellingOf(parent?.value)?.order !== undefined });
  }

  /**
   * Plans the `.dirobj`, if the directory needs one. Without `keepOrder`, key order alone is no reason to create one.
   */
  manifest(
    mode: number | undefined,
    keepOrder = true,
    document: Pick<ManifestRequest, "exactly" | "isDocument"> = {},
  ): Steps<PlannedFile[]> {
    const { path: directory, isArray, old } = this;
    const [lines, leftovers] = [this.#lines, this.#leftoverLines];
    if (!keepOrder && !isArray && !old.manifest) lines.sort((a, b) => compareNatural(a.stem, b.stem));
    const isBare = lines.length === 0 && (leftovers.length === 0 || old.manifest !== undefined);
    return planManifest({ directory, isArray, lines, leftovers, isBare, old, mode, ...document }, this.#effects);
  }
}

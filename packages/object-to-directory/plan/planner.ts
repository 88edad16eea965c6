// The one walker for storing. It only reads: what it returns is a plan.
import {
  asyncOnly,
  atDepth,
  compileIgnore,
  DEFAULT_LIMITS,
  DirobjError,
  hasExtension,
  isIgnoredName,
  isPlainObject,
  isRefusedByWindows,
  isThenable,
  isWindows,
  joinPath,
  mergeOptions,
  newWarning,
  type Notes,
  type PathTest,
  sliceIsOver,
  type Steps,
  waitFor,
} from "@dirobj/directory-to-object/internal";
import { CYCLE, describeType, tooDeep, valueError } from "../handlers/normalize.ts";
import type { ValueStorageHandlerOptions } from "../types/options.ts";
import type { DirectoryForm, FileForm, Form, Handler } from "./handler.ts";
import { checkHoldsOnlyItems, settleLeftover, warnOfReplacedLink } from "./leftovers.ts";
import { type Line, planManifest } from "./manifest.ts";
import { listMembers, type Member, ownOutputs, spreadMember } from "./members.ts";
import { fitsIn, NameBook, type Naming, withKeyNote } from "./name_book.ts";
import { NO_OLD_DIRECTORY, type OldDirectory, type OldEntry, surveyDirectory, type Surveyor } from "./old_directory.ts";
import { Ledger, type Planned, type PlannedDirectory, type PlannedFile } from "./plan.ts";
import type { Slot } from "./slot.ts";
import type { View } from "./view.ts";

export interface PlannerSettings {
  readonly view: View;
  readonly extensions: readonly string[];
  readonly options: ValueStorageHandlerOptions;
  readonly sync: boolean;
  /** Where the root stands in an enclosing store, whose `ignore` globs start from its own root. */
  readonly rootPath?: string;
  /** The form of a value whose handler writes somewhere else than this plan goes. */
  readonly divert?: (handler: Handler) => Form | undefined;
}

/** One directory being planned. */
interface Site {
  readonly path: string;
  readonly isArray: boolean;
  readonly old: OldDirectory;
  readonly options: ValueStorageHandlerOptions;
  readonly naming: Naming;
  readonly book: NameBook;
  /** The stems of directories that stay although their keys are gone. */
  readonly emptied: Set<string>;
}

export function namingFor(options: ValueStorageHandlerOptions, extensions: readonly string[]): Naming {
  return { portable: isWindows || options.portableNames === true, encode: options.propertyNameEncoder, extensions };
}

function fits(entry: OldEntry, form: Form, naming: Naming): boolean {
  if (naming.portable && !naming.encode && isRefusedByWindows(entry.name)) return false;
  if (form.kind !== "file") return entry.type === "directory";
  return (entry.type === "file" || entry.type === "link") && hasExtension(entry.name, form.extension) &&
    entry.name.length === entry.stem.length + form.extension.length;
}

export class Planner implements Surveyor {
  readonly view: View;
  readonly extensions: readonly string[];
  readonly ignore: PathTest | undefined;
  readonly ledger: Ledger = new Ledger();
  readonly #settings: PlannerSettings;

  constructor(settings: PlannerSettings) {
    this.#settings = settings;
    this.view = settings.view;
    this.extensions = [...new Set([".txt", ".json", ...settings.extensions])];
    const { rootPath, options } = settings;
    const ignore = compileIgnore(options.ignore);
    this.ignore = ignore && rootPath ? (path) => ignore(path) || ignore(rootPath + path) : ignore;
  }

  chooseForm(slot: Slot, handlers: readonly Handler[]): Form | undefined {
    const { value } = slot;
    for (const handler of handlers) {
      if (handler.accepts(slot)) return this.#settings.divert?.(handler) ?? handler.form(slot);
    }
    if (!Object.is(slot.convert(), value)) {
      return slot.value === undefined ? undefined : this.chooseForm(slot, handlers);
    }
    return isPlainObject(value) ? { kind: "directory", handlers } : undefined;
  }

  /** Chooses the member's form, and the old entry that it is written over. */
  #prepare(member: Member, handlers: readonly Handler[], site: Site): void {
    const { slot } = member;
    const form = member.form = this.chooseForm(slot, handlers);
    if (slot.value === undefined) member.form = undefined;
    else if (form && form.kind !== "custom") {
      member.reused = slot.kin.find((entry) => fits(entry, form, site.naming));
      if (member.reused) this.#take(member.reused, site);
    } else {
      // What a custom handler wrote, or what holds a value that cannot be written now, is not ours to judge.
      for (const entry of slot.kin) this.#take(entry, site);
      if (!form) this.#skip(slot, site);
    }
  }

  #take(entry: OldEntry, site: Site): void {
    entry.isTaken = true;
    site.book.reserve(entry.name, entry.stem);
  }

  #skip(slot: Slot, { path, options }: Site): void {
    const reason = `no handler takes ${describeType(slot.value)}`;
    if (options.strict) throw new DirobjError("NO_HANDLER", slot.path, `${reason}; add one, or turn "strict" off`);
    this.ledger.skipped.push(joinPath(path, slot.stem));
    this.ledger.warnings.push(newWarning("NO_HANDLER", slot.path, `${reason}, so it is not stored`));
  }

  /** Returns the manifest lines of the old entries that stay. */
  *#settleLeftovers(members: readonly Member[], spread: Member | undefined, site: Site): Steps<Line[]> {
    const { old, book } = site;
    const bystanders: Line[] = [];
    let replaced: Set<OldEntry> | undefined;
    for (const entry of old.entries) {
      if (entry.isTaken) continue;
      replaced ??= new Set(members.flatMap(({ slot }) => slot.value === undefined ? [] : slot.kin));
      const isSpreadOver = entry.notes?.spread || (spread && Object.hasOwn(spread.slot.value as object, entry.key));
      const isReplaced = replaced.has(entry) || isSpreadOver === true;
      const mayRemove = site.options.prune === true || site.isArray || old.manifest?.isArray === true;
      const fate = yield* settleLeftover(entry, site.path, { mayRemove, isReplaced }, this, this.ledger);
      if (sliceIsOver()) yield 0;
      if (fate === "removed") continue;
      book.reserve(entry.name, isReplaced || (fate === "foreign" && !entry.notes) ? undefined : entry.stem);
      if (fate === "emptied") site.emptied.add(entry.stem);
      const notes = fate === "emptied" ? { key: entry.notes?.key, gone: true as const } : entry.notes;
      bystanders.push({ stem: entry.stem, notes, key: undefined });
    }
    return bystanders;
  }

  #checkLength(path: string, slot: Slot): void {
    if (fitsIn(path, this.view.room)) return;
    throw new DirobjError(
      "NAME",
      slot.path,
      "would need a longer path than this system allows; store it as a file higher up",
    );
  }

  *planFile(
    slot: Slot,
    form: FileForm,
    path: string,
    reused: OldEntry | undefined,
    mode: number | undefined,
  ): Steps<[PlannedFile, Notes | undefined]> {
    this.#checkLength(path, slot);
    const pending = form.render(slot);
    const { data, notes, matches, hasComments } = isThenable(pending)
      ? yield* waitFor(pending, this.#settings.sync, slot.path, "its serializer")
      : pending;
    const existing = reused?.type as PlannedFile["existing"];
    if (existing === "link") warnOfReplacedLink(path, this.ledger);
    const former = reused ? undefined : slot.kin.find((entry) => entry.isOwned && entry.type === "file");
    const successorOf = former && path.slice(0, path.lastIndexOf("/") + 1) + former.name;
    const isReadTheSameWay = notes?.text === reused?.notes?.text;
    return [
      {
        kind: "file",
        path,
        data,
        mode,
        existing,
        successorOf,
        hasComments,
        matches: isReadTheSameWay ? matches : undefined,
      },
      notes,
    ];
  }

  /** Settles the member's stem, and returns its name. */
  #name({ slot, form, reused }: Member, site: Site): string {
    if (reused) slot.stem = reused.stem;
    const extension = form?.kind === "file" ? form.extension : undefined;
    if (!reused && !(form?.kind === "custom" && slot.kin.length > 0)) {
      slot.stem = site.book.claim(slot, extension, site.isArray);
    }
    const name = reused?.name ?? slot.stem + (extension ?? "");
    if (site.naming.encode && isIgnoredName(name)) {
      this.ledger.warnings.push(newWarning("NAME", joinPath(site.path, name), "a load will pass over this name"));
    }
    return name;
  }

  *planDirectory(
    directory: Slot,
    form: DirectoryForm,
    path: string,
    exists: boolean,
    outer: ValueStorageHandlerOptions,
  ): Steps<PlannedDirectory> {
    this.#checkLength(`${path}/.dirobj`, directory);
    if (directory.level > DEFAULT_LIMITS.depth) throw tooDeep(directory.path);
    for (let above = directory.parent; above; above = above.parent) {
      if (above.value === directory.value) throw valueError(directory.path, [], CYCLE);
    }
    const options = mergeOptions(form.defaults, outer);
    const naming = namingFor(options, this.extensions);
    const old = exists ? yield* surveyDirectory(path, this) : NO_OLD_DIRECTORY;
    const isArray = Array.isArray(directory.value);
    const site: Site = { path, isArray, old, options, naming, book: new NameBook(naming), emptied: new Set() };
    const spread = form.spread && spreadMember(directory, form, old);
    const members = spread ? [spread] : yield* listMembers(directory, form, old, naming);
    for (const member of members) {
      this.#prepare(member, spread ? [form.spread!.handler] : form.handlers, site);
      if (sliceIsOver()) yield 0;
    }
    for (const [slot, entry] of ownOutputs(members, old)) {
      slot.kin = [entry];
      this.#take(entry, site);
      site.book.reserve(entry.name, slot.stem);
    }
    if (directory.path === "" && isArray && !options.prune && form.keyProperty === undefined) checkHoldsOnlyItems(old);
    const bystanders = yield* this.#settleLeftovers(members, spread, site);

    const children: Planned[] = [];
    const lines: Line[] = [];
    let nextIndex = 0;
    for (const member of members) {
      options.signal?.throwIfAborted();
      if (sliceIsOver()) yield 0;
      const { slot, form: inner, reused } = member;
      if (!inner) {
        for (const { stem, notes, isTaken } of slot.kin) if (isTaken) bystanders.push({ stem, notes, key: undefined });
        continue;
      }
      const childPath = joinPath(path, this.#name(member, site));
      let notes: Notes | undefined;
      if (inner.kind === "custom") {
        if (this.#settings.sync) throw asyncOnly(slot.path, `the handler "${inner.handler.name}"`);
        this.ledger.deferred.push(() => inner.handler.storeValue(slot.path, slot.url, slot.value, options));
      } else if (inner.kind === "directory") {
        children.push(
          yield* atDepth(slot.level, this.planDirectory(slot, inner, childPath, reused !== undefined, options)),
        );
      } else {
        const planned = yield* this.planFile(slot, inner, childPath, reused, options.mode);
        children.push(planned[0]);
        notes = planned[1];
      }
      if (!isArray) notes = withKeyNote(notes, slot, naming);
      if (member.index > nextIndex) notes = { ...notes, gap: member.index - nextIndex };
      if (spread) notes = { ...notes, spread: true };
      if (site.emptied.has(slot.stem)) notes = { ...notes, gone: true };
      nextIndex = member.index + 1;
      lines.push({ stem: slot.stem, notes, key: slot.key });
    }

    const isBare = lines.length === 0 && (bystanders.length === 0 || old.manifest !== undefined);
    const manifest = yield* planManifest({
      directory: path,
      isArray,
      lines,
      bystanders,
      isBare,
      old,
      mode: options.mode,
    }, this.ledger);
    if (manifest) children.push(manifest);
    return { kind: "directory", path, exists, children };
  }
}

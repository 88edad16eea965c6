// Walks a value, and plans the files that store it. Nothing is written here.
import { DirobjError } from "@dirobj/directory-to-object";
import type { Format } from "@dirobj/directory-to-object/interfaces";
import {
  asyncOnly,
  atDepth,
  compileIgnore,
  DEFAULT_LIMITS,
  encodePathElement,
  hasExtension,
  hasSpellings,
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
  writtenAt,
} from "@dirobj/directory-to-object/internal";
import { respell } from "../syntax/respell.ts";
import type { ValueStorageHandlerOptions } from "../types/options.ts";
import { compileIdentity } from "../values/identity.ts";
import { CYCLE, describeType, isObject, isRecord, tooDeep, valueError } from "../values/normalize.ts";
import { DirectoryPlan } from "./directory_plan.ts";
import type { CustomOutput, DirectoryOutput, FileOutput, Handler, Output, Rendered } from "./handler.ts";
import { checkHoldsOnlyItems, warnOfReplacedLink } from "./leftovers.ts";
import { listMembers, ownOutputs, type PlacedMember, spreadMember } from "./members.ts";
import { fitsIn, type Naming, withKeyNote } from "./names.ts";
import { NO_OLD_DIRECTORY, type OldEntry, scanDirectory, type Scanner } from "./old_directory.ts";
import { nameItems } from "./old_items.ts";
import type { OldTree } from "./old_tree.ts";
import { Placement } from "./placement.ts";
import { Effects, type Planned, type PlannedDirectory, type PlannedFile } from "./plan.ts";
import { settleLeftovers } from "./settle.ts";
import { UnaskedHandlers } from "./unasked.ts";

interface PlannerSettings {
  readonly oldTree: OldTree;
  readonly extensions: readonly string[];
  readonly options: ValueStorageHandlerOptions;
  readonly sync: boolean;
  /** The root's path within an enclosing store. That store's `ignore` globs are relative to its own root. */
  readonly rootPath?: string;
  /** Returns a custom output if the handler has other writers than this plan, and so must be run separately. */
  readonly divert?: (handler: Handler) => Output | undefined;
  /** For an edit: pastes into a new file's text the text that its values had elsewhere. */
  readonly graft?: (text: string, format: Format | undefined, placement: Placement, path: string) => string;
}

export function namingFor(options: ValueStorageHandlerOptions, extensions: readonly string[]): Naming {
  return { portable: isWindows || options.portableNames === true, encode: options.propertyNameEncoder, extensions };
}

function fits(entry: OldEntry, output: Output, naming: Naming): boolean {
  if (naming.portable && !naming.encode && isRefusedByWindows(entry.name)) return false;
  if (output.kind !== "file") return entry.type === "directory";
  return (entry.type === "file" || entry.type === "link") && hasExtension(entry.name, output.extension) &&
    entry.name.length === entry.stem.length + output.extension.length;
}

/** The path of the old entry that held this key under another name, such as `a.json` for a new `a/`. */
function formerPath({ oldEntries }: Placement, path: string): string | undefined {
  const former = oldEntries.find((entry) => entry.isOwned && entry.type !== "link");
  return former && path.slice(0, path.lastIndexOf("/") + 1) + former.name;
}

function checkNesting(directory: Placement): void {
  if (directory.level > DEFAULT_LIMITS.depth) throw tooDeep(directory.path);
  for (let above = directory.parent; above; above = above.parent) {
    if (above.value === directory.value) throw valueError(directory.path, [], CYCLE);
  }
}

export class Planner implements Scanner {
  readonly oldTree: OldTree;
  readonly extensions: readonly string[];
  readonly ignore: PathTest | undefined;
  readonly effects: Effects = new Effects();
  readonly #unasked = new UnaskedHandlers(this.effects.warnings);
  readonly #settings: PlannerSettings;

  constructor(settings: PlannerSettings) {
    this.#settings = settings;
    this.oldTree = settings.oldTree;
    this.extensions = [...new Set([".txt", ".json", ...settings.extensions])];
    const { rootPath, options } = settings;
    const ignore = compileIgnore(options.ignore);
    this.ignore = ignore && rootPath ? (path) => ignore(path) || ignore(rootPath + path) : ignore;
  }

  chooseOutput(placement: Placement, handlers: readonly Handler[], isLiteral = false): Output | undefined {
    const { value } = placement;
    for (const handler of handlers) {
      if (!handler.accepts(placement)) {
        this.#unasked.declined(handler, placement);
        continue;
      }
      if (handler.isAuto && handler !== handlers[0]) {
        this.#unasked.passedOver(handlers.slice(0, handlers.indexOf(handler)), placement);
      }
      return this.#settings.divert?.(handler) ?? handler.output(placement);
    }
    if (isLiteral) return isObject(value) ? { kind: "directory", handlers, isLiteral } : undefined;
    if (!Object.is(placement.convert(), value)) {
      return placement.value === undefined ? undefined : this.chooseOutput(placement, handlers);
    }
    return isPlainObject(value) ? { kind: "directory", handlers } : undefined;
  }

  /** Chooses the member's output, and the old entry that it is written over. */
  #prepare(
    member: PlacedMember,
    handlers: readonly Handler[],
    plan: DirectoryPlan,
    options: ValueStorageHandlerOptions,
  ): void {
    const { placement } = member;
    const output = member.output = this.chooseOutput(placement, handlers, plan.naming.isLiteral);
    if (placement.value === undefined) member.output = undefined;
    else if (output && output.kind !== "custom") {
      member.reused = placement.oldEntries.find((entry) => fits(entry, output, plan.naming));
      if (member.reused) plan.keep(member.reused);
    } else {
      // Keep the old entries: a custom handler may have written them, or they hold a value that no handler takes.
      for (const entry of placement.oldEntries) plan[output ? "keep" : "keepAside"](entry);
      if (!output) this.#skip(placement, plan.path, options);
    }
  }

  #skip(placement: Placement, directory: string, { strict }: ValueStorageHandlerOptions): void {
    const reason = `no handler takes ${describeType(placement.value)}`;
    const mend = isRecord(placement.value)
      ? "give it a toJSON, or add a handler"
      : "add one, such as Handlers.auto() last";
    if (strict) throw new DirobjError("NO_HANDLER", placement.path, `${reason}; ${mend}, or turn "strict" off`);
    this.effects.skipped.push(joinPath(directory, placement.stem));
    this.effects.warnings.push(newWarning("NO_HANDLER", placement.path, `${reason}, so it is not stored; ${mend}`));
  }

  #checkLength(path: string, placement: Placement): void {
    if (fitsIn(path, this.oldTree.room)) return;
    throw new DirobjError(
      "NAME",
      placement.path,
      "would need a longer path than this system allows; store it as a file higher up",
    );
  }

  *planFile(
    placement: Placement,
    output: FileOutput,
    path: string,
    reused: OldEntry | undefined,
    mode: number | undefined,
  ): Steps<[PlannedFile, Notes | undefined]> {
    this.#checkLength(path, placement);
    const pending = output.render(placement);
    const { data: written, notes, matches, hasComments } = isThenable(pending)
      ? yield* waitFor(pending, this.#settings.sync, placement.path, "its serializer")
      : pending;
    const { parent, key, value, level, room } = placement;
    const warn = (reason: string): void => void this.effects.warnings.push(newWarning("SPELLING", path, reason));
    const spelled = typeof written !== "string" || !hasSpellings() ? written : respell(
      output.format,
      { value, text: written, own: writtenAt(parent?.value, key) },
      (each) => (output.render(new Placement(parent, key, each, level, room)) as Rendered).data as string,
      (pointer, reason) => warn(`${pointer || "/"} ${reason}`),
    );
    const data = this.#settings.graft?.(spelled as string, output.format, placement, path) ?? spelled;
    const caveat = this.#settings.graft ? undefined : output.format?.caveat?.(value);
    if (caveat) warn(caveat);
    const existing = reused?.type as PlannedFile["existing"];
    if (existing === "link") warnOfReplacedLink(path, this.effects);
    const successorOf = reused ? undefined : formerPath(placement, path);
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

  /** Chooses the member's final stem, and returns its path. */
  #name({ placement, output, reused }: PlacedMember, plan: DirectoryPlan): string {
    if (reused) placement.stem = reused.stem;
    const hasOwnName = output?.kind === "custom" && placement.oldEntries.length > 0;
    const name = reused?.name ??
      (hasOwnName ? placement.stem : plan.claimName(placement, output?.kind === "file" ? output.extension : undefined));
    const path = joinPath(plan.path, name);
    if (plan.naming.encode && isIgnoredName(name)) {
      this.effects.warnings.push(
        newWarning("NAME", path, 'a load will skip this name; have "propertyNameEncoder" give another'),
      );
    }
    return path;
  }

  /** Queues the call to a handler that does its own I/O. The call is made after the plan is committed. */
  #defer(placement: Placement, { handler }: CustomOutput, options: ValueStorageHandlerOptions): void {
    if (this.#settings.sync) throw asyncOnly(placement.path, `the handler "${handler.name}"`);
    this.effects.deferred.push(() => handler.storeValue(placement.path, placement.url, placement.value, options));
  }

  /** Matches the directory's members with the old entries, and decides what becomes of the other old entries. */
  *#match(
    directory: Placement,
    output: DirectoryOutput,
    plan: DirectoryPlan,
    options: ValueStorageHandlerOptions,
  ): Steps<{ members: PlacedMember[]; isSpread: boolean }> {
    const { old } = plan;
    const spread = output.spread && spreadMember(directory, output, old);
    const itemNames = !spread && plan.isArray && output.itemFormats
      ? yield* nameItems(
        directory.value as unknown[],
        compileIdentity(options.identity)(directory.path),
        plan,
        output.itemFormats,
        this,
      )
      : undefined;
    const members = spread ? [spread] : yield* listMembers(directory, output, old, plan.naming, itemNames);
    if (itemNames) plan.retireOldNames();
    for (const member of members) {
      this.#prepare(member, spread ? [output.spread!.handler] : output.handlers, plan, options);
      if (sliceIsOver()) yield 0;
    }
    for (const [placement, entry] of ownOutputs(members, old)) {
      placement.oldEntries = [entry];
      plan.keep(entry);
      plan.keep(entry, placement.stem);
    }
    if (directory.path === "" && plan.isArray && !options.prune) {
      const reused = new Set(members.flatMap(({ placement }) => placement.oldEntries));
      checkHoldsOnlyItems(old, (entry) => reused.has(entry));
    }
    yield* settleLeftovers(members, spread, plan, options, this);
    return { members, isSpread: spread !== undefined };
  }

  *planDirectory(
    directory: Placement,
    output: DirectoryOutput,
    path: string,
    exists: boolean,
    outer: ValueStorageHandlerOptions,
  ): Steps<PlannedDirectory> {
    this.#checkLength(`${path}/.dirobj`, directory);
    checkNesting(directory);
    const options = mergeOptions(output.defaults, outer);
    const { isLiteral } = output;
    const usual = namingFor(options, this.extensions);
    const naming = isLiteral ? { ...usual, encode: usual.encode ?? encodePathElement, isLiteral } : usual;
    const old = exists ? yield* scanDirectory(path, this) : NO_OLD_DIRECTORY;
    const plan = new DirectoryPlan({ path, isArray: Array.isArray(directory.value), old, naming }, this, this.effects);
    const { members, isSpread } = yield* this.#match(directory, output, plan, options);

    const children: Planned[] = [];
    let nextIndex = 0;
    for (const member of members) {
      options.signal?.throwIfAborted();
      if (sliceIsOver()) yield 0;
      const { placement, output: inner, reused } = member;
      if (!inner) continue;
      const childPath = this.#name(member, plan);
      let notes: Notes | undefined;
      if (inner.kind === "custom") this.#defer(placement, inner, options);
      else if (inner.kind === "directory") {
        children.push(
          yield* atDepth(
            placement.level,
            this.planDirectory(placement, inner, childPath, reused !== undefined, options),
          ),
        );
      } else {
        const planned = yield* this.planFile(placement, inner, childPath, reused, options.mode);
        children.push(planned[0]);
        notes = planned[1];
      }
      if (!plan.isArray) notes = withKeyNote(notes, placement, naming);
      plan.addLine(placement, isSpread ? { ...notes, spread: true } : notes, member.index - nextIndex);
      nextIndex = member.index + 1;
    }
    for (const file of isLiteral ? [] : yield* plan.manifest(options.mode)) children.push(file);
    return { kind: "directory", path, exists, children, successorOf: exists ? undefined : formerPath(directory, path) };
  }
}

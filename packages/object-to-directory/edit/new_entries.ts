// Plans the files and directories that an edit adds. A moved value that had its own file or directory takes it along.
import { DirobjError } from "@dirobj/directory-to-object";
import type { EditedDocument } from "@dirobj/directory-to-object/interfaces";
import {
  contributes,
  entriesIn,
  type Entry,
  isContainer,
  isInside,
  isSpread,
  isUnread,
  joinPath,
  localDisk,
  newWarning,
  type Notes,
  relativeTo,
  type Steps,
} from "@dirobj/directory-to-object/internal";
import { isPublic } from "../disk/access.ts";
import { withWriting } from "../formats/table.ts";
import { DirectoryPlan } from "../plan/directory_plan.ts";
import { extensionsOf, type Handler } from "../plan/handler.ts";
import { type Naming, withKeyNote } from "../plan/names.ts";
import { NO_OLD_DIRECTORY, type Scanner } from "../plan/old_directory.ts";
import { Placement } from "../plan/placement.ts";
import type { Effects, Planned } from "../plan/plan.ts";
import { Planner } from "../plan/planner.ts";
import { extensionOf, filesRead } from "./entries.ts";
import { type EditContext, FileEdit } from "./file_edit.ts";
import { graft, warnOfLostComments } from "./graft.ts";
import { sharesOf } from "./shares.ts";
import { rewriteFile } from "./rewrite.ts";
import { handlersIn } from "./siblings.ts";
import type { Trace } from "./trace.ts";

/** A member of a directory's value that needs a new entry. */
interface Newcomer {
  readonly placement: Placement;
  readonly trace: Trace;
  /** The entry that had this key before, but cannot hold the new value. */
  readonly former: Entry | undefined;
}

export function placeMember(directory: Placement, key: string, value: unknown): Placement {
  return new Placement(directory, key, value, directory.level + 1, directory.room - directory.stem.length * 3 - 1);
}

export class NewEntries {
  /** The entries that have been copied whole. */
  readonly copied: Set<Entry> = new Set();
  readonly #root: Entry;
  readonly #context: EditContext;
  readonly #scanner: Scanner;
  readonly #effects: Effects;

  constructor(root: Entry, context: EditContext, scanner: Scanner, effects: Effects) {
    this.#root = root;
    this.#context = context;
    this.#scanner = scanner;
    this.#effects = effects;
  }

  /** The entry's real path, if that is inside the tree. A new entry takes the mode of the file at this path. */
  #pathOf({ place }: Entry): string | undefined {
    return isInside(place, this.#root.place) ? relativeTo(this.#root.place, place) : undefined;
  }

  /** The old entry that held exactly this value, if all of its bytes were read and so can be copied. */
  #wholeSource({ origin, how, value }: Trace): Entry | undefined {
    const found = origin && (how !== "copied" || isContainer(value)) ? this.#context.sources.locate(origin) : undefined;
    if (!found?.entry.parent || found.keys.length > 0 || isSpread(found.entry) || isUnread(value)) return undefined;
    return [...filesRead(found.entry)].every(({ bytes }) => bytes) ? found.entry : undefined;
  }

  /** An old entry with private permissions that held some of the value, and does not contain `path`. */
  #privateSource(trace: Trace, path: string, isMove = trace.how !== "copied"): Entry | undefined {
    const { origin, value } = trace;
    const found = origin && (isMove || isContainer(value)) ? this.#context.sources.locate(origin) : undefined;
    const holders = found && !found.keys.length ? [...entriesIn(found.entry)] : found ? [found.entry] : [];
    for (let above = found?.entry.parent; above?.parent; above = above.parent) holders.push(above);
    const guard = holders.find((entry) => {
      const place = this.#pathOf(entry);
      return place !== undefined && !isInside(path, place) &&
        !isPublic(localDisk().lstat(entry.place) ?? { mode: 0o644 });
    });
    if (guard || !trace.isChanged || !isContainer(value)) return guard;
    for (const key of Object.keys(value)) {
      const inner = this.#privateSource(trace.member(key), path);
      if (inner) return inner;
    }
    return undefined;
  }

  #copy(entry: Entry, path: string): Planned {
    const { contents, content } = entry;
    const successorOf = this.#pathOf(entry);
    if (!contents) return { kind: "file", path, data: content!.bytes!, successorOf };
    const children = contents.children.filter(contributes).map((child) =>
      this.#copy(child, joinPath(path, child.name))
    );
    for (const [name, { bytes }] of contents.ownFiles ?? []) {
      children.push({ kind: "file", path: joinPath(path, name), data: bytes! });
    }
    return { kind: "directory", path, exists: false, successorOf, children };
  }

  #warnFor(path: string): EditedDocument["warn"] {
    return (code, reason) => void this.#effects.warnings.push(newWarning(code, path, reason));
  }

  *#moveDirectory(source: Entry, { placement, trace }: Newcomer, path: string, naming: Naming): Steps<Planned> {
    const isArray = Array.isArray(placement.value);
    const plan = new DirectoryPlan({ path, isArray, old: NO_OLD_DIRECTORY, naming }, this.#scanner, this.#effects);
    const handlers = yield* handlersIn(source, this.#context.options);
    const children: Planned[] = [];
    for (const { key, value, entry, gap } of sharesOf(source, placement.value, this.#context.lineage)) {
      const member = placeMember(placement, key, value);
      member.stem = entry?.stem ?? "";
      const [node, notes] = yield* this.add(
        { placement: member, trace: trace.member(key), former: entry },
        handlers,
        plan,
      );
      children.push(node);
      plan.addLine(member, notes, gap);
    }
    const manifest = yield* plan.manifest(undefined, this.#context.options.keepOrder);
    return {
      kind: "directory",
      path,
      exists: false,
      successorOf: this.#pathOf(source),
      children: [...children, ...manifest],
    };
  }

  /** Plans the source entry under its new name. `undefined` if a file of that kind cannot hold the new value. */
  *#move(source: Entry, newcomer: Newcomer, plan: DirectoryPlan): Steps<[Planned, Notes | undefined] | undefined> {
    const { placement, trace } = newcomer;
    const claim = (): string =>
      joinPath(
        plan.path,
        plan.claimName(placement, source.contents ? undefined : extensionOf(source)),
      );
    if (!trace.isChanged) {
      this.copied.add(source);
      return [this.#copy(source, claim()), {
        text: source.notes?.text,
        lines: source.notes?.lines,
        bytes: source.notes?.bytes,
      }];
    }
    if (source.contents) return [yield* this.#moveDirectory(source, newcomer, claim(), plan.naming), undefined];
    const rewrite = { file: source, placement, trace, isKept: true, warn: this.#warnFor(source.path) };
    const rewritten = yield* rewriteFile(rewrite, this.#context);
    return rewritten &&
      [{ kind: "file", path: claim(), data: rewritten.data, successorOf: this.#pathOf(source) }, rewritten.notes];
  }

  *#write(
    { placement, trace, former }: Newcomer,
    handlers: readonly Handler[],
    plan: DirectoryPlan,
  ): Steps<[Planned, Notes | undefined]> {
    const { options } = this.#context;
    const traceOf = (inner: Placement): Trace => inner === placement ? trace : traceOf(inner.parent!).member(inner.key);
    const planner = new Planner({
      oldTree: this.#scanner.oldTree,
      extensions: extensionsOf(handlers),
      options,
      sync: false,
      graft: (text, format, inner, path) => {
        const [own, warn] = [traceOf(inner), this.#warnFor(path)];
        if (!format) warnOfLostComments(this.#context.sources, own, warn);
        if (!format || own.value !== inner.value) return text;
        return graft(new FileEdit(withWriting(format)!, path, this.#context, warn), text, inner.value, own, false);
      },
    });
    const output = planner.chooseOutput(placement, handlers);
    if (output?.kind !== "file" && output?.kind !== "directory") {
      throw new DirobjError("UNSUPPORTED", placement.path, "an edit cannot use a handler that does its own I/O");
    }
    const path = joinPath(plan.path, plan.claimName(placement, output.kind === "file" ? output.extension : undefined));
    const [node, notes] = output.kind === "file"
      ? yield* planner.planFile(placement, output, path, undefined, undefined)
      : [yield* planner.planDirectory(placement, output, path, false, options), undefined];
    return [{ ...node, successorOf: former && this.#pathOf(former) }, notes];
  }

  /** Names and plans the entry, and returns it with the notes for its line in `.dirobj`. */
  *add(newcomer: Newcomer, handlers: readonly Handler[], plan: DirectoryPlan): Steps<[Planned, Notes | undefined]> {
    const source = this.#wholeSource(newcomer.trace);
    const [node, notes] = (source && (yield* this.#move(source, newcomer, plan))) ??
      (yield* this.#write(newcomer, handlers, plan));
    const guard = this.#privateSource(newcomer.trace, node.path);
    // A directory that is copied keeps the permissions of the entries inside it.
    const isCovered = source && guard && isInside(guard.place, source.place);
    return [
      guard && !isCovered ? { ...node, successorOf: this.#pathOf(guard) } : node,
      plan.isArray ? notes : withKeyNote(notes, newcomer.placement, plan.naming),
    ];
  }
}

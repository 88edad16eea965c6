// From a directory's loaded entries to its value.
import { DirobjError } from "../errors/errors.ts";
import { interleave } from "../layout/interleave.ts";
import { sliceIsOver, type Steps } from "../steps/steps.ts";
import { noteLike } from "../syntax/spelling.ts";
import { sameData } from "../values/diff.ts";
import { keysAsWritten, noteOrder, noteWritten } from "../values/spelling.ts";
import { copyValue, isContainer, isPlainObject, type PlainObject, setOwn } from "../values/values.ts";
import { isSplit } from "./configuration.ts";
import type { Contents, Entry } from "./entry.ts";
import { mergeFunctionFor } from "./merge.ts";
import type { Scope } from "./scope.ts";

/** How many more holes than items an array may have before its names are taken for dates or ids. */
const MOST_HOLES = 100_000;
const UNREAD = "not read by dirobj: ";

/** Whether the entry appears in its directory's value. */
export function contributes(entry: Entry): boolean {
  return entry.isLoaded && !(entry.mayBeLeftover && entry.contents?.givesNothing);
}

/** Whether the value is a placeholder for an entry that was not needed, and so was not read. */
export function isUnread(value: unknown): boolean {
  return typeof value === "symbol" && value.description?.startsWith(UNREAD) === true;
}

export function standInFor({ name }: Entry): symbol {
  return Symbol(UNREAD + name);
}

/** Whether the file's members are the directory's own. */
export function isSpread(entry: Entry): boolean {
  return entry.notes?.spread === true && isContainer(entry.value);
}

/** An empty directory or a file with no value, which never hides another entry. */
export function isBlank(entry: Entry): boolean {
  if (entry.value === undefined) return true;
  return entry.contents !== undefined && (entry.contents.givesNothing || Object.keys(entry.value ?? {}).length === 0);
}

function resolveClash(existing: unknown, earlier: Entry, later: Entry, scope: Scope): { value: unknown; owner: Entry } {
  const merge = mergeFunctionFor(existing, later.value, scope.options);
  if (merge) {
    const { trace, observer } = scope.run.mode;
    const value = trace || observer ? merge(copyValue(existing), copyValue(later.value)) : merge(existing, later.value);
    return { value, owner: later };
  }
  const isOverride = earlier.merged !== undefined && !earlier.merged.written.includes(later.key);
  if (scope.isLiteral || isOverride) return { value: later.value, owner: later };
  const [loser, winner] = isBlank(later) ? [later, earlier] : [earlier, later];
  const clash = `has the same key as ${winner.path}`;
  // Such a directory is kept by a `.gitkeep`, or for files that are not loaded.
  const isPlaceholder = loser.contents?.givesNothing && loser.contents.hasEntries;
  if (isPlaceholder || isUnread(existing) || isUnread(later.value)) {
    return { value: winner === later ? later.value : existing, owner: winner };
  }
  if (isSplit(earlier) && later.type === "file" && !isSpread(later)) {
    // A team may commit `web.json` beside its split `web/`. That is a problem only if the two differ.
    const reason = `differs from its split ${earlier.path}; ` +
      'run "dirobj join" if the split is right, or "dirobj split" if this file is';
    if (!earlier.focus && !sameData(existing, later.value)) scope.warn("AMBIGUOUS", { path: later.path }, reason);
  } else if (scope.options.strict) {
    scope.report(new DirobjError("CLASH", loser.path, `${clash}; remove or rename one, or give a merge function`));
  } else scope.warn("CLASH", { path: loser.path }, `${clash}, which replaces it`);
  return { value: winner === later ? later.value : existing, owner: winner };
}

/** A member of a spread file replaces an entry that comes before that file. */
function warnOfHidden(key: string, spread: Entry, children: readonly Entry[], scope: Scope): void {
  const loser = children.find((child) =>
    isSpread(child) ? Object.hasOwn(child.value as object, key) : child.key === key
  )!;
  if (!isBlank(loser)) {
    scope.warn("CLASH", { path: loser.path }, `has the same key as ${spread.path}, which replaces it`);
  }
}

/** With `spread`, a spread file gives its members and not itself. */
function* collect(children: readonly Entry[], spread: boolean, scope: Scope): Steps<PlainObject> {
  const object: PlainObject = {};
  let owners: Map<string, Entry> | undefined;
  let count = 0;
  for (const child of children) {
    if (++count % 256 === 0 && sliceIsOver()) yield 0;
    if (!contributes(child) || (child.value === undefined && scope.run.mode.omitBlank)) continue;
    const { key } = child;
    if (spread && isSpread(child)) {
      for (const [member, value] of Object.entries(child.value as PlainObject)) {
        if (Object.hasOwn(object, member)) warnOfHidden(member, child, children, scope);
        setOwn(object, member, value);
      }
    } else if (!Object.hasOwn(object, key)) setOwn(object, key, child.value === undefined ? scope.blank : child.value);
    else {
      owners ??= new Map(children.filter(contributes).reverse().map((entry) => [entry.key, entry]));
      const earlier = owners.get(key) === child ? children.find(isSpread)! : owners.get(key)!;
      const { value, owner } = resolveClash(object[key], earlier, child, scope);
      setOwn(object, key, value);
      owners.set(key, owner);
    }
  }
  return object;
}

function noteChild(child: Entry, container: object, key: string, shift: number): void {
  if (isSpread(child)) noteLike(child.value as object, container, shift);
  else noteWritten(container, key, child.written);
}

/** The keys of an object's directory in the order of its files. `keysOf` gives those of a spread file. */
function keysInOrder(children: readonly Entry[], keysOf: (spread: object) => string[] = Object.keys): string[] {
  const given = children.filter(contributes);
  if (!given.some(({ notes }) => notes?.between)) {
    return given.flatMap((child) => isSpread(child) ? keysOf(child.value as object) : child.key);
  }
  const spread = given.filter(isSpread).flatMap(({ value, merged }) => merged?.written ?? keysOf(value as object)).map((
    key,
  ) => ({ key }));
  const merged = given.find((child) => child.merged)?.merged;
  const others = given.filter((child) => !isSpread(child)).map(({ key, notes }) => [{ key }, notes?.between] as const);
  return interleave(spread, others).flatMap(({ key }) => key === merged?.mergeKey ? merged.given : key);
}

function* assembleObject(directory: Entry, contents: Contents, scope: Scope): Steps<PlainObject> {
  let object = yield* collect(contents.children, true, scope);
  if (contents.manifest && contents.children.some(({ notes }) => notes?.between)) {
    const keys = keysInOrder(contents.children).filter((key) => Object.hasOwn(object, key));
    object = Object.fromEntries(keys.map((key) => [key, object[key]]));
  }
  if (scope.options.keepSpelling) {
    for (const child of contents.children) noteChild(child, object, child.key, 0);
    noteOrder(object, keysInOrder(contents.children, keysAsWritten).filter((key) => Object.hasOwn(object, key)));
  }
  const { embedDirectoryUrlAs } = scope.options;
  if (embedDirectoryUrlAs) setOwn(object, embedDirectoryUrlAs, directory.url);
  return object;
}

export function* assembleArray(contents: Contents, scope: Scope): Steps<unknown[]> {
  const values = yield* collect(contents.children, false, scope);
  const items = contents.children.filter((child) => contributes(child) && Object.hasOwn(values, child.key));
  const byIndex = scope.isLiteral || !contents.manifest?.isArray && !items.some((item) => /^0\d+$/.test(item.key));
  const isIndexed = (item: Entry): boolean => byIndex && /^\d+$/.test(item.key);
  const array: unknown[] = [];
  const indexes = contents.indexes = new Map();
  for (const item of byIndex ? [...items.filter(isIndexed), ...items.filter((item) => !isIndexed(item))] : items) {
    if (indexes.has(item.key)) continue;
    const index = isIndexed(item) ? Number(item.key) : array.length + (item.notes?.gap ?? 0);
    if (isIndexed(item) && index > items.length + MOST_HOLES && !scope.isLiteral) {
      scope.report(
        new DirobjError("NAME", item.path, "is too large for an array index; load its directory as an object"),
      );
      continue;
    }
    indexes.set(item.key, index);
    const value = values[item.key];
    if (scope.options.keepSpelling) noteChild(item, array, String(index), index);
    if (isSpread(item) && Array.isArray(value)) { for (const member of value) array.push(member); }
    else array[index] = value;
    if (indexes.size % 256 === 0 && sliceIsOver()) yield 0;
  }
  return array;
}

export function assemble(directory: Entry, scope: Scope): Steps<unknown> {
  const contents = directory.contents!;
  return contents.isArray ? assembleArray(contents, scope) : assembleObject(directory, contents, scope);
}

export function embedFileUrl(value: unknown, file: Pick<Entry, "url">, { embedFileUrlAs }: Scope["options"]): unknown {
  return embedFileUrlAs && isPlainObject(value) ? { ...value, [embedFileUrlAs]: file.url } : value;
}

// Loads only some entries of a directory. Each skipped entry appears in the value as a symbol, so that keys, order and
// indexes are the same as in a whole load.
import type { Steps } from "../steps/steps.ts";
import { getOwn } from "../values/values.ts";
import { assembleArray, contributes, isSpread, isUnread, standInFor } from "./assemble.ts";
import type { Contents, Entry } from "./entry.ts";
import { checkDirectoryLink, checkNoCycle } from "./links.ts";
import type { Scope } from "./scope.ts";

/** A directory that has been listed, and none of whose entries is read yet. */
export interface Unopened {
  readonly contents: Contents;
  readonly isArray: boolean;
  readonly scope: Scope;
  /** Reads these entries completely, or only as far as `focus` asks. */
  read(children: readonly Entry[], focus?: Focus): Steps<void>;
}

/** Chooses what to read of one directory. */
export interface Focus {
  /** A watch reuses what was read under a focus of the same name. */
  readonly name: string;
  /** Whether to report a skipped file that would have this key. */
  concerns(key: string): boolean;
  choose(directory: Unopened): Steps<void>;
}

export type LoadChildren = (children: readonly Entry[], scope: Scope) => Steps<void>;

/** `earlier` has what a watch loaded the last time. */
export function* readUnread(
  children: readonly Entry[],
  focus: Focus | undefined,
  contents: Contents,
  scope: Scope,
  load: LoadChildren,
  earlier?: ReadonlyMap<Entry, Partial<Entry>>,
): Steps<void> {
  const chosen = children.filter((child) => isUnread(child.value));
  for (const child of chosen) {
    const kept = earlier?.get(child);
    Object.assign(child, { value: undefined, isLoaded: false }, kept?.focus?.name === focus?.name && kept, { focus });
    if (child.problem) {
      contents.isCurrent = false;
      scope.report(child.problem);
    } else if (child.isLink && child.type === "directory") {
      if (focus) checkNoCycle(child);
      else yield* checkDirectoryLink(child, scope);
    }
  }
  yield* load(chosen.filter((child) => !child.isLoaded && !child.problem), scope);
}

export function* loadInFocus(
  focus: Focus,
  { contents, isArray, scope }: Omit<Unopened, "read">,
  load: LoadChildren,
): Steps<void> {
  const earlier = new Map<Entry, Partial<Entry>>();
  for (const child of contents.children) {
    const { value, contents, isLoaded, focus } = child;
    if (scope.run.mode.observer && !isUnread(value)) earlier.set(child, { value, contents, isLoaded, focus });
    child.value = standInFor(child);
    child.isLoaded = true;
    child.contents = undefined;
  }
  const read: Unopened["read"] = (children, inner) => readUnread(children, inner, contents, scope, load, earlier);
  yield* focus.choose({ contents, isArray, scope, read });
}

/** Reads until one entry gives a value. This matters because a layer with no values is skipped. */
function* findAnyValue({ contents: { children }, read }: Unopened): Steps<void> {
  const gives = (child: Entry): boolean =>
    contributes(child) && (child.type !== "directory" || child.contents?.givesNothing === false);
  yield* read(children.filter(({ mayBeLeftover }) => mayBeLeftover), ANY_VALUE);
  if (children.some(gives)) return;
  for (const child of children) {
    yield* read([child], ANY_VALUE);
    if (gives(child)) return;
  }
}

const ANY_VALUE: Focus = { name: "any value", concerns: () => false, choose: findAnyValue };

/** The entries that give the member with this key, other than a spread file. */
function* entriesFor(key: string, { contents, isArray, scope }: Unopened): Steps<Entry[]> {
  if (!isArray) return contents.children.filter((child) => child.key === key);
  yield* assembleArray(contents, scope.with({ problems: [] }));
  return contents.children.filter((child) => String(contents.indexes!.get(child.key)) === key);
}

export interface Request {
  readonly keys: readonly string[];
  /** Whether only the value's keys are needed. */
  readonly keysOnly?: boolean | undefined;
  /** Whether other layers are merged with this one. */
  readonly isLayered: boolean;
}

/** The focus for a directory that is mounted at the keys `under`. `undefined` if the whole directory is needed. */
export function focusOn(request: Request, under: readonly string[] = []): Focus | undefined {
  const { keys, keysOnly, isLayered } = request;
  const isBeside = under.some((key, depth) => depth < keys.length ? key !== keys[depth] : keysOnly);
  if (isBeside) return ANY_VALUE;
  const [key, ...rest] = keys.slice(under.length);
  if (key === undefined && !keysOnly) return undefined;

  function* choose(directory: Unopened): Steps<void> {
    const { contents: { children }, isArray, scope: { options, run: { mode } }, read } = directory;
    // What a merge function makes of one member may depend on all the others.
    if (isLayered && (isArray ? options.arrayMergeFunction : options.objectMergeFunction)) return yield* read(children);
    // These entries must be read to know which keys they give, if any.
    const mayBeLeftOut = mode.omitBlank && (isArray || key === undefined);
    yield* read(
      children.filter(({ notes, type, mayBeLeftover }) =>
        notes?.spread || mayBeLeftover || (mayBeLeftOut && type === "file")
      ),
    );
    const spreads = isArray ? [] : children.filter(isSpread);
    // Entries that clash with a spread file must be read too, because an empty entry gives way.
    yield* read(children.filter((child) => spreads.some(({ value }) => getOwn(value, child.key) !== undefined)));
    if (key !== undefined) {
      const entries = yield* entriesFor(key, directory);
      yield* read(entries, entries.length > 1 ? undefined : focusOn({ ...request, keys: rest }));
    }
    if (mode.omitBlank) yield* findAnyValue(directory);
  }

  return { name: "pointer", concerns: (other) => key === undefined || other === key, choose };
}

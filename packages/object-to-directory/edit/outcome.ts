// Calls the edit function on a copy of the value, and turns the result into the plain data to be written.
import { DirobjError } from "@dirobj/directory-to-object";
import {
  copyValue,
  decodePathElement,
  encodePathElement,
  getOwn,
  hasSpellings,
  isContainer,
  isUnread,
  keysAsWritten,
  type Layered,
  markLike,
  noteLike,
  noteOrder,
  parsePointer,
  type PlainObject,
  sameValue,
  setOwn,
  spellingOf,
  type Steps,
  wait,
} from "@dirobj/directory-to-object/internal";
import {
  ANY_FILE,
  applyToJson,
  checkEndsInItem,
  checkRoot,
  CYCLE,
  Normalizer,
  valueError,
} from "../values/normalize.ts";
import { collectNotes, noteLoad, type PlacedNote } from "./notes.ts";
import type { EditFunction, EditOptions } from "./options.ts";
import { replaceAt } from "./replace.ts";
import { areOfOneKind } from "./trace.ts";

type Origins = WeakMap<object, unknown>;

/** The result of calling the edit function. */
export interface Outcome {
  readonly value: unknown;
  /** The keys down to the value that the function was given. */
  readonly keys: readonly string[];
  readonly isRemoved: boolean;
  /** Whether the function returned a new value, which may lack keys that were never explicitly deleted. */
  readonly isReturned: boolean;
  /** Whether a file with no value was given to the function as `{}`, and the function added nothing to that. */
  readonly isStillBlank: boolean;
  /** Maps each container that came from the function's argument to the loaded container that it is a copy of. */
  readonly origins: Origins;
  readonly notes: readonly PlacedNote[];
}

function objectsIn(value: unknown, found = new Set<unknown>()): Set<unknown> {
  if (typeof value !== "object" || value === null || found.has(value)) return found;
  found.add(value);
  if (isContainer(value)) { for (const member of Object.values(value)) objectsIn(member, found); }
  return found;
}

/**
 * An arrow function may return the result of `splice`, or of `filter` or `slice` on an inner array, by accident. If the
 * root is an array, that would look like a new root. Returns a set that records such results, so they can be refused.
 */
function watchSubarrays(draft: object, inside: Set<unknown>): Set<unknown> {
  const subarrays = new Set<unknown>();
  const [ofRoot, ofInner] = [["splice"], ["splice", "filter", "slice"]].map((names) =>
    Object.fromEntries(names.map((name) => {
      function value(this: unknown[], ...args: unknown[]): unknown {
        const result = Reflect.apply(Array.prototype[name as "slice"], this, args);
        subarrays.add(result);
        return result;
      }
      return [name, { value, configurable: true, writable: true }];
    }))
  );
  for (const array of Array.isArray(draft) ? inside : []) {
    if (Array.isArray(array)) Object.defineProperties(array, array === draft ? ofRoot! : ofInner!);
  }
  return subarrays;
}

/** Whether `returned` looks derived from the changed argument, as `{ ...value }` and `items.filter(…)` do. */
function isMadeFrom(draft: object, returned: object): boolean {
  if (Array.isArray(draft) !== Array.isArray(returned)) return false;
  if (Array.isArray(draft)) {
    const had = new Set(draft);
    return (returned as unknown[]).some((item) => had.has(item)) || sameValue(draft, returned);
  }
  return Object.keys(draft).every((key) => Object.hasOwn(returned, key)) ||
    Object.entries(returned).some(([key, member]) => sameValue(getOwn(draft, key), member));
}

function ambiguous(what: string): DirobjError {
  const mend = "change the argument and return nothing, or leave it alone and return a copy";
  return new DirobjError("INVALID_ARGUMENT", "edit", `returned ${what}; ${mend}`);
}

/** Chooses between the argument and the return value, which an arrow function may have returned by accident. */
function chooseResult(original: unknown, draft: object, wasInside: Set<unknown>, returned: unknown): unknown {
  if (typeof returned !== "object" || returned === null || returned === draft) return draft;
  const wasChanged = !sameValue(original, draft);
  if (wasInside.has(returned) || objectsIn(draft).has(returned)) {
    if (wasChanged || !wasInside.has(returned)) return draft;
    throw ambiguous("a value from inside its argument, which cannot become the whole new value");
  }
  if (!wasChanged || isMadeFrom(draft, returned)) return returned;
  throw ambiguous("something that may not be meant as the whole new value");
}

/** Records the original of each container of the copy in `origins`. */
function pairCopies(original: unknown, copy: unknown, origins: Origins): void {
  if (!isContainer(copy)) return;
  origins.set(copy, original);
  for (const key of Object.keys(copy)) pairCopies((original as PlainObject)[key], (copy as PlainObject)[key], origins);
}

/** Whether `copy` still has the same containers, keys and scalars as when it was made. `touched` caches a `false`. */
function isUntouched(original: unknown, copy: unknown, origins: Origins, touched: Set<unknown>): boolean {
  if (!isContainer(copy)) return Object.is(original, copy);
  if (origins.get(copy) !== original || original === undefined || touched.has(copy)) return false;
  const [before, after] = [Object.keys(original as object), Object.keys(copy)];
  let isSame = before.length === after.length &&
    (!Array.isArray(copy) || copy.length === (original as unknown[]).length);
  for (let index = 0; isSame && index < after.length; index++) {
    const key = after[index]!;
    isSame = key === before[index] &&
      isUntouched((original as PlainObject)[key], (copy as PlainObject)[key], origins, touched);
  }
  if (!isSame) touched.add(copy);
  return isSame;
}

/** Converts the edited value to plain data. Unchanged values are left alone, so a custom loader's Date can stay. */
function toPlainData(
  placed: unknown,
  given: unknown,
  path: string,
  state: { readonly origins: Origins; readonly touched: Set<unknown> | undefined; readonly above: unknown[] },
): unknown {
  const { origins, touched, above } = state;
  if (isUnread(given)) return given;
  const origin = isContainer(given) ? origins.get(given) : undefined;
  // Returning the loaded object itself lets later comparisons succeed by identity.
  if (touched && origin && origin === placed && isUntouched(origin, given, origins, touched)) {
    origins.set(origin, origin);
    return origin;
  }
  const before = origin ?? placed;
  if (!isContainer(before) && sameValue(before, given)) return before;
  const after = applyToJson(given, decodePathElement(path.slice(path.lastIndexOf("/") + 1)));
  if (!areOfOneKind(before, after)) {
    return after === undefined ? after : new Normalizer({ path }, ANY_FILE).normalize(after);
  }
  if (above.includes(after)) throw valueError(path, [], CYCLE);
  above.push(after);
  const inner = (member: unknown, name: string): unknown =>
    toPlainData(getOwn(before, name), member, `${path}/${encodePathElement(name)}`, state);
  if (Array.isArray(after)) checkEndsInItem(after, path);
  const result = Array.isArray(after) ? after.map((item, index) => inner(item, String(index))) : {};
  for (const [name, member] of Array.isArray(after) ? [] : Object.entries(after as object)) {
    const value = inner(member, name);
    if (value !== undefined) setOwn(result, name, value);
  }
  above.pop();
  if (origin) origins.set(result, origin);
  if (hasSpellings()) noteLike(after as object, result);
  if (spellingOf(after)?.order) noteOrder(result, keysAsWritten(after as object));
  return markLike(after, result);
}

/** Calls the function on an object or an array, and returns the new value: the changed argument or the return value. */
function* callOn<T>(
  call: (part: T) => unknown,
  original: object,
  draft: object,
  { mayChangeKind, hasParameter }: { mayChangeKind: boolean; hasParameter: boolean },
): Steps<unknown> {
  const wasInside = objectsIn(draft);
  const subarrays = watchSubarrays(draft, wasInside);
  const returned = yield* wait(call(draft as T));
  if (subarrays.has(returned) && !objectsIn(draft).has(returned)) {
    throw ambiguous("some items of a list in its argument");
  }
  const result = chooseResult(original, draft, wasInside, returned);
  const isArray = Array.isArray(applyToJson(result, ""));
  // A function with no parameter cannot return something from inside the value by mistake.
  const mayHaveSlipped = (): boolean => hasParameter || [...objectsIn(result)].some((each) => wasInside.has(each));
  if (isArray !== Array.isArray(original) && !mayChangeKind && Object.keys(original).length > 0 && mayHaveSlipped()) {
    const [was, is] = isArray ? ["an object", "an array"] : ["an array", "an object"];
    throw ambiguous(`${is} in place of ${was}, whose members only "prune: true" would remove`);
  }
  return result;
}

export function* runEdit<T>(
  edit: EditFunction<T>,
  layered: Layered,
  { aliases, at, prune }: EditOptions<T>,
): Steps<Outcome> {
  const original = layered.value ?? {};
  let draft: unknown = copyValue(original);
  const origins = new WeakMap<object, unknown>();
  pairCopies(original, draft, origins);
  noteLoad(draft as object, layered);
  let keys = parsePointer(at ?? "");
  const [before, part] = [keys.reduce(getOwn, original), keys.reduce(getOwn, draft)];
  let replacement: { value: unknown } | undefined;
  async function call(value: T): Promise<unknown> {
    // Without `at`, only one argument is passed, as an existing function may give a second one another meaning.
    const rest = at === undefined ? [] : [(value: unknown) => void (replacement = { value })];
    const returned = await Reflect.apply(edit, undefined, [value, ...rest]);
    return replacement ? undefined : returned;
  }
  const result = isContainer(part)
    ? yield* callOn(call, before as object, part, { mayChangeKind: prune === true, hasParameter: edit.length > 0 })
    : yield* wait(call(part as T));
  const isReturned = result !== part && result !== undefined;
  if (isReturned) replacement = { value: result };
  // Following aliases changes the new value in place, so it must share no container with the old value.
  const state = { origins, touched: aliases === "follow" ? undefined : new Set(), above: [] };
  const isRemoved = replacement !== undefined && replacement.value === undefined;
  if (replacement && keys.length === 0) draft = replacement.value;
  else if (replacement) keys = replaceAt(draft, keys, replacement.value, layered);
  const value = checkRoot(toPlainData(original, draft, "", state));
  const isStillBlank = original !== layered.value && !replacement && sameValue(original, value);
  return { value, keys, isRemoved, isReturned, isStillBlank, origins, notes: collectNotes(draft, origins) };
}

// From what an edit function did to the plain value that the directory must hold.
import {
  DirobjError,
  encodePathElement,
  getOwn,
  isContainer,
  isPlainObject,
  type PlainObject,
  sameValue,
  setOwn,
} from "@dirobj/directory-to-object/internal";
import { ANY_FILE, applyToJson, checkRoot, Normalizer } from "../handlers/normalize.ts";

function isPartOf(whole: unknown, part: unknown, seen = new Set<unknown>()): boolean {
  if (!isContainer(whole) || seen.has(whole)) return false;
  seen.add(whole);
  return Object.values(whole).some((member) => member === part || isPartOf(member, part, seen));
}

/** `(value) => value.db = {…}` returns an object that nobody means as the whole directory. */
function chooseResult(original: unknown, draft: unknown, returned: unknown): unknown {
  if (typeof returned !== "object" || returned === null || returned === draft) return draft;
  const wasChanged = !sameValue(original, draft);
  const isPart = isPartOf(draft, returned);
  if (wasChanged && isPart) return draft;
  const isAlike = Array.isArray(draft)
    ? Object.values(returned).some((item) => draft.includes(item))
    : Object.keys(returned).some((key) => Object.hasOwn(draft as object, key));
  if (!isPart && (!wasChanged || isAlike)) return returned;
  const reason = "returned something that may not be meant as the whole new value; " +
    "change the argument and return nothing, or leave it alone and return a copy";
  throw new DirobjError("INVALID_ARGUMENT", "edit", reason);
}

/** Only what changed is normalised: a custom loader's Date, or an array's hole, is fine where it is. */
function settle(before: unknown, given: unknown, key: string, path: string): unknown {
  if (!isContainer(before) && sameValue(before, given)) return before;
  const after = applyToJson(given, key);
  const inner = (member: unknown, name: string): unknown =>
    settle(getOwn(before, name), member, name, `${path}/${encodePathElement(name)}`);
  if (Array.isArray(before) && Array.isArray(after)) return after.map((item, index) => inner(item, String(index)));
  if (!isPlainObject(before) || !isPlainObject(after)) {
    return after === undefined ? after : new Normalizer({ path }, ANY_FILE).normalize(after);
  }
  const object: PlainObject = {};
  for (const [name, member] of Object.entries(after)) {
    const value = inner(member, name);
    if (value !== undefined) setOwn(object, name, value);
  }
  return object;
}

export function outcomeOf(original: unknown, draft: unknown, returned: unknown): unknown {
  return checkRoot(settle(original, chooseResult(original, draft, returned), "", ""));
}

// Root entries for layers that have no files, and for layers that are mounted with `under`.
import { markLike } from "../values/marks.ts";
import { noteWritten, spellLike } from "../values/spelling.ts";
import { copyValue, getOwn, isIndexKey, isPlainObject, type PlainObject, setOwn } from "../values/values.ts";
import { Entry } from "../walk/entry.ts";

function newRoot(path: string, type: "file" | "directory", value: unknown): Entry {
  const root = new Entry(path, type, undefined, { location: "/", path, relativePath: "" });
  root.place = path;
  root.value = value;
  root.isLoaded = true;
  return root;
}

function withoutUndefined(value: unknown): unknown {
  for (const key of isPlainObject(value) ? Object.keys(value) : []) {
    if (withoutUndefined(getOwn(value, key)) === undefined) delete (value as PlainObject)[key];
  }
  return value;
}

/** The root of a value that no file gives. */
export function givenRoot(name: string, value: unknown): Entry {
  return newRoot(name, "file", withoutUndefined(copyValue(value)));
}

/** Wraps `root` in one directory entry for each key, so that values can be traced to their origins. */
export function mountUnder(root: Entry, keys: readonly string[]): Entry {
  return keys.reduceRight((inner, key) => {
    const mount = newRoot(root.path, "directory", Object.fromEntries([[key, inner.value]]));
    inner.key = key;
    mount.isMount = true;
    mount.contents = { path: root.path, children: [inner], isCurrent: true, givesNothing: false };
    return mount;
  }, root);
}

/** Copies `value`, with `change` applied at `keys`. Arrays on the way stay arrays. `root` is the layer being added. */
export function changeAt(
  value: unknown,
  keys: readonly string[],
  root: Entry,
  change: (old: unknown) => unknown,
): unknown {
  const [key, ...rest] = keys;
  if (key === undefined) return change(value);
  const isItem = Array.isArray(value) && isIndexKey(key) && Number(key) <= value.length;
  const copy = isItem ? markLike(value, value.slice()) : isPlainObject(value) ? { ...value } : undefined;
  const container = (copy ? spellLike(value as object, copy) : {}) as PlainObject;
  setOwn(container, key, changeAt(getOwn(container, key), rest, root, change));
  if (rest.length === 0) noteWritten(container, key, root.written);
  return container;
}

import { DirobjError } from "@dirobj/directory-to-object";
import {
  getOwn,
  isContainer,
  type Layered,
  noSuchValue,
  type PlainObject,
  setOwn,
  skippedFor,
  toPointer,
} from "@dirobj/directory-to-object/internal";

function remove(root: unknown, keys: readonly string[], loaded: Layered): void {
  const [parent, key] = [keys.slice(0, -1).reduce(getOwn, root), keys.at(-1)!];
  if (getOwn(parent, key) === undefined) throw noSuchValue(loaded, keys);
  if (Array.isArray(parent)) parent.splice(Number(key), 1);
  else delete (parent as PlainObject)[key];
}

/** In an array, `-` or the next index appends. Returns the key that the value got. */
function assign(container: unknown, key: string, value: unknown, pointer: string): string {
  if (!isContainer(container)) {
    throw new DirobjError(
      "VALUE",
      pointer,
      "cannot be set, as a value on the way to it is neither an object nor an array",
    );
  }
  if (!Array.isArray(container) || getOwn(container, key) !== undefined) {
    setOwn(container as PlainObject, key, value);
    return key;
  }
  if (key === "-" || key === String(container.length)) return String(container.push(value) - 1);
  throw new DirobjError("NOT_FOUND", pointer, `the array has no item "${key}"; "-" adds one`);
}

/** Sets the value at `keys`, creating missing objects. `undefined` removes it. Returns the keys, with `-` resolved. */
export function replaceAt(root: unknown, keys: string[], value: unknown, loaded: Layered): string[] {
  if (value === undefined) return remove(root, keys, loaded), keys;
  // If the pointer leads into a skipped file, setting the value would add a second entry with that file's key.
  if (skippedFor(loaded, keys.slice(0, -1)) !== undefined) throw noSuchValue(loaded, keys);
  const pointer = toPointer(keys);
  let container = root;
  return keys.map((key, depth) => {
    const member = depth === keys.length - 1 ? value : getOwn(container, key) ?? {};
    const given = assign(container, key, member, pointer);
    container = member;
    return given;
  });
}

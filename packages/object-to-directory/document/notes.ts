// Converts between layouts and notes. A note holds only what differs from the default, so most members have none.
import {
  getOwn,
  hasLoneSurrogate,
  isPlainObject,
  type PlainObject,
  sameValue,
} from "@dirobj/directory-to-object/internal";
import { isIndentation, type Layout, type TextChecks } from "../syntax/parts.ts";

export function unusual(layout: object, usual: object): PlainObject | undefined {
  let fields: PlainObject | undefined;
  for (const name in layout) {
    const [own, other] = [(layout as PlainObject)[name], (usual as PlainObject)[name]];
    if (own !== other && !sameValue(own, other)) (fields ??= {})[name] = own;
  }
  return fields;
}

function isValid(note: unknown, usual: unknown, check = isIndentation): boolean {
  if (typeof usual === "object") {
    return isPlainObject(note) && Object.values(note).every((each) => isValid(each, "", check));
  }
  if (typeof note !== typeof usual || (typeof note === "string" && hasLoneSurrogate(note))) return false;
  return typeof note === "number" ? Number.isInteger(note) && note >= 0 : typeof note !== "string" || check(note);
}

/** The notes that name no field of `usual`, or that hold something their field does not allow. */
export function findWrongNotes(usual: object, checks: TextChecks, notes: unknown): [name: string, note: unknown][] {
  return Object.entries(isPlainObject(notes) ? notes : { each: notes })
    .filter(([name, note]) => !Object.hasOwn(usual, name) || !isValid(note, getOwn(usual, name), checks[name]));
}

/** `usual` with the notes applied. A note of the wrong type is ignored. */
export function withNotes<Fields extends object>(usual: Fields, notes: unknown): Fields {
  const fields = { ...usual } as PlainObject;
  for (const [name, note] of isPlainObject(notes) ? Object.entries(notes) : []) {
    if (Object.hasOwn(usual, name) && isValid(note, fields[name], () => true)) fields[name] = note;
  }
  return fields as Fields;
}

/** The commonest value of each field. */
export function commonest(layouts: readonly Layout[], usual: Layout): Layout {
  return Object.fromEntries(
    Object.entries(usual).map(([name, value]) => {
      const counts = new Map([[value, 0]]);
      for (const { [name]: own } of layouts) if (own !== undefined) counts.set(own, (counts.get(own) ?? 0) + 1);
      return [name, [...counts].reduce((best, each) => each[1] > best[1] ? each : best)[0]];
    }),
  );
}

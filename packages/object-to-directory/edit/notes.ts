// Passes information between an edit and the query functions called inside it: new comments, where a value was moved
// from, and which files were loaded. It is kept in weak maps, so that the value stays plain data.
import { getOwn, isContainer, type Layered } from "@dirobj/directory-to-object/internal";

export interface Note {
  /** To be written above the member. */
  readonly comment?: string | undefined;
  /** The member that this one was moved or copied from. Without it, the origin of a scalar is guessed by equality. */
  readonly from?: { readonly parent: unknown; readonly key: string; readonly value: unknown } | undefined;
  readonly isCopy?: boolean | undefined;
}

/** A note with the keys down to its member. Here `from` refers to the old value, not to the edit's copy. */
export interface PlacedNote extends Note {
  readonly keys: readonly string[];
  isWritten?: boolean;
}

/** Created with the first note, so that an edit without notes need not search its value for them. */
let notes: WeakMap<object, Map<string, Note & { readonly value: unknown }>> | undefined;

export function noteMember(container: object, key: string, note: Note): void {
  const own = (notes ??= new WeakMap()).get(container) ?? new Map();
  notes.set(container, own.set(key, { ...note, value: getOwn(container, key) }));
}

/** Skips a note whose member has since been given another value. `origins` maps new containers to old ones. */
export function collectNotes(root: unknown, origins: WeakMap<object, unknown>): PlacedNote[] {
  const found: PlacedNote[] = [];
  function inOldValue({ parent, key, value }: NonNullable<Note["from"]>): Note["from"] {
    const old = { parent: origins.get(parent as object), key, value: origins.get(value as object) ?? value };
    return Object.is(getOwn(old.parent, key), old.value) ? old : undefined;
  }
  function visit(container: unknown, keys: readonly string[]): void {
    if (!isContainer(container)) return;
    for (const [key, { value, ...note }] of notes!.get(container) ?? []) {
      const from = note.from && inOldValue(note.from);
      const isCurrent = Object.is(getOwn(container, key), value);
      if (isCurrent && (from || note.comment !== undefined)) found.push({ ...note, from, keys: [...keys, key] });
    }
    for (const [key, member] of Object.entries(container)) visit(member, [...keys, key]);
  }
  if (notes) visit(root, []);
  return found;
}

const loads = new WeakMap<object, Layered>();

export const noteLoad = (root: object, load: Layered): void => void loads.set(root, load);

/** The load that an edit's value comes from, for errors about skipped files. Outside an edit, a load with no files. */
export const loadOf = (root: unknown): Layered => loads.get(root as object) ?? { value: root, roots: [] };

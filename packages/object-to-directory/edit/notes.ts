// What an edit and its function tell each other about the value, and the value itself cannot hold.
import { getOwn, isContainer, type Layered } from "@dirobj/directory-to-object/internal";

export interface Note {
  /** To be written above the member. */
  readonly comment?: string | undefined;
  /** The member that this one was moved or copied from. Without it, a scalar or a copy is followed by being equal. */
  readonly from?: { readonly parent: unknown; readonly key: string; readonly value: unknown } | undefined;
  readonly isCopy?: boolean | undefined;
}

/** A note with the keys down to its member. `from` is now a member of the old value. */
export interface PlacedNote extends Note {
  readonly keys: readonly string[];
  isWritten?: boolean;
}

/** Made at the first note, so that other edits need not search their values. */
let notes: WeakMap<object, Map<string, Note & { readonly value: unknown }>> | undefined;

export function noteMember(container: object, key: string, note: Note): void {
  const own = (notes ??= new WeakMap()).get(container) ?? new Map();
  notes.set(container, own.set(key, { ...note, value: getOwn(container, key) }));
}

/** A note is dropped if its member has got another value since. `origins` gives the old container that a new one is. */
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

/** The load that a value comes from, which knows of skipped files. Outside an edit it has no files. */
export const loadOf = (root: unknown): Layered => loads.get(root as object) ?? { value: root, roots: [] };

// Where each part of an edit's new value was in the old one, so that its text and its file can go with it.
import {
  asJsonNumber,
  decodePathElement,
  encodePath,
  encodePathElement,
  entriesIn,
  type Entry,
  getOwn,
  invalidArgument,
  isContainer,
  isUnread,
  parsePointer,
  type PlainObject,
  sameValue,
  type Written,
  writtenAt,
} from "@dirobj/directory-to-object/internal";
import { chooseIdentity, compileIdentity, type FieldAt, type Identify } from "../values/identity.ts";
import { type Matches, matchItems } from "../values/match_items.ts";
import { type Arrival, pairMoves } from "./moves.ts";
import type { Note } from "./notes.ts";
import type { EditOptions } from "./options.ts";
import type { Outcome } from "./outcome.ts";
import { areOfOneKind, childOf, type Origin, Trace } from "./trace.ts";

/** What one edit knows of which new value is which old one. */
export class Lineage {
  readonly #before: unknown;
  /** The old values that are directories, where a record never takes the file of another name. */
  readonly #directories: ReadonlySet<unknown>;
  readonly #origins: WeakMap<object, unknown>;
  readonly #notes: Outcome["notes"];
  readonly #fieldAt: FieldAt;
  /** The field that the caller names, for each new array that has one. */
  readonly #fields = new WeakMap<object, string>();
  readonly #renames = new WeakMap<object, Map<string, string>>();
  #places: Map<unknown, Origin> | undefined;

  constructor(root: Entry, { origins, notes }: Outcome, { identity }: EditOptions) {
    this.#notes = notes;
    this.#before = root.value ?? null;
    this.#directories = new Set(Array.from(entriesIn(root), ({ contents, value }) => contents && value));
    this.#origins = origins;
    this.#fieldAt = compileIdentity(identity);
  }

  readonly #originOf = (value: unknown): unknown => isContainer(value) ? this.#origins.get(value) : undefined;

  /** `array` is the new value, of which `after` may be only the items. */
  identityOf(
    before: readonly unknown[],
    array: readonly unknown[],
  ): { identify?: Identify | undefined; isAskedFor: boolean } {
    const field = this.#fields.get(array);
    const [olds, news] = [before, Object.values(array)].map((items) => items.filter((item) => !isUnread(item)));
    // If no old item was read, a new one is taken to be like them.
    const known = olds!.length === 0 && before.length > 0 ? news! : olds!;
    return { identify: chooseIdentity(known, news!, field), isAskedFor: field !== undefined };
  }

  /** Holes are left out of both, and of the result. */
  matchItems(
    before: readonly unknown[],
    after: readonly unknown[],
    isDirectory = this.#directories.has(before),
  ): Matches {
    const items = Object.values(before);
    const { identify } = this.identityOf(items, after);
    return matchItems(items, Object.values(after), {
      identify,
      originOf: this.#originOf,
      followsRenames: !isDirectory,
    });
  }

  /** The old key of each renamed one. */
  renamesIn(after: object): ReadonlyMap<string, string> {
    return this.#renames.get(after) ?? new Map();
  }

  #placeOf(container: unknown): Origin {
    const places = this.#places ??= new Map();
    function visit(origin: Origin): void {
      if (!isContainer(origin.value)) return;
      places.set(origin.value, origin);
      for (const key of Object.keys(origin.value)) visit(childOf(origin, key));
    }
    if (places.size === 0) visit({ value: this.#before, key: "" });
    return places.get(container)!;
  }

  #sourceIn({ from, isCopy }: Note = {}): Arrival["from"] {
    const parent = from && this.#placeOf(from.parent);
    return parent && { origin: childOf(parent, from.key), isSure: !isCopy };
  }

  /** For each key of `after`, that of the member of `before` which it continues. */
  #oldKeys(before: object, after: object, path: string): (string | undefined)[] {
    if (!Array.isArray(after)) return Object.keys(after).map((key) => Object.hasOwn(before, key) ? key : undefined);
    const field = this.#fieldAt(path);
    if (field !== undefined) this.#fields.set(after, field);
    const keys = Object.keys(before);
    return this.matchItems(before as unknown[], after).map((index) => keys[index ?? -1]);
  }

  /** Traces the whole new value. `spelling` holds texts by their pointers from the part that is `at` some keys. */
  trace(after: unknown, at: readonly string[], spelling: EditOptions["spelling"] = {}): Trace {
    const departures: Origin[] = [];
    const overwritten: Origin[] = [];
    const arrivals: Arrival[] = [];
    /** The new scalars that come from a document that was loaded with `keepSpelling`. */
    const noted: [path: string, Written][] = [];
    const notes = new Map(this.#notes.map((note) => [encodePath(note.keys), note]));

    const compare = (trace: Trace, path: string): void => {
      const { value, origin } = trace;
      if (!isContainer(value) || (origin && sameValue(origin.value, value))) return;
      const isContinued = origin !== undefined && areOfOneKind(origin.value, value);
      const oldKeys = this.#oldKeys(isContinued ? origin.value as object : Array.isArray(value) ? [] : {}, value, path);
      const left = new Set(isContinued ? Object.keys(origin.value as object) : []);
      for (const [index, key] of Object.keys(value).entries()) {
        const member = (value as PlainObject)[key];
        const old = oldKeys[index] === undefined ? undefined : childOf(origin!, oldKeys[index]!);
        const self = this.#originOf(member);
        const continues = old !== undefined &&
          (self === undefined ? areOfOneKind(old.value, member) || sameValue(old.value, member) : self === old.value);
        const inner = trace.add(key, continues ? old : self === undefined ? undefined : this.#placeOf(self), continues);
        if (old) left.delete(old.key);
        if (old && !continues) overwritten.push(old);
        const innerPath = `${path}/${encodePathElement(key)}`;
        const written = continues ? undefined : writtenAt(value, key);
        if (written) noted.push([innerPath, written]);
        const explore = (): void => compare(inner, innerPath);
        const from = continues ? undefined : this.#sourceIn(notes.get(innerPath));
        if (continues) explore();
        else arrivals.push({ trace: inner, parent: trace, key, path: innerPath, replaces: old, from, explore });
      }
      trace.isChanged = true;
      for (const key of left) departures.push(childOf(origin!, key));
    };

    const root = new Trace(after, { value: this.#before, key: "" }, true);
    compare(root, "");
    pairMoves({ departures, overwritten, arrivals }, this.#originOf, ({ parent, key }, { key: oldKey }) => {
      const renames = this.#renames.get(parent.value as object) ?? new Map();
      this.#renames.set(parent.value as object, renames.set(key, oldKey));
    });
    for (const [path, written] of noted) {
      const text = typeof written.value === "string" ? written.text : asJsonNumber(written);
      if (text !== undefined) root.respell(path.split("/").slice(1).map(decodePathElement), text);
    }
    for (const [pointer, text] of Object.entries(spelling)) {
      const keys = [...at, ...parsePointer(pointer)];
      const value = keys.reduce(getOwn, after);
      if (value === undefined || isContainer(value) || typeof text !== "string") {
        throw invalidArgument(`spelling["${pointer}"]`, "the text of a scalar that the new value has");
      }
      root.respell(keys, text);
    }
    for (const note of this.#notes) if (note.comment !== undefined) root.respell(note.keys, note);
    return root;
  }
}

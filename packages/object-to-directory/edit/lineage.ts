// Finds where each value in an edit's result was before, so that its text and its file can move with it.
import {
  asJsonNumber,
  encodePath,
  entriesIn,
  type Entry,
  getOwn,
  invalidArgument,
  isContainer,
  isUnread,
  parsePointer,
  sameValue,
  writtenAt,
} from "@dirobj/directory-to-object/internal";
import { chooseIdentity, compileIdentity, type FieldAt, type Identify } from "../values/identity.ts";
import { type Matches, matchItems } from "../values/match_items.ts";
import { pairMoves, type Traffic } from "./moves.ts";
import type { EditOptions } from "./options.ts";
import type { Outcome } from "./outcome.ts";
import { areOfOneKind, childOf, keysOf, type Origin, Trace } from "./trace.ts";

export class Lineage {
  /** The new place of each old member that has moved, by its old container and its old key. */
  readonly #moves = new Map<unknown, Map<string, Trace>>();
  readonly #before: unknown;
  /**
   * The old values that are directories. In a directory, a record never takes over the file of a differently named one.
   */
  readonly #directories: ReadonlySet<unknown>;
  readonly #origins: WeakMap<object, unknown>;
  readonly #notes: Outcome["notes"];
  readonly #fieldAt: FieldAt;
  /** For each new array, the field that the `identity` option names for its items. */
  readonly #fields = new WeakMap<object, string>();
  readonly #renames = new WeakMap<object, Map<string, string>>();
  readonly #inPlace = new WeakMap<object, boolean>();
  readonly #isFollowed: ((origin: Origin) => boolean) | undefined;
  #places: Map<unknown, Origin> | undefined;

  /** `isFollowed` says whether an old place has an anchor whose aliases are to get that place's new value. */
  constructor(
    root: Entry,
    { origins, notes }: Outcome,
    { identity }: EditOptions,
    isFollowed?: (at: Origin) => boolean,
  ) {
    this.#isFollowed = isFollowed;
    this.#notes = notes;
    this.#before = root.value ?? null;
    this.#directories = new Set(Array.from(entriesIn(root), ({ contents, value }) => contents && value));
    this.#origins = origins;
    this.#fieldAt = compileIdentity(identity);
  }

  readonly #originOf = (value: unknown): unknown => isContainer(value) ? this.#origins.get(value) : undefined;

  /** How the items of a new array are identified, and whether the caller named that field. */
  identityOf(
    before: readonly unknown[],
    array: readonly unknown[],
  ): { identify?: Identify | undefined; isAskedFor: boolean } {
    const field = this.#fields.get(array);
    const [olds, news] = [before, Object.values(array)].map((items) => items.filter((item) => !isUnread(item)));
    // If no old item was read, the new items alone decide which field identifies them.
    const known = olds!.length === 0 && before.length > 0 ? news! : olds!;
    return { identify: chooseIdentity(known, news!, field), isAskedFor: field !== undefined };
  }

  /** For each new item, the index of the matching old item. Holes in either array are not counted. */
  matchItems(
    before: readonly unknown[],
    after: readonly unknown[],
    isDirectory = this.#directories.has(before),
  ): Matches {
    const items = Object.values(before);
    if (this.#isInPlace(items, after)) return [...items.keys()];
    const { identify } = this.identityOf(items, after);
    return matchItems(items, Object.values(after), {
      identify,
      originOf: this.#originOf,
      followsRenames: !isDirectory,
    });
  }

  /**
   * Whether each item is still the same object at the same index, and at most one has changed. Matching is then
   * trivial.
   */
  #isInPlace(before: readonly unknown[], after: readonly unknown[]): boolean {
    if (
      before.length !== after.length ||
      !before.every((item, at) => isContainer(item) && this.#originOf(after[at]) === item)
    ) {
      return false;
    }
    if (!this.#inPlace.has(after)) {
      this.#inPlace.set(after, before.filter((item, at) => !sameValue(item, after[at])).length <= 1);
    }
    return this.#inPlace.get(after)!;
  }

  /** For each renamed key of a new object, the key that it had. */
  renamesIn(after: object): ReadonlyMap<string, string> {
    return this.#renames.get(after) ?? new Map();
  }

  readonly hasMoved = (container: unknown, key: string): boolean => this.#moves.get(container)?.has(key) === true;

  /** The place of the old value, if it has moved into the new value that took that place, as in `a = { inner: a }`. */
  wrappedIn(trace: Trace, old: unknown): Origin | undefined {
    const origin = trace.replaces ?? trace.origin;
    if (!origin || origin.value !== old) return undefined;
    return this.#moves.get(origin.parent?.value)?.get(origin.key)?.isInside(trace) ? origin : undefined;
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

  /** For each member of the traced container, the key of the matching member of `before`. */
  #oldKeys(before: object, trace: Trace): (string | undefined)[] {
    const after = trace.value as object;
    if (!Array.isArray(after)) return Object.keys(after).map((key) => Object.hasOwn(before, key) ? key : undefined);
    const field = this.#fieldAt(trace.path);
    if (field !== undefined) this.#fields.set(after, field);
    const keys = Object.keys(before);
    return this.matchItems(before as unknown[], after).map((index) => keys[index ?? -1]);
  }

  /** Matches the members of a changed container with the old members. Unmatched members are added to `traffic`. */
  #compare(trace: Trace, traffic: Traffic): void {
    const { value, origin } = trace;
    if (!isContainer(value) || (origin && sameValue(origin.value, value))) return;
    const before = areOfOneKind(origin?.value, value) ? origin!.value as object : Array.isArray(value) ? [] : {};
    const [oldKeys, left] = [this.#oldKeys(before, trace), new Set(Object.keys(before))];
    for (const [index, [key, member]] of Object.entries(value).entries()) {
      const old = oldKeys[index] === undefined ? undefined : childOf(origin!, oldKeys[index]!);
      const self = this.#originOf(member);
      const continues = old !== undefined &&
        (self === undefined ? areOfOneKind(old.value, member) || sameValue(old.value, member) : self === old.value);
      if (old) left.delete(old.key);
      // An unchanged member needs no trace yet: `Trace.member` makes one on demand.
      if (continues && old.key === key && sameValue(old.value, member)) continue;
      if (continues) this.#compare(trace.add(key, old), traffic);
      else {
        const inner = trace.add(key, self === undefined ? undefined : this.#placeOf(self));
        traffic.arrivals.push(Object.assign(inner, { how: "copied", replaces: old }));
        if (old) traffic.overwritten.push(old);
      }
    }
    trace.isChanged = true;
    for (const key of left) traffic.departures.push(childOf(origin!, key));
  }

  /** A followed anchor stays with a key that gets another value, so the old value is only copied to its new place. */
  #keepsAnchor(origin: Origin, after: unknown): boolean {
    if (!this.#isFollowed || Array.isArray(origin.parent?.value)) return false;
    return keysOf(origin).reduce(getOwn, after) !== undefined && this.#isFollowed(origin);
  }

  /** Traces the whole new value. The pointers in `spelling` are relative to the keys `at`. */
  trace(after: unknown, at: readonly string[], spelling: EditOptions["spelling"] = {}): Trace {
    const notes = new Map(this.#notes.map((note) => [encodePath(note.keys), note]));
    const traffic: Traffic = {
      departures: [],
      overwritten: [],
      arrivals: [],
      originOf: this.#originOf,
      explore: (trace) => this.#compare(trace, traffic),
      notedOrigin: (trace) => {
        const { from, isCopy } = (notes.size > 0 ? notes.get(trace.path) : undefined) ?? {};
        const parent = from && this.#placeOf(from.parent);
        return parent && { origin: childOf(parent, from.key), isSure: !isCopy };
      },
    };
    const root = new Trace(after, { value: this.#before, key: "" });
    traffic.explore(root);
    pairMoves(traffic);
    this.#moves.clear();
    for (const arrival of traffic.arrivals) {
      if (arrival.how === "moved" && this.#keepsAnchor(arrival.origin!, after)) arrival.how = "copied";
      const [{ key, how, origin }, container] = [arrival, arrival.parent!.value as object];
      if (how === "moved") {
        const from = origin!.parent?.value;
        this.#moves.set(from, (this.#moves.get(from) ?? new Map()).set(origin!.key, arrival));
      }
      if (how === "renamed") {
        this.#renames.set(container, (this.#renames.get(container) ?? new Map()).set(key, origin!.key));
      }
      // A new scalar may come from a document that was loaded with `keepSpelling`.
      const written = writtenAt(container, key);
      const text = written && (typeof written.value === "string" ? written.text : asJsonNumber(written));
      if (text !== undefined) arrival.respell({ spelling: text });
    }
    for (const [pointer, text] of Object.entries(spelling)) {
      const keys = [...at, ...parsePointer(pointer)];
      const value = keys.reduce(getOwn, after);
      if (value === undefined || isContainer(value) || typeof text !== "string") {
        throw invalidArgument(`spelling["${pointer}"]`, "the text of a scalar that the new value has");
      }
      root.at(keys).respell({ spelling: text });
    }
    for (const note of this.#notes) if (note.comment !== undefined) root.at(note.keys).respell({ comment: note });
    return root;
  }
}

import type { Manifest, ManifestLine } from "../layout/manifest.ts";
import { childUrl, joinPath, type Location, toUrl } from "../paths/locations.ts";
import type { MergedKeys } from "../syntax/anchors.ts";
import type { Format } from "../types/format.ts";
import type { DirectoryEntryType } from "../types/reader.ts";
import type { Written } from "../values/spelling.ts";
import { isContainer } from "../values/values.ts";
import type { Configuration } from "./configuration.ts";
import type { Loader } from "./loader.ts";
import type { DirobjError } from "../errors/errors.ts";
import type { Focus } from "./focus.ts";

/** Where a tree starts. */
export interface Anchor {
  readonly location: Location;
  /** What its entries' paths start with, in messages. */
  readonly path: string;
  readonly relativePath: string;
}

/** A file's content, kept for `sourceOf` and for edits. */
export interface Content {
  /** Decoded and without its BOM, but with its own line ends. */
  readonly text?: string;
  readonly encoding?: string | undefined;
  readonly bytes?: Uint8Array | undefined;
  /** `"text"` and `"bytes"` hold one value as it is. A custom parser's files have no format. */
  format?: Format | "text" | "bytes" | undefined;
}

/** Keyed by the directory's value, which is a new object whenever anything in the directory has changed. */
const frozenContents = new WeakMap<object, Contents>();

/** One node of the tree being loaded. Paths and URLs are made only when asked for. */
export class Entry {
  readonly name: string;
  readonly parent: Entry | undefined;
  type: DirectoryEntryType;

  loader: Loader | undefined = undefined;
  stem = "";
  key = "";
  notes: ManifestLine | undefined = undefined;
  isLink = false;
  /** Set on a directory that is loaded only partly. */
  focus?: Focus | undefined;
  /** Why this link cannot be followed. In a partial load, the error is reported only if the link is needed. */
  problem?: DirobjError | undefined;

  isLoaded = false;
  /** `undefined` for a file that holds no value. */
  value: unknown = undefined;
  /** With `keepSpelling`, the spelling of a file that holds a single scalar. */
  written?: Written | undefined;
  content: Content | undefined = undefined;
  /** Set on a part of a split that may have anchors or aliases. `text` has LF line ends. */
  anchored?: { readonly text: string; readonly format: Format; readonly needsAnchors: boolean } | undefined;
  /** Set on an `anchored` part that is spread and has a merge key. */
  merged?: MergedKeys | undefined;
  contents: Contents | undefined = undefined;

  /** Whether this is a synthetic directory for one key of the path at which a layer is mounted. */
  isMount?: boolean;
  /**
   * Whether this directory may be left over from a removed member. It then counts only if something in it has a value.
   */
  mayBeLeftover?: boolean;
  /** The settings in effect in this directory or root, if the load uses `withSettings`. */
  configuration?: Configuration | undefined;
  /** The text of the directory's own `.dirobj.json`. */
  settingsText?: string | undefined;

  #origin: Anchor | URL | undefined;
  #place: string | undefined;

  constructor(name: string, type: DirectoryEntryType, parent: Entry | undefined, origin?: Anchor | URL) {
    this.name = name;
    this.type = type;
    this.parent = parent;
    this.#origin = origin;
    this.#place = origin instanceof URL ? origin.href : undefined;
  }

  /** Where its source finds it: on disk, the real path. */
  get place(): string {
    return this.#place ?? joinPath(this.parent!.place, this.name);
  }

  set place(place: string) {
    this.#place = place;
  }

  /** Caches a directory's place, so that it is not computed again for each of its entries. */
  pinPlace(): void {
    this.#place = this.place;
  }

  get url(): URL {
    if (!this.parent) return toUrl((this.#origin as Anchor).location);
    return (this.#origin ??= childUrl(this.parent.url, this.name)) as URL;
  }

  get relativePath(): string {
    return this.parent ? `${this.parent.relativePath}/${this.name}` : (this.#origin as Anchor).relativePath;
  }

  /** The path that messages show. */
  get path(): string {
    return this.parent
      ? joinPath(this.parent.contents?.path ?? this.parent.path, this.name)
      : (this.#origin as Anchor).path;
  }

  get depth(): number {
    return this.parent ? this.parent.depth + 1 : 0;
  }

  /** A snapshot of the entry that a watch's next load does not change. Snapshots share unchanged subtrees. */
  frozen(): Entry {
    const { contents, value } = this;
    const copy = Object.assign(new Entry(this.name, this.type, this.parent, this.#origin), this);
    if (!contents || !isContainer(value)) return copy;
    if (!frozenContents.has(value)) {
      frozenContents.set(value, { ...contents, children: contents.children.map((child) => child.frozen()) });
    }
    copy.contents = frozenContents.get(value);
    return copy;
  }

  /** The same entry, not yet loaded. */
  twin(): Entry {
    const twin = new Entry(this.name, this.type, this.parent, this.#origin);
    twin.place = this.place;
    twin.notes = this.notes;
    return twin;
  }
}

/** The entry and everything below it. */
export function* entriesIn(entry: Entry): Generator<Entry> {
  for (const pending = [entry]; pending.length > 0;) {
    const next = pending.pop()!;
    yield next;
    for (const child of next.contents?.children.toReversed() ?? []) pending.push(child);
  }
}

/** What a directory was found to hold. */
export interface Contents {
  /** The directory's `path`, kept so that its entries' paths cost one step. */
  readonly path: string;
  /** The entries that a loader took, in order. */
  children: Entry[];
  isArray?: boolean;
  /** Whether it has a `.dirobj.json`. */
  hasSettings?: boolean;
  /** Whether a file below it has an alias whose anchor is in another file. */
  needsAnchors?: boolean;
  /** Whether the directory has any entries, even ignored ones. */
  hasEntries?: boolean;
  /** In a split, the names of all entries in the directory. */
  names?: ReadonlySet<string>;
  /** The names of the entries that no loader took. */
  skipped?: string[];
  manifest?: Manifest | undefined;
  /** `.dirobj` and the note files, by name. */
  ownFiles?: ReadonlyMap<string, Content> | undefined;
  /** Whether `children` can be used again without listing. */
  isCurrent: boolean;
  /** Whether nothing below it gave a value. */
  givesNothing: boolean;
  /** For an array, the index that each key became. */
  indexes?: Map<string, number>;
}

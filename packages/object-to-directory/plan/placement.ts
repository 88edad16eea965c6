import { childUrl, encodePathElement, type Location, toUrl } from "@dirobj/directory-to-object/internal";
import { applyToJson } from "../values/normalize.ts";
import type { OldEntry } from "./old_directory.ts";

const NO_ENTRIES: readonly OldEntry[] = [];

/** A value, and the place that it is going to. Paths and URLs are made only when asked for. */
export class Placement {
  readonly parent: Placement | undefined;
  /** The key as it appears in the value's path. */
  readonly key: string;
  value: unknown;
  /** The root is at level 1. */
  readonly level: number;
  /** The file name without its extension. It is provisional until the name is claimed. */
  stem = "";
  /** The text that the stem is made from, if that is not the key. */
  label: string | undefined = undefined;
  /** The entries that the destination already has for this key. */
  oldEntries: readonly OldEntry[] = NO_ENTRIES;
  /** How many bytes are left for the rest of the path, including the stem. */
  room: number;
  /** For a directory, the number of members. */
  size = 0;
  /** Set once the value is known to be plain JSON, so that it need not be checked again. */
  isOrdinaryJson = false;
  #isConverted = false;
  #path: string | undefined;
  #location: Location | undefined;

  constructor(parent: Placement | undefined, key: string, value: unknown, level: number, room: number) {
    this.parent = parent;
    this.key = key;
    this.value = value;
    this.level = level;
    this.room = room;
  }

  static root(path: string, location: Location, value: unknown, room = Infinity): Placement {
    const start = path === "/" ? "" : path;
    const placement = new Placement(undefined, "", value, start.split("/").length, room);
    placement.#path = start;
    placement.#location = location;
    return placement;
  }

  /** A placement for one file that holds the whole value of `directory`. */
  static spread(directory: Placement, key: string): Placement {
    const placement = new Placement(directory, key, directory.value, directory.level, directory.room);
    placement.#path = directory.path;
    return placement;
  }

  /** The `pathInSource` of handlers. */
  get path(): string {
    return this.#path ??= `${this.parent!.path}/${encodePathElement(this.key)}`;
  }

  get url(): URL {
    return this.parent ? childUrl(this.parent.url, this.stem) : toUrl(this.#location!);
  }

  /** Replaces the value by the result of its `toJSON`. Until this is called, handlers see the original object. */
  convert(): unknown {
    if (!this.#isConverted) this.value = applyToJson(this.value, this.key);
    this.#isConverted = true;
    return this.value;
  }
}

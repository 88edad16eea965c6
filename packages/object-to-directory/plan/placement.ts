import { childUrl, encodePathElement, type Location, toUrl } from "@dirobj/directory-to-object/internal";
import { applyToJson } from "../values/normalize.ts";
import type { OldEntry } from "./old_directory.ts";

const NO_ENTRIES: readonly OldEntry[] = [];

/** A value, and the place that it is going to. Paths and URLs are made only when asked for. */
export class Placement {
  readonly parent: Placement | undefined;
  /** As it stands in the value's path. */
  readonly key: string;
  value: unknown;
  /** The root is at level 1. */
  readonly level: number;
  /** Its name less any extension. Until names are settled, the likely one. */
  stem = "";
  /** What it is named by, if not by its key. */
  label: string | undefined = undefined;
  /** What the destination holds for this key already. */
  oldEntries: readonly OldEntry[] = NO_ENTRIES;
  /** The bytes that its path may take, stem included. */
  room: number;
  /** Of a directory: how many members it has. */
  size = 0;
  /** Whether its value has been found to be JSON as it stands, which saves going through it again. */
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

  /** The directory's own value, as a file in it. */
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

  /** Replaces the value by what its `toJSON` gives. Until a handler asks, others get to see the instance. */
  convert(): unknown {
    if (!this.#isConverted) this.value = applyToJson(this.value, this.key);
    this.#isConverted = true;
    return this.value;
  }
}

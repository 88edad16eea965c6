import type { Listed, NodeType } from "../disk/disk.ts";
import { DirobjError } from "../errors/errors.ts";
import type { Budget } from "../errors/limits.ts";
import type { Location } from "../paths/locations.ts";
import { shared } from "../runtime/shared.ts";
import type { Maybe, Steps } from "../steps/steps.ts";
import type { ValueLoaderOptions } from "../types/options.ts";
import type { FileSystemReader } from "../types/reader.ts";

export interface Listing {
  /** The place of an entry with no `url` is its directory's place, a slash, and its name. */
  readonly entries: readonly (Listed & { readonly url?: URL })[];
  readonly inner?: FileSystemReader | undefined;
  readonly dispose?: (() => Maybe<void>) | undefined;
}

export interface LinkTarget {
  readonly place: string;
  readonly type: NodeType;
}

export function linkCycle(path: string): DirobjError {
  return new DirobjError("LINK", path, "this link leads back to a directory above it, a cycle; remove or ignore it");
}

/**
 * A reader as the walker sees it. A place is a string that only the source
 * understands, such as a real path; unlike a URL it costs nothing to make.
 */
export interface Source {
  /** Whether calls are really asynchronous, and so are faster when run concurrently. */
  readonly waits: boolean;
  list(place: string): Steps<Listing>;
  /** The bytes may be overwritten by the next read. */
  readBytes(place: string, maxBytes: number): Maybe<Uint8Array>;
  /** Present if the source does its own decoding. */
  readText?(place: string): Maybe<string>;
  /** `undefined` if the link dangles. */
  followLink?(place: string): LinkTarget | undefined;
}

/** A source, opened at one location for one call. */
export interface Mount {
  readonly source: Source;
  readonly root: string;
  /** The root's URL, if it is not that of the location on disk. */
  readonly url?: URL | undefined;
  /** Whether a store may be changing it. */
  readonly onDisk?: boolean;
  close?(): Maybe<void>;
}

export interface MountRequest {
  readonly location: Location;
  readonly type: "file" | "directory";
  readonly options: ValueLoaderOptions;
  readonly budget: Budget;
  readonly sync: boolean;
}

export type Mounter = (request: MountRequest) => Steps<Mount>;

/** Maps each built-in reader to the function that opens its source, which bypasses the public methods. */
export const mounters: WeakMap<FileSystemReader, Mounter> = shared("mounters", () => new WeakMap());

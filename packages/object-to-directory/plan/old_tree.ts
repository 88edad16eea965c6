import {
  decode,
  ioError,
  isNoteFile,
  joinPath,
  type Listed,
  type Manifest,
  MANIFEST_NAME,
  parseManifest,
  refusedSize,
  type Source,
  splitPath,
  type Steps,
  withNoteFiles,
} from "@dirobj/directory-to-object/internal";

interface Seen {
  readonly entries: readonly Listed[];
  /** The texts of `.dirobj` and the note files, by file name. */
  readonly texts: ReadonlyMap<string, string>;
  readonly manifest: Manifest | undefined;
  isVendored?: boolean;
}

/** The destination as it is now. It remembers the directories that a plan looked at. */
export class OldTree {
  /** The longest allowed path below the destination, in bytes. */
  readonly room: number;
  readonly #source: Source | undefined;
  readonly #root: string;
  readonly #seen = new Map<string, Seen>();
  #onLook: ((path: string, seen: Seen) => void) | undefined;

  /** `source` is left out if the destination does not exist yet, or cannot be read. */
  constructor(source?: Source, root = "", room = Infinity) {
    this.#source = source;
    this.#root = root;
    this.room = room;
  }

  get exists(): boolean {
    return this.#source !== undefined;
  }

  /** A tree whose root is a subdirectory. Directories that are listed through it are remembered in this tree too. */
  below(directory: string): OldTree {
    const inner = new OldTree(this.#source, this.#place(directory), this.room - directory.length);
    inner.#onLook = (path, seen) => this.#seen.set(path === "" ? directory : joinPath(directory, path), seen);
    return inner;
  }

  #place(path: string): string {
    return path === "" ? this.#root : joinPath(this.#root, path);
  }

  *#fetch(path: string): Steps<Omit<Seen, "manifest">> {
    let entries: readonly Listed[];
    try {
      entries = (yield* this.#source!.list(this.#place(path))).entries;
    } catch (error) {
      throw ioError(error, "read", path);
    }
    const own = entries.filter(({ name, type }) => type === "file" && (name === MANIFEST_NAME || isNoteFile(name)));
    const textOf = (file: string): string => decode(this.read(file)!, file).text;
    return { entries, texts: new Map(own.map(({ name }) => [name, textOf(joinPath(path, name))])) };
  }

  *look(path: string): Steps<Seen> {
    const found = yield* this.#fetch(path);
    const [text, notes] = [found.texts.get(MANIFEST_NAME), new Map(found.texts)];
    notes.delete(MANIFEST_NAME);
    const manifest = text === undefined
      ? undefined
      : withNoteFiles(yield* parseManifest(text, joinPath(path, MANIFEST_NAME)), notes, path);
    const seen = { ...found, manifest };
    this.#seen.set(path, seen);
    this.#onLook?.(path, seen);
    return seen;
  }

  /** Whether the directory is, or is inside, another repository or installed packages. */
  *isVendored(path: string): Steps<boolean> {
    for (let at = path; at !== ""; at = splitPath(at)[0]) {
      const seen = this.#seen.get(at) ?? (yield* this.look(at));
      seen.isVendored ??= splitPath(at)[1] === "node_modules" || seen.entries.some(({ name }) => name === ".git");
      if (seen.isVendored) return true;
    }
    return false;
  }

  /** The file's bytes, which are valid only until the next read. `undefined` if the file is larger than `maxBytes`. */
  read(path: string, maxBytes = Infinity): Uint8Array | undefined {
    try {
      return this.#source!.readBytes(this.#place(path), maxBytes) as Uint8Array;
    } catch (error) {
      if (refusedSize(error)) return undefined;
      throw ioError(error, "read", path);
    }
  }

  /** Whether a regular file is there, or a link to one. */
  isFile(path: string): boolean {
    try {
      return this.#source?.followLink?.(this.#place(path))?.type === "file";
    } catch {
      return false;
    }
  }

  leadsToDirectory(link: string): boolean {
    try {
      return this.#source?.followLink?.(this.#place(link))?.type === "directory";
    } catch {
      // The link loops, or a sandbox hides its target. Guess that a name without a dot is a directory.
      return !link.slice(link.lastIndexOf("/") + 1).includes(".");
    }
  }

  /** Whether a plan made with the `earlier` tree would come out the same with this one. */
  *agreesWith(earlier: OldTree): Steps<boolean> {
    const nothing = { entries: [], texts: new Map() };
    const own = (entries: readonly Listed[]): Listed[] =>
      entries.filter(({ name }) => !name.startsWith(`${MANIFEST_NAME}-`));
    for (const [path, before] of earlier.exists ? earlier.#seen : [["", nothing] as const]) {
      let now: Omit<Seen, "manifest">;
      try {
        now = yield* this.#fetch(path);
      } catch {
        // The caller plans again, and the new plan reports the error if it needs this directory.
        return false;
      }
      const [a, b] = [own(before.entries), own(now.entries)];
      const isSame = a.length === b.length &&
        a.every(({ name, type }, i) => name === b[i]!.name && type === b[i]!.type);
      if (!isSame || [...now.texts].some(([name, text]) => before.texts.get(name) !== text)) return false;
    }
    return true;
  }
}

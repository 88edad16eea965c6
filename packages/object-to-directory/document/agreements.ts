// Records the document and the parts after each split or join, so that a later run can tell what a person has changed.
import { builtin, Fingerprint, getOwn, sameValue, toLineFeeds, tryDecode } from "@dirobj/directory-to-object/internal";
import { tryTo } from "../disk/local_writable_disk.ts";
import type { FileData } from "../disk/writable_disk.ts";
import { commitOf, countMoves } from "./git.ts";
import { LocalStore } from "./local_store.ts";
import { ATTRIBUTES } from "./rules.ts";

const INDEX = "agreed.json";
const VERSION_PREFIX = "document-";
/** How many records are kept. There is a limit because a tool may give each export a new file name. */
const MOST_REMEMBERED = 8;

/** One split or join. */
interface Agreement {
  /** The document's path, relative to the split. It is `""` for standard input. */
  readonly file: string;
  readonly by: "split" | "join";
  /** The document's digest. Its bytes are kept under this name, as the base for a merge. */
  readonly document: string;
  /** The commit that was checked out, and the length of HEAD's reflog. */
  readonly head?: string | undefined;
  readonly moves?: number | undefined;
  /** The digest of each file of the split, by path. */
  readonly parts: Readonly<Record<string, string>>;
}

/** The digest ignores line ends, because git may change those at a checkout. */
function digestOf(data: FileData): string {
  const text = typeof data === "string" ? data : data.includes(13) ? tryDecode(data, "utf-8") : undefined;
  return String(new Fingerprint("file", text === undefined ? data : toLineFeeds(text)));
}

export class Agreements {
  readonly store: LocalStore;
  readonly #directory: string;
  readonly #file: string;
  /** Newest first. */
  #all: readonly Agreement[] = [];

  /** Both are real paths. `file` is `undefined` if the document was given as bytes. */
  constructor(directory: string, file: string | undefined) {
    this.#directory = directory;
    this.store = new LocalStore(directory);
    this.#file = file === undefined ? "" : builtin("node:path").relative(directory, file);
    // Without a readable record, the only cost is that more backup copies are made.
    tryTo(() =>
      this.#all = JSON.parse(new TextDecoder().decode(this.store.read(INDEX))).filter(({ parts }: Agreement) => parts)
    );
  }

  /** Whether this clone has split or joined the directory before. */
  get exist(): boolean {
    return this.#all.length > 0;
  }

  /** Whether this clone has split or joined the directory with this document file. */
  get knowsFile(): boolean {
    return this.#own !== undefined;
  }

  get #own(): Agreement | undefined {
    return this.#all.find(({ file }) => file === this.#file);
  }

  /** Whether the last split wrote this content at `path`. For `undefined`: whether it wrote no such file. */
  isFromSplit(path: string, content: FileData | undefined): boolean {
    const lastSplit = this.#all.find(({ by }) => by === "split");
    return lastSplit !== undefined && lastSplit.parts[path] === (content === undefined ? content : digestOf(content));
  }

  /**
   * Whether replacing a part's `content` with `next` would lose somebody's change. A change that was joined into the
   * document is safe, unless `next` goes back to what the last split wrote, as an outdated export does.
   */
  losesChange(path: string, content: Uint8Array, next: FileData | undefined): boolean {
    const wasJoined = (this.#own ?? this.#all[0])?.parts[path] === digestOf(content);
    return !this.isFromSplit(path, content) && (!wasJoined || this.isFromSplit(path, next));
  }

  /** Whether the document is as it was when it last agreed with the parts. */
  hasDocument(content: Uint8Array): boolean {
    const digest = digestOf(content);
    return (this.#own ? [this.#own] : this.#all).some(({ document }) => document === digest);
  }

  /** Whether these are all the files of the split, as they were when it last agreed with this document. */
  hasParts(files: Iterable<readonly [path: string, text: string]>): boolean {
    const { [ATTRIBUTES]: _, ...parts } = this.#own?.parts ?? {};
    let count = 0;
    for (const [path, text] of files) {
      if (getOwn(parts, path) !== digestOf(text)) return false;
      count++;
    }
    return count === Object.keys(parts).length;
  }

  /** The commit that was checked out at the last agreement. */
  get lastHead(): string | undefined {
    return this.#own?.head;
  }

  /** The document as it was at its last split or join. With `"split"`, joins do not count. */
  lastVersion(by?: "split"): Agreement & { readonly bytes: Uint8Array } | undefined {
    const found = this.#all.find((each) => each.file === this.#file && each.by === (by ?? each.by));
    let bytes: Uint8Array | undefined;
    tryTo(() => bytes = found && new Uint8Array(this.store.read(VERSION_PREFIX + found.document)));
    return bytes && digestOf(bytes) === found!.document ? { ...found!, bytes } : undefined;
  }

  /** Whether a new record of this document would say nothing new. */
  isCurrent(content: Uint8Array): boolean {
    return this.knowsFile && this.hasDocument(content) && (this.#own!.moves ?? 0) === countMoves(this.#directory);
  }

  /** If the record cannot be written, as in a read-only directory, it is silently left out. */
  record(by: Agreement["by"], bytes: Uint8Array, files: Iterable<readonly [path: string, content: FileData]>): void {
    const parts = Object.fromEntries(Array.from(files, ([path, content]) => [path, digestOf(content)]));
    const head = commitOf(this.#directory, "HEAD");
    const latest = {
      file: this.#file,
      by,
      document: digestOf(bytes),
      ...head && { head, moves: countMoves(this.#directory) },
      parts,
    };
    if (sameValue(latest, this.#all[0])) return;
    const all = [
      latest,
      ...this.#all.filter((old) => old.file !== this.#file || (by === "join" && old.by === "split")),
    ];
    this.#all = all;
    const lastSplit = all.find((each) => each.by === "split");
    all.splice(MOST_REMEMBERED, Infinity, ...all.slice(MOST_REMEMBERED).filter((each) => each === lastSplit));
    const wanted = new Set(all.map(({ document }) => VERSION_PREFIX + document));
    tryTo(() => {
      this.store.write(VERSION_PREFIX + latest.document, bytes);
      this.store.write(INDEX, JSON.stringify(all));
      for (const name of this.store.list()) {
        if (name.startsWith(VERSION_PREFIX) && !wanted.has(name)) this.store.remove(name);
      }
    });
  }
}

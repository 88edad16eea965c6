// The record of when a split and a document last agreed. It tells a person's changes from what a command wrote.
import { builtin, Fingerprint, getOwn, sameValue, toLineFeeds, tryDecode } from "@dirobj/directory-to-object/internal";
import { tryTo } from "../disk/local_writable_disk.ts";
import type { FileData } from "../disk/writable_disk.ts";
import { commitOf, countMoves } from "./git.ts";
import { LocalStore } from "./local_store.ts";
import { ATTRIBUTES } from "./rules.ts";

const INDEX = "agreed.json";
const VERSION_PREFIX = "document-";
/** Exports often come under a new name each time. */
const MOST_REMEMBERED = 8;

/** One split or join. */
interface Agreement {
  /** The document's path from the directory. Standard input has `""`. */
  readonly file: string;
  readonly by: "split" | "join";
  /** The document's digest. Its bytes are kept under this name, as the base for a merge. */
  readonly document: string;
  /** The commit that was checked out, and how often HEAD had moved. */
  readonly head?: string | undefined;
  readonly moves?: number | undefined;
  /** The digest of each file of the split, by path. */
  readonly parts: Readonly<Record<string, string>>;
}

/** Equal for contents that differ only in line ends, which git changes at a checkout. */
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

  /** Both are real paths. A document that is no file has none. */
  constructor(directory: string, file: string | undefined) {
    this.#directory = directory;
    this.store = new LocalStore(directory);
    this.#file = file === undefined ? "" : builtin("node:path").relative(directory, file);
    // A missing or damaged record only means that more is kept.
    tryTo(() =>
      this.#all = JSON.parse(new TextDecoder().decode(this.store.read(INDEX))).filter(({ parts }: Agreement) => parts)
    );
  }

  /** Whether this clone has split or joined the directory before. */
  get exist(): boolean {
    return this.#all.length > 0;
  }

  /** Whether it has done so with this very file. */
  get knowsFile(): boolean {
    return this.#own !== undefined;
  }

  get #own(): Agreement | undefined {
    return this.#all.find(({ file }) => file === this.#file);
  }

  /** Whether the last split wrote this content or, with `undefined`, had no such file. */
  isFromSplit(path: string, content: FileData | undefined): boolean {
    const lastSplit = this.#all.find(({ by }) => by === "split");
    return lastSplit !== undefined && lastSplit.parts[path] === (content === undefined ? content : digestOf(content));
  }

  /**
   * Whether a part that becomes `next` holds a change. One that was joined into the document is safe there, unless the
   * document now has what the last split had, as an older export does.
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

  /** The document as it last agreed with the parts or, with `"split"`, as it last came from outside. */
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

  /** A directory that cannot take the record, such as a read-only one, does without. */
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

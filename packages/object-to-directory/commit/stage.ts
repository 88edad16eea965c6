// Everything before the commit point. Whatever fails here leaves the destination as it was.
import { DirobjError } from "@dirobj/directory-to-object";
import {
  atDepth,
  existingStatus,
  Fingerprint,
  fingerprintAt,
  ioError,
  isRefusedByWindows,
  joinPath,
  LARGEST_HASHED,
  localDisk,
  type Move,
  newWarning,
  sliceIsOver,
  splitPath,
  type Status,
  type Steps,
  systemCode,
  WORK_FILES,
} from "@dirobj/directory-to-object/internal";
import {
  type Access,
  Audience,
  createLike,
  describeAccess,
  isPublic,
  makeDirectoryLike,
  noMoreReadable,
} from "../disk/access.ts";
import { chooseInPlace } from "../disk/in_place.ts";
import { syncDirectory, syncFile, tryTo, writableDisk } from "../disk/local_writable_disk.ts";
import type { Changes } from "../plan/changes.ts";
import type { Planned, PlannedDirectory, PlannedFile } from "../plan/plan.ts";
import type { CommitOptions } from "../types/options.ts";
import { Mirror } from "./mirror.ts";

/** The error codes with which the drivers for exFAT, FAT, NTFS and SMB refuse a file name. */
const BAD_NAME = ["EINVAL", "EILSEQ", "ENOENT", "EPERM"];

/** Writes the new files under `new/`, at the paths that they will have, and notes what they replace. */
export class Stage {
  /**
   * The users who may read every changed entry. Only they may read the fingerprints, because a fingerprint lets its
   * reader test guesses at a secret.
   */
  readonly audience: Audience = new Audience();
  readonly #root: string;
  readonly #changes: Changes;
  readonly #options: CommitOptions;
  readonly #mirror: Mirror;
  readonly #moves = new Map<string, Move>();
  /** What the journal needs to know of each file that is replaced. */
  readonly #replaced = new Map<string, Pick<Move, "access" | "inPlace">>();
  /** Private entries that are removed, and whose permissions no new entry has inherited so far. */
  readonly #unclaimed = new Set<string>();
  /** The first new file that inherits its permissions from no old entry. */
  #firstUnrelated: string | undefined;
  /** The private files that are removed, by fingerprint. A new file with the same content counts as a rename. */
  readonly #removedPrivate = new Map<string, Status & { readonly path: string }>();
  /** The requested modes that `audience` has seen on disk. One `lstat` for each mode is enough. */
  readonly #modesSeen = new Set<unknown>();
  #namesByFile: Map<string, number> | undefined;
  #written = 0;

  constructor(root: string, work: string, changes: Changes, options: CommitOptions) {
    this.#root = root;
    this.#changes = changes;
    this.#options = options;
    this.#mirror = new Mirror(root, joinPath(work, WORK_FILES.new));
  }

  #status(path: string): Status | undefined {
    return localDisk().lstat(joinPath(this.#root, path));
  }

  *#fingerprint(path: string, isRemoved: boolean): Steps<string> {
    const found = yield* fingerprintAt(localDisk(), joinPath(this.#root, path), (status, fingerprint) => {
      this.audience.admit(status);
      if (isRemoved && status.type !== "link" && !isPublic(status)) this.#unclaimed.add(path);
      if (isRemoved && status.type === "file" && !isPublic(status)) {
        this.#removedPrivate.set(String(fingerprint), { ...status, path });
      }
    });
    return String(found ?? "");
  }

  /**
   * The owner and mode of the entry that the node replaces. If a file replaces a directory, or the reverse, only the
   * limits on who may read are inherited.
   */
  *#accessOfFormer({ kind, successorOf }: Planned): Steps<Access | undefined> {
    const former = this.#status(successorOf!);
    this.#unclaimed.delete(successorOf!);
    if (!former || former.type === kind) return former;
    const audience = new Audience();
    yield* fingerprintAt(localDisk(), joinPath(this.#root, successorOf!), (status) => audience.admit(status));
    return audience.accessOf(kind, former);
  }

  /** Whether another file of the value is a hard link to this file, so that writing in place would change both. */
  #isShared({ identity }: Status): boolean {
    if (!this.#namesByFile) {
      const { updated, unchanged, stale } = this.#changes.report;
      this.#namesByFile = new Map();
      for (const status of [...updated, ...unchanged, ...stale].map((path) => this.#status(path))) {
        if (status) this.#namesByFile.set(status.identity, (this.#namesByFile.get(status.identity) ?? 0) + 1);
      }
    }
    return this.#namesByFile.get(identity)! > 1;
  }

  #staysInPlace({ path }: PlannedFile, old: Status, keepsOwner: boolean): boolean {
    const choice = old.links > 1 && this.#isShared(old)
      ? newWarning("ACCESS", path, "is no longer a hard link, as another file of the value would have changed with it")
      : chooseInPlace({
        place: joinPath(this.#root, path),
        path,
        old,
        keepsOwner,
        isAskedFor: this.#options.inPlace === true,
      });
    if (typeof choice === "object") this.#changes.warnings.push(choice);
    return choice === true;
  }

  #admit(staged: string, mode: unknown, model: Access | undefined): void {
    if (!model && this.#modesSeen.has(mode)) return;
    if (!model) this.#modesSeen.add(mode);
    this.audience.admit(existingStatus(localDisk(), staged));
  }

  #narrowed(type: "file" | "directory", own: Access | undefined): Access | undefined {
    const { privateSource } = this.#changes.effects;
    return privateSource ? noMoreReadable(privateSource, type, own) : own;
  }

  #writeFile(node: PlannedFile, former: Access | undefined): Fingerprint {
    const { path, data, mode } = node;
    const staged = this.#mirror.placeOf(path);
    const fingerprint = new Fingerprint("file", data);
    const old = node.existing === "file" ? this.#status(path) : undefined;
    const model = old ?? former ??
      (this.#removedPrivate.size > 0 ? this.#removedPrivate.get(String(fingerprint)) : undefined);
    if (model && "path" in model) this.#unclaimed.delete(model.path as string);
    if (!model) this.#firstUnrelated ??= path;
    const keepsOwner = createLike(staged, data, mode, this.#narrowed("file", model));
    if (this.#options.durable) syncFile(staged);
    this.#admit(staged, mode, model);
    if (old?.type === "file") {
      const inPlace = this.#staysInPlace(node, old, keepsOwner) || undefined;
      this.#replaced.set(path, { access: describeAccess(old), inPlace });
    }
    return fingerprint;
  }

  #makeDirectory({ path }: PlannedDirectory, former: Access | undefined): void {
    const staged = this.#mirror.placeOf(path);
    makeDirectoryLike(staged, this.#narrowed("directory", former));
    // A directory that the root user creates is given to its parent's owner. Otherwise that owner could neither store
    // into it nor remove it.
    const parent = former ? undefined : existingStatus(localDisk(), splitPath(staged)[0]);
    if (parent && parent.uid !== 0 && existingStatus(localDisk(), staged).uid === 0) {
      tryTo(() => writableDisk().changeOwner(staged, parent.uid, parent.gid));
    }
    this.#admit(staged, "directory", former);
  }

  *#write(node: Planned, depth: number): Steps<Fingerprint> {
    const { signal, onProgress, durable } = this.#options;
    const { path } = node;
    signal?.throwIfAborted();
    let written: Fingerprint | undefined;
    try {
      const former = node.successorOf === undefined ? undefined : yield* this.#accessOfFormer(node);
      if (node.kind === "directory") this.#makeDirectory(node, former);
      else written = this.#writeFile(node, former);
    } catch (error) {
      if (!isRefusedByWindows(splitPath(path)[1]) || !BAD_NAME.includes(systemCode(error) ?? "")) {
        throw ioError(error, "write", path);
      }
      const reason = 'cannot write: this file system refuses the name; set "portableNames" to have it escaped';
      throw new DirobjError("NAME", path, reason, { cause: error });
    }
    if (sliceIsOver()) yield 0;
    if (node.kind === "file") {
      const { created, updated } = this.#changes.report;
      onProgress?.({ phase: "write", path, done: ++this.#written, total: created.length + updated.length });
      if (node.data.length * 3 <= LARGEST_HASHED) return written!;
      return (yield* fingerprintAt(localDisk(), this.#mirror.placeOf(path)))!;
    }
    const fingerprint = new Fingerprint("directory");
    for (const child of node.children) {
      fingerprint.addMember(child.path.slice(path.length + 1), yield* atDepth(depth, this.#write(child, depth + 1)));
    }
    if (durable) syncDirectory(this.#mirror.placeOf(path));
    return fingerprint;
  }

  *#note(path: string, isRemoved: boolean, isThere: boolean): Steps<void> {
    try {
      this.#mirror.prepare(path);
      if (isThere) this.#moves.set(path, { path, before: yield* this.#fingerprint(path, isRemoved), after: "" });
    } catch (error) {
      throw ioError(error, isRemoved ? "remove" : "write", path);
    }
  }

  /** Stages the changes, and returns the moves that will put them in place. */
  *run(): Steps<Move[]> {
    for (const path of this.#changes.effects.remove) yield* this.#note(path, true, true);
    for (const node of this.#changes.put) {
      const { path } = node;
      yield* this.#note(path, false, node.kind === "file" && node.existing !== undefined);
      const after = String(yield* this.#write(node, 0));
      this.#moves.set(path, {
        path,
        before: this.#moves.get(path)?.before ?? "",
        after,
        ...this.#replaced.get(path),
      });
    }
    const [lost] = this.#unclaimed;
    if (
      lost !== undefined && this.#firstUnrelated &&
      isPublic(existingStatus(localDisk(), this.#mirror.placeOf(this.#firstUnrelated)))
    ) {
      const reason = `was private and is removed, while everybody may read the new ${this.#firstUnrelated}; ` +
        "if its value has moved, restrict the new file";
      this.#changes.warnings.push(newWarning("ACCESS", lost, reason));
    }
    for (const directory of this.#mirror.directories) {
      const status = directory === "" ? undefined : this.#status(directory);
      if (status) this.audience.admit(status);
      if (this.#options.durable) syncDirectory(this.#mirror.placeOf(directory));
    }
    return [...this.#moves.values()];
  }
}

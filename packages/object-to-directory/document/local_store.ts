// Keeps a split's records and backup copies, which are never committed: in `.git`, or else in `.dirobj.local`.
import { DirobjError } from "@dirobj/directory-to-object";
import {
  builtin,
  existingStatus,
  findRepository,
  Fingerprint,
  ioError,
  isGranted,
  isInside,
  joinPath,
  localDisk,
  realPathOf,
  relativeTo,
  splitPath,
  systemError,
  workingDirectory,
} from "@dirobj/directory-to-object/internal";
import { makeDirectoryLike } from "../disk/access.ts";
import { attempt, replaceAtomically, tryTo, writableDisk } from "../disk/local_writable_disk.ts";
import type { FileData } from "../disk/writable_disk.ts";
import { hash } from "../values/hash.ts";

const OUTSIDE_GIT = ".dirobj.local";
const WRITABLE = 2;

/**
 * In a linked worktree or a submodule, `.git` is a file that names the git directory. For a worktree this returns the
 * main repository's directory, because the worktree's own is deleted with it.
 */
function gitDirectoryOf(top: string): string {
  const path = joinPath(top, ".git");
  if (localDisk().stat(path)?.type === "directory") return path;
  const named = /^gitdir: (.*)/.exec(new TextDecoder().decode(localDisk().read(path, 2 ** 16)))![1]!;
  return realPathOf(/^(?:\w:)?\//.test(named) ? named : joinPath(top, named)).replace(/\/worktrees\/[^/]+$/, "");
}

function placeInGit(directory: string): string | undefined {
  const top = findRepository(directory);
  let git: string | undefined;
  if (top === undefined || !tryTo(() => git = gitDirectoryOf(top)) || !isGranted("write", git)) return undefined;
  if (!tryTo(() => builtin("node:fs").accessSync(git!, WRITABLE))) return undefined;
  const path = isInside(git!, top) ? relativeTo(top, directory) : directory;
  const name = `${splitPath(path)[1].slice(0, 40) || "top"}-${hash(path)}`;
  return joinPath(git!, `dirobj/${name}`);
}

/** Copies the parent's owner and mode, so that everybody who may write the split can use it. Refuses a link. */
function makeDirectory(path: string): void {
  const [parent] = splitPath(path);
  if (!localDisk().stat(parent)) makeDirectory(parent);
  if (!localDisk().lstat(path)) attempt(() => makeDirectoryLike(path, localDisk().stat(parent)), "EEXIST");
  if (existingStatus(localDisk(), path).type !== "directory") throw systemError("ENOTDIR");
}

export class LocalStore {
  readonly #place: string;

  /** `directory` is a real path. */
  constructor(directory: string) {
    this.#place = placeInGit(directory) ?? joinPath(directory, OUTSIDE_GIT);
  }

  #prepare(): void {
    makeDirectory(this.#place);
    attempt(() => writableDisk().create(joinPath(this.#place, ".gitignore"), "*\n", undefined), "EEXIST");
  }

  list(): string[] {
    return localDisk().list(this.#place).map(({ name }) => name);
  }

  read(name: string): Uint8Array {
    const path = joinPath(this.#place, name);
    if (existingStatus(localDisk(), path).type !== "file") throw systemError("ENOENT");
    return localDisk().read(path, 2 ** 30);
  }

  /** Only the current user may read the file, as it may hold a secret. */
  write(name: string, data: FileData): void {
    this.#prepare();
    replaceAtomically(joinPath(this.#place, name), (temporary) => writableDisk().create(temporary, data, 0o600));
  }

  remove(name: string): void {
    writableDisk().removeFile(joinPath(this.#place, name));
  }

  /** Copies files that are about to be replaced into a directory of their own, and returns its path for a message. */
  keep(files: ReadonlyMap<string, Uint8Array>): string {
    const content = new Fingerprint("directory");
    for (const [path, bytes] of files) content.addMember(path, new Fingerprint("file", bytes));
    const place = joinPath(this.#place, `replaced-${new Date().toISOString().slice(0, 10)}-${hash(String(content))}`);
    try {
      this.#prepare();
      makeDirectory(place);
      tryTo(() => writableDisk().changeMode(place, 0o700));
      for (const [path, bytes] of files) {
        makeDirectory(splitPath(joinPath(place, path))[0]);
        replaceAtomically(joinPath(place, path), (temporary) => writableDisk().create(temporary, bytes, 0o600));
      }
    } catch (error) {
      const { message } = ioError(error, "write", place);
      throw new DirobjError(
        "IO",
        [...files.keys()][0]!,
        `has changes that cannot be kept, so nothing was written: ${message}`,
      );
    }
    return isGranted("read") && isInside(place, workingDirectory()) ? relativeTo(workingDirectory(), place) : place;
  }
}

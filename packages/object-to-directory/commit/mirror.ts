import { joinPath, localDisk, splitPath } from "@dirobj/directory-to-object/internal";
import { makeDirectoryLike } from "../disk/access.ts";
import { attempt } from "../disk/local_writable_disk.ts";

/** One side of a work directory. Its directories are as private as those of the destination that they stand for. */
export class Mirror {
  /** Below the destination. */
  readonly directories: Set<string> = new Set();
  readonly #root: string;
  readonly #base: string;

  constructor(root: string, base: string) {
    this.#root = root;
    this.#base = base;
  }

  placeOf(path: string): string {
    return path === "" ? this.#base : `${this.#base}/${path}`;
  }

  /** Makes the directories above `path`, and returns its place. */
  prepare(path: string): string {
    const [directory] = splitPath(path);
    if (!this.directories.has(directory)) {
      if (directory !== "") this.prepare(directory);
      const model = localDisk().stat(joinPath(this.#root, directory));
      attempt(() => makeDirectoryLike(this.placeOf(directory), model), "EEXIST");
      this.directories.add(directory);
    }
    return this.placeOf(path);
  }
}

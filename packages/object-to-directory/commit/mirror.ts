import { joinPath, localDisk, splitPath } from "@dirobj/directory-to-object/internal";
import { makeDirectoryLike } from "../disk/access.ts";
import { attempt } from "../disk/local_writable_disk.ts";

/**
 * The `new/` or `old/` tree of a work directory. Each directory in it gets the owner and mode of the matching directory
 * in the destination.
 */
export class Mirror {
  /** The directories made so far, relative to the destination. */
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

  /** Creates the parent directories of `path` in the mirror, and returns its absolute path there. */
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

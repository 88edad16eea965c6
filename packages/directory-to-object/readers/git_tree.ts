// One commit's files, with those of Git LFS and of submodules as a checkout would have them.
import { resolve } from "node:path";
import { localDisk } from "../disk/local_disk.ts";
import { DirobjError, newWarning, printWarning } from "../errors/errors.ts";
import { joinPath } from "../paths/locations.ts";
import { BlobReader, runGit, type Site } from "./git_process.ts";
import { siteAt } from "./git_site.ts";
import type { MountRequest } from "./source.ts";
import { VirtualTree } from "./virtual_tree.ts";

const LFS_POINTER =
  /^version https:\/\/git-lfs\.github\.com\/spec\/v1\n(?:ext-.*\n)*oid sha256:((..)(..)[\da-f]{60})\n/;
const LONGEST_POINTER = 1024;

export class GitTree extends VirtualTree {
  readonly #request: MountRequest;
  readonly #readers: BlobReader[] = [];
  readonly #paths = new Map<string, Promise<string>>();

  constructor(request: MountRequest) {
    super(true);
    this.#request = request;
  }

  git(site: Site, ...args: string[]): Promise<string> {
    return runGit(site, ["--literal-pathspecs", ...args], this.#request.options.signal);
  }

  /** The directory that `git rev-parse` prints for `flag`, cached. */
  #pathOf(site: Site, flag: string): Promise<string> {
    const key = flag + site.cwd;
    if (!this.#paths.has(key)) {
      this.#paths.set(
        key,
        this.git(site, "rev-parse", flag).then((path) => resolve(site.cwd, path.replace(/\n$/, ""))),
      );
    }
    return this.#paths.get(key)!;
  }

  async #contentOf(blob: Uint8Array, site: Site): Promise<Uint8Array> {
    const [, id, ...folders] = blob.length < LONGEST_POINTER && LFS_POINTER.exec(new TextDecoder().decode(blob)) || [];
    if (id === undefined) return blob;
    const path = resolve(await this.#pathOf(site, "--git-common-dir"), "lfs/objects", ...folders, id);
    if (localDisk().stat(path)) return await localDisk().readAsync(path, this.#request.budget.limits.fileBytes);
    throw new Error('it is kept by Git LFS, and this clone lacks its content; run "git lfs fetch" for this revision');
  }

  async #addSubmodule(site: Site, commit: string, name: string, path: string): Promise<void> {
    const inner = siteAt(resolve(await this.#pathOf(site, "--show-cdup"), name));
    const isThere = localDisk().lstat(joinPath(inner.cwd, ".git")) !== undefined &&
      await this.git(inner, "cat-file", "-e", commit).then(() => true, () => false);
    const { strict, onWarning = printWarning } = this.#request.options;
    function complain(): void {
      const reason =
        'is a submodule whose commit this clone lacks, and loads as empty; run "git submodule update --init"';
      if (strict) throw new DirobjError("NOT_FOUND", path, reason);
      onWarning(newWarning("NOT_FOUND", path, reason));
    }
    this.add(path, { type: "directory", onList: isThere ? undefined : complain });
    if (isThere) await this.addCommit(inner, commit, "", path);
  }

  /** Adds what the commit has at `scope`, or all of it, below `prefix`. */
  async addCommit(site: Site, commit: string, scope: string, prefix = ""): Promise<void> {
    const listing = await this.git(
      site,
      "ls-tree",
      "-r",
      "-z",
      "--long",
      "--full-tree",
      commit,
      ...scope ? ["--", scope] : [],
    );
    const blobs = new BlobReader(site);
    this.#readers.push(blobs);
    for (const [, mode, id, size, name] of listing.matchAll(/(\d+) \w+ (\w+) +(\S+)\t([^\0]*)\0/g)) {
      const path = joinPath(prefix, name!);
      if (mode === "120000") this.add(path, { type: "link", target: new TextDecoder().decode(await blobs.read(id!)) });
      else if (mode === "160000") await this.#addSubmodule(site, id!, name!, path);
      else {
        const read = async (): Promise<Uint8Array> => this.#contentOf(await blobs.read(id!), site);
        this.add(path, { type: "file", size: Number(size), read });
      }
    }
  }

  async close(): Promise<void> {
    await Promise.all(this.#readers.map((reader) => reader.close()));
  }
}

export type FileData = string | Uint8Array;

/** The calls that writing needs from a runtime. Paths are absolute. */
export interface WritableDisk {
  /** Fails if anything is there, so it never writes through a link. `mode` is exact, whatever the umask. */
  create(path: string, data: FileData, mode: number | undefined): void;
  /** Replaces the content of a file that is there. It stays the same file. */
  overwrite(path: string, data: FileData): void;
  /** Fails if `overwrite` would be refused, and changes nothing. */
  checkWritable(path: string): void;
  makeHardLink(existing: string, path: string): void;
  makeDirectory(path: string, options?: { recursive?: boolean; mode?: number }): void;
  makeLink(target: string, path: string): void;
  rename(from: string, to: string): void;
  removeFile(path: string): void;
  removeEmptyDirectory(path: string): void;
  changeMode(path: string, mode: number): void;
  /** -1 keeps the owner or the group. A link itself is changed, not its target. */
  changeOwner(path: string, uid: number, gid: number): void;
  touch(path: string, time: Date): void;
  /** Waits until the file or directory is on the medium. */
  sync(path: string): void;
}

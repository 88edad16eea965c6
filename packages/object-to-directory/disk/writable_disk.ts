export type FileData = string | Uint8Array;

/** The calls that writing needs from a runtime. Paths are absolute. */
export interface WritableDisk {
  /** Fails if anything is there, so it never writes through a link. `mode` is exact, whatever the umask. */
  create(path: string, data: FileData, mode: number | undefined): void;
  /** Replaces the content of an existing file, which keeps its inode. */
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
  /** Flushes the file or directory to disk, as `fsync` does. */
  sync(path: string): void;
}

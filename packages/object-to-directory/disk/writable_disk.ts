export type FileData = string | Uint8Array;

/** The calls that writing needs from a runtime. Paths are absolute. */
export interface WritableDisk {
  /** Fails if anything is there, so it never writes through a link. `mode` is exact, whatever the umask. */
  create(path: string, data: FileData, mode: number | undefined): void;
  makeDirectory(path: string, options?: { recursive?: boolean; mode?: number }): void;
  makeLink(target: string, path: string): void;
  rename(from: string, to: string): void;
  removeFile(path: string): void;
  removeEmptyDirectory(path: string): void;
  changeMode(path: string, mode: number): void;
  /** -1 keeps the owner or the group. A link itself is changed, not its target. */
  changeOwner(path: string, uid: number, gid: number): void;
  touch(path: string): void;
  /** Waits until the file or directory is on the medium. */
  sync(path: string): void;
  readonly pid: number;
  /** `false` where it cannot tell. */
  isDead(pid: number): boolean;
}

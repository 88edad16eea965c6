import { builtin, isWindows } from "@dirobj/directory-to-object/internal";
import type { WritableDisk } from "./writable_disk.ts";

/** For Node and Bun. */
export function newNodeWritableDisk(): WritableDisk {
  const fs = builtin("node:fs");
  const exclusive = { flag: "wx", encoding: "utf8" } as const;
  const writeFlags = fs.constants.O_WRONLY | (fs.constants.O_NOFOLLOW ?? 0);

  function withFile(path: string, flags: string | number, use?: (fd: number) => void): void {
    const fd = fs.openSync(path, flags);
    try {
      use?.(fd);
    } finally {
      fs.closeSync(fd);
    }
  }

  return {
    create(path, data, mode) {
      fs.writeFileSync(path, data, mode === undefined ? exclusive : { ...exclusive, mode });
      if (mode !== undefined) fs.chmodSync(path, mode);
    },
    overwrite: (path, data) =>
      withFile(path, writeFlags, (fd) => {
        fs.ftruncateSync(fd, 0);
        fs.writeFileSync(fd, data);
      }),
    checkWritable: (path) => withFile(path, writeFlags),
    makeHardLink: (existing, path) => fs.linkSync(existing, path),
    makeDirectory: (path, options) => void fs.mkdirSync(path, options),
    makeLink: (target, path) => fs.symlinkSync(target, path),
    rename: (from, to) => fs.renameSync(from, to),
    removeFile: (path) => fs.unlinkSync(path),
    removeEmptyDirectory: (path) => fs.rmdirSync(path),
    changeMode: (path, mode) => fs.chmodSync(path, mode),
    changeOwner: (path, uid, gid) => fs.lchownSync(path, uid, gid),
    touch: (path, time) => fs.utimesSync(path, time, time),
    sync: (path) => withFile(path, isWindows ? "r+" : "r", (fd) => fs.fsyncSync(fd)),
  };
}

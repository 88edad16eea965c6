import { builtin, isWindows, systemCode } from "@dirobj/directory-to-object/internal";
import type { WritableDisk } from "./writable_disk.ts";

/** Serves Node and Bun. */
export function newNodeWritableDisk(): WritableDisk {
  const fs = builtin("node:fs");
  const process = builtin("node:process");
  const exclusive = { flag: "wx", encoding: "utf8" } as const;
  return {
    create(path, data, mode) {
      fs.writeFileSync(path, data, mode === undefined ? exclusive : { ...exclusive, mode });
      if (mode !== undefined) fs.chmodSync(path, mode);
    },
    makeDirectory: (path, options) => void fs.mkdirSync(path, options),
    makeLink: (target, path) => fs.symlinkSync(target, path),
    rename: (from, to) => fs.renameSync(from, to),
    removeFile: (path) => fs.unlinkSync(path),
    removeEmptyDirectory: (path) => fs.rmdirSync(path),
    changeMode: (path, mode) => fs.chmodSync(path, mode),
    changeOwner: (path, uid, gid) => fs.lchownSync(path, uid, gid),
    touch: (path) => fs.utimesSync(path, new Date(), new Date()),
    sync(path) {
      const fd = fs.openSync(path, isWindows ? "r+" : "r");
      try {
        fs.fsyncSync(fd);
      } finally {
        fs.closeSync(fd);
      }
    },
    pid: process.pid,
    isDead(pid) {
      try {
        return !process.kill(pid, 0);
      } catch (error) {
        return systemCode(error) === "ESRCH";
      }
    },
  };
}

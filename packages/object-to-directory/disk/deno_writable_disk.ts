import { isWindows } from "@dirobj/directory-to-object/internal";
import { newNodeWritableDisk } from "./node_writable_disk.ts";
import type { FileData, WritableDisk } from "./writable_disk.ts";

export function newDenoWritableDisk(): WritableDisk {
  function write(path: string, data: FileData, options: Deno.WriteFileOptions): void {
    if (typeof data === "string") Deno.writeTextFileSync(path, data, options);
    else Deno.writeFileSync(path, data, options);
  }

  return {
    create: (path, data, mode) =>
      write(path, data, mode === undefined ? { createNew: true } : { createNew: true, mode }),
    overwrite: (path, data) => write(path, data, { create: false }),
    checkWritable: (path) => Deno.openSync(path, { write: true }).close(),
    makeHardLink: (existing, path) => Deno.linkSync(existing, path),
    makeDirectory: (path, options) => Deno.mkdirSync(path, options),
    // Deno's own API cannot change a link's owner, and on Windows must be told whether the target is a directory.
    makeLink: (target, path) => newNodeWritableDisk().makeLink(target, path),
    changeOwner(path, uid, gid) {
      if (Deno.lstatSync(path).isSymlink) newNodeWritableDisk().changeOwner(path, uid, gid);
      else Deno.chownSync(path, uid < 0 ? null : uid, gid < 0 ? null : gid);
    },
    rename: (from, to) => Deno.renameSync(from, to),
    removeFile: (path) => Deno.removeSync(path),
    removeEmptyDirectory: (path) => Deno.removeSync(path),
    changeMode: (path, mode) => Deno.chmodSync(path, mode),
    touch: (path, time) => Deno.utimeSync(path, time, time),
    sync(path) {
      const file = Deno.openSync(path, { read: true, write: isWindows });
      try {
        file.syncSync();
      } finally {
        file.close();
      }
    },
  };
}

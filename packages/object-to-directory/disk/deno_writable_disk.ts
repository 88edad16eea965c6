import { isWindows } from "@dirobj/directory-to-object/internal";
import { newNodeWritableDisk } from "./node_writable_disk.ts";
import type { WritableDisk } from "./writable_disk.ts";

export function newDenoWritableDisk(): WritableDisk {
  return {
    create(path, data, mode) {
      const options = mode === undefined ? { createNew: true } : { createNew: true, mode };
      if (typeof data === "string") Deno.writeTextFileSync(path, data, options);
      else Deno.writeFileSync(path, data, options);
    },
    makeDirectory: (path, options) => Deno.mkdirSync(path, options),
    // Deno's own API cannot change a link's owner, and on Windows must be told what a link leads to.
    makeLink: (target, path) => newNodeWritableDisk().makeLink(target, path),
    changeOwner(path, uid, gid) {
      if (Deno.lstatSync(path).isSymlink) newNodeWritableDisk().changeOwner(path, uid, gid);
      else Deno.chownSync(path, uid < 0 ? null : uid, gid < 0 ? null : gid);
    },
    rename: (from, to) => Deno.renameSync(from, to),
    removeFile: (path) => Deno.removeSync(path),
    removeEmptyDirectory: (path) => Deno.removeSync(path),
    changeMode: (path, mode) => Deno.chmodSync(path, mode),
    touch: (path) => Deno.utimeSync(path, new Date(), new Date()),
    sync(path) {
      const file = Deno.openSync(path, { read: true, write: isWindows });
      try {
        file.syncSync();
      } finally {
        file.close();
      }
    },
    pid: Deno.pid,
    // Asking about a process needs --allow-run, which a store must not require.
    isDead: (pid) =>
      Deno.permissions.querySync({ name: "run" }).state === "granted" && newNodeWritableDisk().isDead(pid),
  };
}

// Stands between the libraries and the runtime's file API.
import fs from "node:fs";

const [fileApi, CHANGING_CALLS] = globalThis.Deno
  ? [globalThis.Deno, ["writeTextFileSync", "writeFileSync", "mkdirSync", "renameSync", "removeSync", "chmodSync"]]
  : [fs, ["writeFileSync", "mkdirSync", "renameSync", "unlinkSync", "rmdirSync", "chmodSync", "fsyncSync"]];

const LOOKING_CALLS = ["statSync", "lstatSync", "openSync", globalThis.Deno ? "readDirSync" : "readdirSync"];

export const systemError = (code) => Object.assign(new Error("injected"), { code });

/** Calls `before(name, ...args)` ahead of each call that changes the disk. Returns a function that ends this. */
export function intercept(before, { looksToo = false } = {}) {
  const originals = [...CHANGING_CALLS, "linkSync", ...looksToo ? LOOKING_CALLS : []].map((
    name,
  ) => [name, fileApi[name]]);
  let isInside = false;
  for (const [name, original] of originals) {
    fileApi[name] = (...args) => {
      if (isInside) return original(...args);
      isInside = true;
      try {
        before(name, ...args);
      } finally {
        isInside = false;
      }
      return original(...args);
    };
  }
  return () => originals.forEach(([name, original]) => fileApi[name] = original);
}

/** Returns what `work` throws, if anything. */
export function intercepting(before, work) {
  const stop = intercept(before);
  try {
    work();
  } catch (error) {
    return error;
  } finally {
    stop();
  }
}

/** Makes the stores in a tree look as if they had died a while ago. */
export function age(root) {
  for (const path of fs.readdirSync(root, { recursive: true })) {
    if (path.includes(".dirobj-store")) fs.utimesSync(`${root}/${path}`, 0, 0);
  }
}

// Makes one store, or counts a number up, as a JSON argument describes. It prints the error if there is one.
import { Handlers, storeObjectToDirectory } from "@dirobj/object-to-directory";
import { editDirectory } from "@dirobj/object-to-directory/edit";
import fs from "node:fs";
import process from "node:process";
import { intercept } from "../support/faults.ts";

const { root, value, options, killAt, umask, blockMs, skewMs, holdUntil, count, keys } = JSON.parse(process.argv[2]);
const block = (milliseconds) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);

if (umask !== undefined) process.umask(umask);
if (skewMs) {
  const { now } = Date;
  Date.now = () => now() + skewMs;
}
// Just before the first call whose name and paths match.
if (killAt) intercept((...call) => new RegExp(killAt).test(call.join(" ")) && process.kill(process.pid, "SIGKILL"));

let hasBlocked = false;
function onProgress({ phase }) {
  if (phase !== "write" || hasBlocked) return;
  hasBlocked = true;
  if (blockMs) console.log("locked"), block(blockMs);
  if (holdUntil) console.log("locked");
  while (holdUntil && !fs.existsSync(holdUntil)) block(10);
}

function increment(tree) {
  keys.slice(0, -1).reduce((inner, key) => inner[key], tree)[keys.at(-1)]++;
}

try {
  for (let done = 0; done < (count ?? 0); done++) await editDirectory(root, increment, options);
  const handlers = [Handlers.auto({ depth: 3 })];
  if (value) await storeObjectToDirectory(root, value, handlers, { prune: true, onProgress, ...options });
} catch (error) {
  console.log(error.message);
  process.exitCode = 1;
}

import { watchDirectory } from "@dirobj/directory-to-object/watch";
import process from "node:process";

const root = process.argv[2];
for await (const _ of watchDirectory(root)) break;

const controller = new AbortController();
for await (const _ of watchDirectory(root, { signal: controller.signal })) setTimeout(() => controller.abort(), 20);

// Aborted and never asked again.
const forgotten = new AbortController();
await watchDirectory(root, { signal: forgotten.signal }).next();
forgotten.abort();
console.log("ended");

// Syncs a directory, and is killed just before its so-manyth rename. It needs Deno.
import { syncDocuments } from "@dirobj/object-to-directory/document";

let left = Number(Deno.args[1]);
const rename = Deno.renameSync;
Deno.renameSync = (...paths) => left-- > 0 ? rename(...paths) : Deno.kill(Deno.pid, "SIGKILL");
await syncDocuments(Deno.args[0]);

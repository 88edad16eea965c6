// Stores one generation after another, until it is killed or has stored the last.
import { Handlers, storeObjectToDirectory } from "@dirobj/object-to-directory";
import process from "node:process";
import { generation } from "../support/generations.ts";

const [root, first, last = Infinity] = process.argv.slice(2);
console.log("ready");
for (let number = Number(first); number <= Number(last); number++) {
  await storeObjectToDirectory(root, generation(number, 30), [Handlers.auto({ depth: Infinity })], { prune: true });
}

import { loadObjectFromDirectory } from "@dirobj/directory-to-object";
import { Handlers, storeObjectToDirectory } from "@dirobj/object-to-directory";
import process from "node:process";

const root = process.argv[2];
const value = Object.fromEntries(Array.from({ length: 5000 }, (_, index) => [`k${index}`, index]));
const { created } = await storeObjectToDirectory(root, value, [Handlers.jsonFile()]);
const count = async (io) => Object.keys(await loadObjectFromDirectory(root, { io })).length;
console.log(`${created.length} ${await count("sync")} ${await count("async")}`);

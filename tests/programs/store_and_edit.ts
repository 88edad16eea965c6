import { Handlers, storeObjectToDirectory } from "@dirobj/object-to-directory";
import { editDirectory } from "@dirobj/object-to-directory/edit";
import { yamlHandler } from "@dirobj/object-to-directory/yaml";
import process from "node:process";

const root = process.argv[2];
const handlers = [Handlers.auto({ file: yamlHandler() })];
await storeObjectToDirectory(root, { db: { port: 1 }, old: 1, title: "a" }, handlers, { durable: true });
await storeObjectToDirectory(root, { db: { port: 2 }, title: "a" }, handlers, { durable: true, prune: true });
await editDirectory(root, (value) => void (value.db.port = 3));

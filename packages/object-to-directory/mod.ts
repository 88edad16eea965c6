/**
 * Stores an object as a directory.
 *
 * @module
 */
export { DirobjError } from "@dirobj/directory-to-object";
export { Handlers } from "./handlers/builder.ts";
export type * from "./interfaces.ts";
export { type HandlersOrOptions, storeObjectToDirectory, storeObjectToDirectorySync } from "./commit/store.ts";

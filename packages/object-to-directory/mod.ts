/**
 * Stores an object as a directory.
 *
 * @module
 */
export { DirobjError } from "@dirobj/directory-to-object";
export { Handlers } from "./handlers/builder.ts";
export { formatHandler } from "./handlers/format_handler.ts";
export type * from "./interfaces.ts";
export { type HandlersOrOptions, storeObjectToDirectory, storeObjectToDirectorySync } from "./store/store.ts";
export {
  type InterruptedChange,
  recoverDirectory,
  type RecoverOptions,
  type RecoveryReport,
} from "./store/recover_directory.ts";
export { writeDocument, type WriteOptions } from "./store/write_document.ts";

/**
 * Makes writers and handler builders.
 *
 * @module
 */
export { newDirectoryCreator, newFileWriter } from "./disk/disk_writer.ts";
export { DefaultHandlerBuilder } from "./handlers/builder.ts";

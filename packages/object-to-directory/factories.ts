/**
 * Makes writers and handler builders.
 *
 * @module
 */
export { newDirectoryCreator, newFileWriter } from "./writers/disk_writer.ts";
export { DefaultHandlerBuilder } from "./handlers/builder.ts";

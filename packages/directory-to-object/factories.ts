/**
 * Makes readers and loader builders.
 *
 * @module
 */
export { newLoaderBuilder } from "./loaders/builder.ts";
export { newFileSystemReader } from "./readers/disk_reader.ts";

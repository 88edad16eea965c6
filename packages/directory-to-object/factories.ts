/**
 * Makes readers and loader builders.
 *
 * @module
 */
export { newLoaderBuilder } from "./load/builder.ts";
export { newFileSystemReader } from "./readers/disk_reader.ts";

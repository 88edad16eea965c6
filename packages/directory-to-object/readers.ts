/**
 * Readers for memory, archives and git revisions. Pass one as `fileSystemReader`.
 *
 * @module
 */
export { newGitReader } from "./readers/git_reader.ts";
export { type MemoryFiles, newMemoryReader } from "./readers/memory_reader.ts";
export { newTarReader } from "./readers/tar_reader.ts";
export { newZipReader } from "./readers/zip_reader.ts";

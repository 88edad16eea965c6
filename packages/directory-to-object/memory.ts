/**
 * The reader for files that are held in memory, with nothing that a browser lacks.
 *
 * @module
 */
export { type MemoryFiles, newMemoryReader } from "./readers/memory_reader.ts";

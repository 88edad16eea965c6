/**
 * A writer for tests, which keeps its files in memory.
 *
 * @module
 */
export { type MemoryWriter, newMemoryWriter } from "./commit/memory_writer.ts";

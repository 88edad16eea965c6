/**
 * A writer for tests, which keeps its files in memory.
 *
 * @module
 */
export { type MemoryWriter, newMemoryWriter } from "./writers/memory_writer.ts";

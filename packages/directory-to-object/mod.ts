/**
 * Loads a directory as one object.
 *
 * @module
 */
export { DirobjError } from "./errors/errors.ts";
export type * from "./interfaces.ts";
export { defaultLoaders, formatLoader, Loaders } from "./loaders/builder.ts";
export {
  listKeys,
  loadObjectFromDirectory,
  loadObjectFromDirectorySync,
  loadWithSources,
  type ValueWithSources,
} from "./load/load.ts";
export type { ValueSource } from "./load/origins.ts";
export { parseDocument, type ParseOptions } from "./load/parse_document.ts";

/**
 * Loads a directory as one object.
 *
 * @module
 */
export { DirobjError } from "./common/errors.ts";
export type * from "./interfaces.ts";
export { defaultLoaders, Loaders } from "./load/builder.ts";
export {
  loadObjectFromDirectory,
  loadObjectFromDirectorySync,
  loadWithSources,
  type ValueWithSources,
} from "./load/load.ts";
export type { ValueSource } from "./load/origins.ts";

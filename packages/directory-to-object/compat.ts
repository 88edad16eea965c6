/**
 * All four entry points of `@scroogieboy/directory-to-object`, with its defaults.
 *
 * @module
 */
export { defaultLoaders, Loaders, loadObjectFromDirectory, makeFluent, newLoaderBuilder } from "./compat/loaders.ts";
export { newFileSystemReader } from "./compat/reader.ts";
export type * from "./interfaces.ts";

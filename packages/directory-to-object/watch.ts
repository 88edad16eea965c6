/**
 * Follows a directory's value as its files change.
 *
 * @module
 */
export { watchDirectory, type WatchOptions, type WatchUpdate } from "./watch/watch_directory.ts";

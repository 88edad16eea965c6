/**
 * Follows a directory's value as its files change.
 *
 * @module
 */
export { watchDirectory, type WatchOptions, type WatchUpdate } from "./watch/watch_directory.ts";
export { type LiveOptions, type LiveValue, loadAndWatch } from "./watch/load_and_watch.ts";

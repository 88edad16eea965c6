/**
 * What `@dirobj/object-to-directory` must share with this package. Not public: it may change in any release.
 *
 * @module
 */
export * from "./common/diff.ts";
export * from "./common/encoding.ts";
export * from "./common/errors.ts";
export * from "./common/globs.ts";
export * from "./common/journal.ts";
export * from "./common/limits.ts";
export * from "./common/locations.ts";
export * from "./common/manifest.ts";
export * from "./common/names.ts";
export * from "./common/order.ts";
export * from "./common/steps.ts";
export * from "./common/text.ts";
export * from "./common/values.ts";
export * from "./disk/disk.ts";
export * from "./disk/local_disk.ts";
export * from "./disk/runtime.ts";
export { contributes, isSpread, isVacant } from "./load/assemble.ts";
export { formatOf } from "./load/builder.ts";
export { readConsistently } from "./load/consistency.ts";
export type { Content, Contents, Entry } from "./load/entry.ts";
export { loadLayers } from "./load/layers.ts";
export { validate } from "./load/schema.ts";
export { mergeOptions } from "./load/scope.ts";
export { newDiskSource } from "./readers/disk_reader.ts";
export { memoryTree } from "./readers/memory_reader.ts";
export type { Source } from "./readers/source.ts";
export * from "./syntax/csv_guard.ts";
export * from "./syntax/format.ts";
export * from "./syntax/json.ts";
export * from "./syntax/tree.ts";
export { newBuiltInReader } from "./readers/built_in_reader.ts";
export { newOverlaySource } from "./readers/overlay_source.ts";
export { withCallback } from "./snapshot/callbacks.ts";
export type { Attributes, Snapshot } from "./snapshot/model.ts";

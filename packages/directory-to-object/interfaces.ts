/**
 * The types of readers, loaders and their options.
 *
 * @module
 */
export type * from "./types/builder.ts";
export type * from "./types/format.ts";
export type * from "./types/loader.ts";
export type * from "./types/options.ts";
export type * from "./types/reader.ts";
export type * from "./types/schema.ts";
export type * from "./types/syntax.ts";
export type { ErrorCode, SourceLocation, Warning } from "./errors/errors.ts";
export type { Limits } from "./errors/limits.ts";

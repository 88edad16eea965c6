/**
 * The types of handlers, writers and their options.
 *
 * @module
 */
export type {
  Clipping,
  Document,
  EditedDocument,
  ErrorCode,
  Format,
  Progress,
  Splice,
  WaitOptions,
  Warning,
  WithOptionalSignal,
  WritableFormat,
} from "@dirobj/directory-to-object/interfaces";
export type * from "./types/builder.ts";
export type * from "./types/handler.ts";
export type * from "./types/options.ts";
export type * from "./types/writer.ts";

/**
 * The reading half of the directory-jsonizer API.
 *
 * @module
 */
import * as reading from "./snapshot/jsonizer.ts";

export * from "./snapshot/jsonizer.ts";
export type { Callback, SnapshotOptions } from "./snapshot/model.ts";

/** The same functions, for programs that import the module whole. */
const jsonizer: typeof reading = { ...reading };
export default jsonizer;

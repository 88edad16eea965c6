/**
 * The reading half of the jsondir API.
 *
 * @module
 */
import { dir2json } from "./snapshot/jsondir.ts";

export { dir2json, type Dir2jsonOptions, type JsondirNode } from "./snapshot/jsondir.ts";
export type { Callback, SnapshotOptions } from "./snapshot/model.ts";

/** The same function, for programs that import the module whole. */
const jsondir: { dir2json: typeof dir2json } = { dir2json };
export default jsondir;

/**
 * The reading half of the jsondir API.
 *
 * @module
 */
import { File } from "./snapshot/file_errors.ts";
import { dir2json } from "./snapshot/jsondir.ts";

export { File };
export { dir2json, type Dir2jsonOptions, type JsondirNode } from "./snapshot/jsondir.ts";
export type { Callback, SnapshotOptions } from "./snapshot/model.ts";

/** The same, for programs that import the module whole. */
const jsondir: { dir2json: typeof dir2json; File: typeof File } = { dir2json, File };
export default jsondir;

/**
 * The jsondir API: a tree's files, bytes, links and modes as one object.
 *
 * @module
 */
import { dir2json, File } from "@dirobj/directory-to-object/jsondir";
import { json2dir } from "./snapshot/jsondir.ts";

export * from "@dirobj/directory-to-object/jsondir";
export { json2dir, type Json2dirOptions } from "./snapshot/jsondir.ts";

/** The main exports as one object, for a default import. */
const jsondir: { dir2json: typeof dir2json; json2dir: typeof json2dir; File: typeof File } = {
  dir2json,
  json2dir,
  File,
};
export default jsondir;

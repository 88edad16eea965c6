/**
 * Edits a directory from code, and keeps what people wrote in it. Importing this loads every format's parser.
 *
 * @module
 */
export { editDirectory, editFile } from "./edit/edit_directory.ts";
export type { EditFunction, EditOptions, FileChange } from "./edit/options.ts";

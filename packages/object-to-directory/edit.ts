/**
 * Edits data files from code, and keeps their comments and formatting. Importing this loads every format's parser.
 *
 * @module
 */
export { editDirectory, editFile } from "./edit/edit_directory.ts";
export type { EditFunction, EditOptions, FileChange } from "./edit/options.ts";

// What `set`, `unset`, `mv` and `patch` share: one edit of a directory or a file, and its report.
import type { StoreReport } from "@dirobj/object-to-directory";
import { editDirectory, editFile, type EditOptions, type FileChange } from "@dirobj/object-to-directory/edit";
import { interruptibly, killably } from "../io/interrupt.ts";
import { schemaAt } from "../io/schema.ts";
import { isDocument, type LoadFlags, sourceOptions } from "../io/sources.ts";
import { summarize } from "../io/summary.ts";
import { onWarning, printLines } from "../io/terminal.ts";
import { type WriteFlags, writeOptions } from "../io/write_flags.ts";

export interface EditFlags extends LoadFlags, WriteFlags {
  schema?: string;
  allowEmpty?: boolean;
}

export interface Change {
  /** The JSON Pointer of the value to change. Only the files that hold this value are read. */
  readonly at: string;
  /** Returns the new value, or `undefined` to remove it. */
  change(old: unknown): unknown;
}

/** A change that mutates the value of the whole tree. */
export function inWhole(change: (root: unknown) => unknown): Change {
  return { at: "", change: (root) => (change(root), root) };
}

/** A retry locks other stores out, so the retries run out only if an editor keeps saving the files. */
const RETRIES = 5;

export function runEdit(
  directory: string,
  { at, change }: Change,
  flags: EditFlags,
  more: EditOptions,
): Promise<StoreReport> {
  const edit = isDocument(directory, flags) ? editFile : editDirectory;
  async function call(old: unknown, replace: (value: unknown) => void, signal: AbortSignal): Promise<void> {
    const value = at ? change(old) : await killably(() => change(old), signal);
    // An empty file is read as `{}`. Replacing an unchanged root would write that `{}` into the file.
    if (at || value !== old) replace(value);
  }
  return interruptibly((signal) =>
    edit(directory, (old, replace) => call(old, replace, signal), {
      ...sourceOptions([directory], flags),
      ...writeOptions(flags),
      at,
      // Do not create a `.dirobj` only to record where a new key goes.
      keepOrder: false,
      retries: RETRIES,
      // Ambiguous values elsewhere keep their text, so their warnings do not concern this edit.
      onWarning: (warning) => void (warning.code !== "AMBIGUOUS" && onWarning(warning)),
      signal,
      ...more,
    })
  );
}

export async function edit(directory: string, change: Change, flags: EditFlags, more: EditOptions = {}): Promise<void> {
  const changes: FileChange[] = [];
  const onChange = flags.dryRun ? (file: FileChange) => changes.push(file) : undefined;
  const rootSchema = await schemaAt(flags.schema);
  const report = await runEdit(directory, change, flags, { ...more, rootSchema, onChange });
  for (const file of changes) {
    await printLines((await import("../io/unified_diff.ts")).unifiedDiff(file, flags.encoding));
  }
  // Leave out the count of unchanged files, since an edit at a pointer reads only some of the files.
  summarize(directory, { ...report, unchanged: [] }, flags.dryRun);
}

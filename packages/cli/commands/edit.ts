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
  /** A JSON Pointer. Only the files that give its value are read. */
  readonly at: string;
  /** What is to stand there, given what stands there. `undefined` removes it. */
  change(old: unknown): unknown;
}

/** A change that is made in place, to the value of the whole tree. */
export function inWhole(change: (root: unknown) => unknown): Change {
  return { at: "", change: (root) => (change(root), root) };
}

/** A retry locks other stores out, so only a person who keeps saving can use these up. */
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
    // A file with no value is given as `{}`, and putting that back would write it.
    if (at || value !== old) replace(value);
  }
  return interruptibly((signal) =>
    edit(directory, (old, replace) => call(old, replace, signal), {
      ...sourceOptions([directory], flags),
      ...writeOptions(flags),
      at,
      // A pointer says nothing about order, so a new key is no reason for a `.dirobj`.
      keepOrder: false,
      retries: RETRIES,
      // What may be misread keeps its text, and has no bearing on one value that is given.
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
  // Under a pointer those are only the files on the way, and their number would mean nothing.
  summarize(directory, { ...report, unchanged: [] }, flags.dryRun);
}

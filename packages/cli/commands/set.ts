import { parseDocument } from "@dirobj/directory-to-object";
import type { SyntaxNode } from "@dirobj/directory-to-object/interfaces";
import { jsonFormat } from "@dirobj/directory-to-object/json";
import { toPointer } from "@dirobj/directory-to-object/utility";
import type { StoreReport, Warning } from "@dirobj/object-to-directory";
import { editDirectory, editFile, type EditOptions, type FileChange } from "@dirobj/object-to-directory/edit";
import { Failure, WRONG_USE } from "../failure.ts";
import { interruptibly } from "../io/interrupt.ts";
import { schemaAt } from "../io/schema.ts";
import { isDocument, type LoadFlags, sourceOptions } from "../io/sources.ts";
import { summarize } from "../io/summary.ts";
import { onWarning, printLines } from "../io/terminal.ts";
import { type WriteFlags, writeOptions } from "../io/write_flags.ts";

interface EditFlags extends LoadFlags, WriteFlags {
  schema?: string;
  string?: boolean;
  json?: boolean;
  asTyped?: boolean;
}

/** What is to stand at a pointer, given what stands there. `undefined` removes it. */
type Change = (old: unknown) => unknown;

/** A retry locks other stores out, so only a person who keeps saving can use these up. */
const RETRIES = 5;

function runEdit(
  directory: string,
  at: string,
  change: Change,
  flags: EditFlags,
  more: EditOptions,
): Promise<StoreReport> {
  if (at === "") throw new Failure('the pointer must name a key, such as "/db/port"', WRONG_USE);
  return interruptibly((signal) =>
    (isDocument(directory, flags) ? editFile : editDirectory)(directory, (old, replace) => replace(change(old)), {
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

async function edit(
  directory: string,
  pointer: string,
  change: Change,
  flags: EditFlags,
  spelling: Record<string, string> = {},
): Promise<void> {
  const changes: FileChange[] = [];
  const onChange = flags.dryRun ? (file: FileChange) => changes.push(file) : undefined;
  const rootSchema = await schemaAt(flags.schema);
  const report = await runEdit(directory, pointer, change, flags, { rootSchema, spelling, onChange });
  for (const file of changes) {
    await printLines((await import("../io/unified_diff.ts")).unifiedDiff(file, flags.encoding));
  }
  // Those are only the files on the way, and their number would mean nothing.
  summarize(directory, { ...report, unchanged: [] }, flags.dryRun);
}

function parseValue(text: string, mustBeJson: boolean): unknown {
  try {
    return parseDocument(text, jsonFormat, { path: "value", bigIntegers: "bigint", strict: true });
  } catch (error) {
    if (!mustBeJson && !/^\s*[[{"]/.test(text)) return text;
    throw new Failure(
      `${(error as Error).message.replace(/[;,] .*/, "")}; pass --string if it is not meant as JSON`,
      WRONG_USE,
    );
  }
}

/** By pointer, the numbers of a JSON text that JavaScript would spell otherwise. */
function numbersIn(text: string): [pointer: string, written: string][] {
  function search({ members, value, start, end }: SyntaxNode, pointer: string): [string, string][] {
    const written = text.slice(start, end);
    if (typeof value === "number") return String(value) === written ? [] : [[pointer, written]];
    return members.flatMap(({ key, node }) => search(node, pointer + toPointer([key])));
  }
  return search(
    parseDocument<SyntaxNode>(text, { ...jsonFormat, parse: jsonFormat.positions! }, { bigIntegers: "bigint" }),
    "",
  );
}

/** A version such as "1.9" set to 1.10 must not become the number 1.1. */
function staysString(old: unknown, text: string, parsed: unknown): boolean {
  if (typeof old !== "string" || !["number", "bigint", "boolean"].includes(typeof parsed)) return false;
  return String(parsed) !== text || /^(?:-?[\d.]+|true|false)$/.test(old);
}

/** What some format but JSON may read as a number: `0755`, `0x1F`, `1_000`, `+1`, `.5`. */
function looseNumber(text: string): number | undefined {
  const number = /^[-+.\d][\w.+-]*$/.test(text) ? Number(text.replaceAll("_", "")) : NaN;
  return Number.isFinite(number) ? number : undefined;
}

export async function set(directory: string, pointer: string, text: string, flags: EditFlags): Promise<void> {
  const parsed = flags.string ? text : parseValue(text, flags.json === true);
  if (flags.asTyped) {
    const [value, spelling] = [looseNumber(text) ?? parsed, { "": text }];
    const onWarning = ({ code }: Warning): void => {
      if (code === "SPELLING") throw new Failure(`${pointer}: this file cannot hold the value as it is typed`);
    };
    await runEdit(directory, pointer, () => value, flags, { spelling, onWarning, dryRun: true });
    return edit(directory, pointer, () => value, flags, spelling);
  }
  const spelling: Record<string, string> = typeof parsed === "object" ? Object.fromEntries(numbersIn(text)) : {};
  // In place of a number, such a text is one if the file's format reads it so, which only a trial can show.
  let loose = !flags.string && typeof parsed === "string" ? looseNumber(text) : undefined;
  function change(old: unknown): unknown {
    const usual = !flags.json && staysString(old, text, parsed) ? text : parsed;
    const value = typeof old === "number" ? loose ?? usual : usual;
    if (typeof value === "number" && String(value) !== text.trim()) spelling[""] = text.trim();
    else delete spelling[""];
    return value;
  }
  if (loose !== undefined) {
    const onWarning = ({ code }: Warning): void => void (code === "SPELLING" && (loose = undefined));
    await runEdit(directory, pointer, change, flags, { spelling, onWarning, dryRun: true });
  }
  await edit(directory, pointer, change, flags, spelling);
}

export function unset(directory: string, pointer: string, flags: EditFlags): Promise<void> {
  return edit(directory, pointer, () => undefined, flags);
}

import { parseDocument } from "@dirobj/directory-to-object";
import type { SyntaxNode } from "@dirobj/directory-to-object/interfaces";
import { jsonFormat } from "@dirobj/directory-to-object/json";
import { parsePointer } from "@dirobj/directory-to-object/utility";
import type { StoreReport, Warning } from "@dirobj/object-to-directory";
import { editDirectory, editFile, type EditOptions, type FileChange } from "@dirobj/object-to-directory/edit";
import { Failure, WRONG_USE } from "../failure.ts";
import { interruptibly } from "../io/interrupt.ts";
import { schemaAt } from "../io/schema.ts";
import { isDocument, type LoadFlags, sourceOptions } from "../io/sources.ts";
import { summarize } from "../io/summary.ts";
import { onWarning, printLines } from "../io/terminal.ts";
import { unifiedDiff } from "../io/unified_diff.ts";
import { type WriteFlags, writeOptions } from "../io/write_flags.ts";
import { type Container, hasMember, isContainer, Skipped, valueAt } from "../pointers.ts";

interface EditFlags extends LoadFlags, WriteFlags {
  schema?: string;
  string?: boolean;
  json?: boolean;
}

type Change = (root: unknown, skipped: Skipped) => void;

/** A retry locks other stores out, so only a person who keeps saving can use these up. */
const RETRIES = 5;

function runEdit(directory: string, change: Change, flags: EditFlags, more: EditOptions): Promise<StoreReport> {
  const skipped = new Skipped();
  return interruptibly((signal) =>
    (isDocument(directory, flags) ? editFile : editDirectory)(directory, (root) => change(root, skipped), {
      ...sourceOptions([directory], flags),
      ...writeOptions(flags),
      // A pointer says nothing about order, so a new key is no reason for a `.dirobj`.
      keepOrder: false,
      retries: RETRIES,
      onSkip: skipped.onSkip,
      // What may be misread keeps its text, and has no bearing on one value that is given.
      onWarning: (warning) => void (warning.code !== "AMBIGUOUS" && onWarning(warning)),
      signal,
      ...more,
    })
  );
}

async function edit(
  directory: string,
  change: Change,
  flags: EditFlags,
  spelling: Record<string, string> = {},
): Promise<void> {
  const changes: FileChange[] = [];
  const onChange = flags.dryRun ? (file: FileChange) => changes.push(file) : undefined;
  const report = await runEdit(directory, change, flags, { schema: await schemaAt(flags.schema), spelling, onChange });
  for (const file of changes) await printLines(unifiedDiff(file, flags.encoding));
  summarize(directory, report, flags.dryRun);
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
    return members.flatMap(({ key, node }) =>
      search(node, `${pointer}/${key.replaceAll("~", "~0").replaceAll("/", "~1")}`)
    );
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

/** In an array, `-` or the next index appends. */
function assign(container: unknown, key: string, value: unknown, pointer: string): unknown {
  if (!isContainer(container)) {
    throw new Failure(`${pointer}: a value on the way to it is neither an object nor an array`);
  }
  if (!Array.isArray(container) || hasMember(container, key)) {
    Object.defineProperty(container, key, { value, enumerable: true, writable: true, configurable: true });
  } else if (key === "-" || key === String((container as unknown[]).length)) (container as unknown[]).push(value);
  else throw new Failure(`${pointer}: the array has no item "${key}"; "-" adds one`);
  return value;
}

function splitPointer(pointer: string): [parents: string[], key: string] {
  const keys = parsePointer(pointer);
  if (keys.length === 0) throw new Failure('the pointer must name a key, such as "/db/port"', WRONG_USE);
  return [keys.slice(0, -1), keys.at(-1)!];
}

/** What some format but JSON may read as a number: `0755`, `0x1F`, `1_000`, `+1`, `.5`. */
function looseNumber(text: string): number | undefined {
  const number = /^[-+.\d][\w.+-]*$/.test(text) ? Number(text.replaceAll("_", "")) : NaN;
  return Number.isFinite(number) ? number : undefined;
}

export async function set(directory: string, pointer: string, text: string, flags: EditFlags): Promise<void> {
  const [parents, key] = splitPointer(pointer);
  const parsed = flags.string ? text : parseValue(text, flags.json === true);
  const spelling: Record<string, string> = {};
  const setTo = (choose: (old: unknown) => unknown): Change => (root, skipped) => {
    const parent = parents.reduce((at, step, depth) => {
      if (!hasMember(at, step)) skipped.check(root, parents.slice(0, depth + 1), pointer);
      return (hasMember(at, step) ? at[step] : undefined) ?? assign(at, step, {}, pointer);
    }, root);
    const value = assign(parent, key, choose(hasMember(parent, key) ? parent[key] : undefined), pointer);
    for (const stale of Object.keys(spelling)) delete spelling[stale];
    const isAppended = Array.isArray(parent) && key === "-";
    const place = isAppended ? pointer.slice(0, -1) + (parent.length - 1) : pointer;
    if (typeof value === "number" && String(value) !== text.trim()) spelling[place] = text.trim();
    for (const [inner, written] of isContainer(value) ? numbersIn(text) : []) spelling[place + inner] = written;
  };
  // In place of a number, such a text is one if the file's format reads it so, which only a trial can show.
  let loose = !flags.string && typeof parsed === "string" ? looseNumber(text) : undefined;
  const change = setTo((old) =>
    typeof old === "number" && loose !== undefined
      ? loose
      : !flags.json && staysString(old, text, parsed)
      ? text
      : parsed
  );
  if (loose !== undefined) {
    const onWarning = ({ code }: Warning): void => void (code === "SPELLING" && (loose = undefined));
    await runEdit(directory, change, flags, { spelling, onWarning, dryRun: true });
  }
  await edit(directory, change, flags, spelling);
}

export async function unset(directory: string, pointer: string, flags: EditFlags): Promise<void> {
  const [parents, key] = splitPointer(pointer);
  await edit(directory, (root, skipped) => {
    valueAt(root, [...parents, key], pointer, skipped);
    const parent = valueAt(root, parents, pointer) as Container;
    if (Array.isArray(parent)) parent.splice(Number(key), 1);
    else delete parent[key];
  }, flags);
}

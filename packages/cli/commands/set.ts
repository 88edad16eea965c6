import { Loaders } from "@dirobj/directory-to-object";
import { newMemoryReader } from "@dirobj/directory-to-object/readers";
import { parsePointer } from "@dirobj/directory-to-object/utility";
import { editDirectory, type EditFunction, type FileChange } from "@dirobj/object-to-directory/edit";
import { Failure, WRONG_USE } from "../failure.ts";
import { interruptibly } from "../io/interrupt.ts";
import { type LoadFlags, loadOptions, schemaAt } from "../io/sources.ts";
import { summarize } from "../io/summary.ts";
import { printLines } from "../io/terminal.ts";
import { unifiedDiff } from "../io/unified_diff.ts";
import { type Container, hasMember, isContainer, valueAt } from "../pointers.ts";

interface EditFlags extends LoadFlags {
  dryRun?: boolean;
  schema?: string;
  string?: boolean;
  json?: boolean;
}

async function edit(directory: string, change: EditFunction<unknown>, flags: EditFlags): Promise<void> {
  const { dryRun } = flags;
  const schema = await schemaAt(flags.schema);
  const changes: FileChange[] = [];
  // A pointer says nothing about order, so a new key is no reason for a `.dirobj`.
  const options = { ...loadOptions(flags), schema, dryRun, portableNames: true, keepOrder: false };
  const report = await interruptibly((signal) =>
    editDirectory(directory, change, {
      ...options,
      signal,
      onChange: dryRun ? (file) => changes.push(file) : undefined,
    })
  );
  for (const file of changes) await printLines(await unifiedDiff(file, flags.encoding));
  summarize(directory, report, dryRun);
}

async function parseValue(text: string, mustBeJson: boolean): Promise<unknown> {
  const fileSystemReader = newMemoryReader({ value: text });
  try {
    return await Loaders.jsonFile().loadFile("value", { fileSystemReader, bigIntegers: "bigint", strict: true });
  } catch (error) {
    if (!mustBeJson && !/^\s*[[{"]/.test(text)) return text;
    throw new Failure(
      `${(error as Error).message.replace(/[;,] .*/, "")}; pass --string if it is not meant as JSON`,
      WRONG_USE,
    );
  }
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

export async function set(directory: string, pointer: string, text: string, flags: EditFlags): Promise<void> {
  const [parents, key] = splitPointer(pointer);
  const value = flags.string ? text : await parseValue(text, flags.json === true);
  await edit(directory, (root) => {
    const parent = parents.reduce(
      (at, step) => (hasMember(at, step) ? at[step] : undefined) ?? assign(at, step, {}, pointer),
      root,
    );
    const old = hasMember(parent, key) ? parent[key] : undefined;
    assign(parent, key, !flags.json && staysString(old, text, value) ? text : value, pointer);
  }, flags);
}

export async function unset(directory: string, pointer: string, flags: EditFlags): Promise<void> {
  const [parents, key] = splitPointer(pointer);
  await edit(directory, (root) => {
    valueAt(root, [...parents, key], pointer);
    const parent = valueAt(root, parents, pointer) as Container;
    if (Array.isArray(parent)) parent.splice(Number(key), 1);
    else delete parent[key];
  }, flags);
}

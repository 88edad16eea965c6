import { parseDocument } from "@dirobj/directory-to-object";
import type { SyntaxNode } from "@dirobj/directory-to-object/interfaces";
import { jsonFormat } from "@dirobj/directory-to-object/json";
import { toPointer } from "@dirobj/directory-to-object/utility";
import type { Warning } from "@dirobj/object-to-directory";
import { Failure, WRONG_USE } from "../failure.ts";
import { isJsonPath, warnOfStar } from "../io/selectors.ts";
import { type Change, edit, type EditFlags, inWhole, runEdit } from "./edit.ts";

interface SetFlags extends EditFlags {
  string?: boolean;
  json?: boolean;
  asTyped?: boolean;
  existing?: boolean;
  comment?: string;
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

/** The value of a text that formats other than JSON may read as a number: `0755`, `0x1F`, `1_000`, `+1`, `.5`. */
function looseNumber(text: string): number | undefined {
  const number = /^[-+.\d][\w.+-]*$/.test(text) ? Number(text.replaceAll("_", "")) : NaN;
  return Number.isFinite(number) ? number : undefined;
}

/** Whether the edit can load only the value at a pointer, and not the whole tree. */
function isPointerEdit(selector: string, flags: SetFlags): boolean {
  if (selector === "") throw new Failure('the pointer must name a key, such as "/db/port"', WRONG_USE);
  return !isJsonPath(selector) && flags.comment === undefined && !flags.allowEmpty;
}

/** `valueFor` gets each old value, and its pointer within what the edit reads. */
async function changeToSet(
  selector: string,
  valueFor: (old: unknown, pointer: string) => unknown,
  flags: SetFlags,
): Promise<Change> {
  if (isPointerEdit(selector, flags)) {
    // Removing what is not there gives the error that suggests a likely key.
    return { at: selector, change: (old) => old === undefined && flags.existing ? undefined : valueFor(old, "") };
  }
  const { setValues } = await import("@dirobj/object-to-directory/query");
  return inWhole((root) => setValues(root, selector, valueFor, flags));
}

export async function set(directory: string, selector: string, text: string, flags: SetFlags): Promise<void> {
  const parse = (): unknown => flags.string ? text : parseValue(text, flags.json === true);
  const parsed = parse();
  const numbers = typeof parsed === "object" && !flags.asTyped ? numbersIn(text) : [];
  // If a text such as `0x1F` replaces a number, it is a number where the file's format allows. A dry run below tests
  // that.
  let loose = !flags.string && typeof parsed === "string" ? looseNumber(text) : undefined;
  const spelling: Record<string, string> = {};
  function valueFor(old: unknown, pointer: string): unknown {
    if (flags.asTyped) return (spelling[pointer] = text, looseNumber(text) ?? parse());
    const usual = !flags.json && staysString(old, text, parsed) ? text : parse();
    const value = typeof old === "number" ? loose ?? usual : usual;
    if (typeof value === "number" && String(value) !== text.trim()) spelling[pointer] = text.trim();
    for (const [inner, written] of numbers) spelling[pointer + inner] = written;
    return value;
  }
  const { at, change: apply } = await changeToSet(selector, valueFor, flags);
  function change(old: unknown): unknown {
    // A retry may match other values.
    for (const pointer of Object.keys(spelling)) delete spelling[pointer];
    return apply(old);
  }
  if (!flags.existing) await warnOfStar(directory, selector, flags);
  // Skip the dry run for a JSONPath. One file that cannot hold the text must not turn every match into a string.
  if (flags.asTyped || (loose !== undefined && !isJsonPath(selector))) {
    const onWarning = ({ code }: Warning): void => {
      if (code !== "SPELLING") return;
      if (flags.asTyped) throw new Failure(`${selector}: this file cannot hold the value as it is typed`);
      loose = undefined;
    };
    await runEdit(directory, { at, change }, flags, { spelling, onWarning, dryRun: true });
  }
  await edit(directory, { at, change }, flags, { spelling });
}

export async function unset(directory: string, selector: string, flags: EditFlags): Promise<void> {
  if (isPointerEdit(selector, flags)) return await edit(directory, { at: selector, change: () => undefined }, flags);
  const { removeValues } = await import("@dirobj/object-to-directory/query");
  await edit(directory, inWhole((root) => removeValues(root, selector, flags)), flags);
}

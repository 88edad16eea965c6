import { DirobjError, invalidArgument, throwAll } from "../errors/errors.ts";
import { type Steps, waitFor } from "../steps/steps.ts";
import type { SchemaIssue, StandardSchema } from "../types/schema.ts";
import { copyValue, getOwn, toPointer } from "../values/values.ts";
import type { Layered } from "./layers.ts";
import { findValue, placeToFix, skippedFor } from "./origins.ts";
import { isVariable } from "./variables.ts";

/** Validators quote the value that they reject, and errors must not. */
function withoutValue(message: string, value: unknown): string {
  if (typeof value === "string" && value !== "") {
    const quoted = [JSON.stringify(value), `"${value}"`, `'${value}'`];
    const redacted = quoted.reduce((text, form) => text.replaceAll(form, "this value"), message);
    return value.length < 8 ? redacted : redacted.replaceAll(value, "this value");
  }
  if (typeof value !== "number" && typeof value !== "bigint") return message;
  return message.replace(
    /(?<=received |^)-?\d[\d.e+-]*/gi,
    (number) => number === String(value) ? "this value" : number,
  );
}

/** Why the value at `keys` is missing or has the wrong type, where the cause lies in how it was loaded. */
function hintFor(message: string, layered: Layered, keys: readonly string[]): string {
  const skipped = skippedFor(layered, keys);
  if (skipped !== undefined) return `; ${skipped} would give it, but no loader takes that file`;
  const entry = findValue(layered, keys)?.entry;
  const wantsOtherType = /(?:expected|must be)\b.*\b(?:number|int|integer|bigint|boolean|array|object|date)\b/i;
  return entry && isVariable(entry) && typeof entry.value === "string" && wantsOtherType.test(message)
    ? "; a variable is a string unless it replaces a value of another type, " +
      "so give this key a default in an earlier layer, or have the schema coerce it"
    : "";
}

function describeIssue(issue: SchemaIssue, checked: unknown, layered: Layered, at: readonly string[]): DirobjError[] {
  const keys = (issue.path ?? []).map((step) => String(typeof step === "object" ? step.key : step));
  // zod reports unknown keys on their object, but the fix is at the key.
  const { keys: unknownKeys } = issue as { keys?: unknown };
  const places = Array.isArray(unknownKeys) ? unknownKeys.map((key) => [...keys, String(key)]) : [keys];
  const message = withoutValue(issue.message, keys.reduce(getOwn, checked));
  const hint = hintFor(message, layered, [...at, ...keys]);
  return places.map((place) =>
    new DirobjError(
      "SCHEMA",
      placeToFix(layered, [...at, ...place]),
      place.length > 0 ? `${toPointer(place)}: ${hint ? message.replace(/\.$/, "") : message}${hint}` : message,
      { pointer: toPointer(place) },
    )
  );
}

/** Returns the schema's output for `value`, the part of `layered` that is `at` some keys, or throws every issue. */
export function* validate<T>(
  schema: StandardSchema<T>,
  value: unknown,
  layered: Layered,
  sync: boolean,
  at: readonly string[] = [],
): Steps<T> {
  if (typeof schema?.["~standard"]?.validate !== "function") throw invalidArgument("schema", "a Standard Schema");
  const result = yield* waitFor(schema["~standard"].validate(copyValue(value)), sync, "", "the schema");
  if (!result.issues) return result.value;
  throwAll(result.issues.flatMap((issue) => describeIssue(issue, value, layered, at)));
  throw new DirobjError("SCHEMA", "", "the schema rejects the value", { pointer: "" });
}

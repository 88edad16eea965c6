// A JSON Schema file, as the Standard Schema that the library takes.
import {
  type OutputUnit,
  type Schema,
  schemaArrayKeyword,
  schemaKeyword,
  schemaMapKeyword,
  Validator,
} from "@cfworker/json-schema";
import type { SchemaIssue, StandardSchema } from "@dirobj/directory-to-object";
import { parsePointer } from "@dirobj/directory-to-object/utility";
import { Failure, WRONG_USE } from "../failure.ts";
import { isContainer } from "../containers.ts";
import { draftOf, followDraft, subschemasOf } from "./json_schema_drafts.ts";
import { StandIns } from "./json_schema_numbers.ts";
import { readDocument } from "./read_document.ts";

/** Keywords whose errors only say that there are other errors further down. */
const WRAPPERS =
  /^(?:\$ref|\$recursiveRef|allOf|if|dependentSchemas|(?:\w*P|p)roperties|(?:prefixI|additionalI|unevaluatedI|i)tems)$/;

/** For each place in the value, the errors at it and below it. */
function byPlace(errors: readonly OutputUnit[]): Map<string, OutputUnit[]> {
  const within = new Map<string, OutputUnit[]>();
  for (const error of errors) {
    for (let place = error.instanceLocation; place; place = place.slice(0, Math.max(0, place.lastIndexOf("/")))) {
      within.get(place)?.push(error) ?? within.set(place, [error]);
    }
  }
  return within;
}

/**
 * For `anyOf` and `oneOf`, reports the errors of the one branch that fits the value's type. If there is no single such
 * branch, reports only that the choice failed.
 */
function narrowChoices(errors: readonly OutputUnit[]): OutputUnit[] {
  const [dropped, within] = [new Set<OutputUnit>(), byPlace(errors)];
  for (const choice of errors.filter(({ keyword }) => keyword === "anyOf" || keyword === "oneOf")) {
    const inner = within.get(choice.instanceLocation)!.filter(({ keywordLocation }) =>
      keywordLocation.startsWith(`${choice.keywordLocation}/`)
    );
    const branchOf = (error: OutputUnit): number =>
      parseInt(error.keywordLocation.slice(choice.keywordLocation.length + 1));
    const branches = new Set(inner.map(branchOf));
    for (const error of inner) {
      if (error.keyword === "type" && error.instanceLocation === choice.instanceLocation) {
        branches.delete(branchOf(error));
      }
    }
    const [only] = branches.size === 1 && !/\([1-9]\d* matches/.test(choice.error) ? branches : [];
    for (const error of inner) if (branchOf(error) !== only) dropped.add(error);
    if (only !== undefined) dropped.add(choice);
  }
  return errors.filter((error) => !dropped.has(error));
}

function toIssues(errors: readonly OutputUnit[]): SchemaIssue[] {
  const causes = narrowChoices(errors).filter(({ keyword }) => /^m(?:in|ax)/.test(keyword) || !WRAPPERS.test(keyword));
  const within = byPlace(causes);
  // The validator also reports a known key with a bad value as an unknown key.
  const isEcho = (error: OutputUnit): boolean =>
    error.keyword === "false" &&
    within.get(error.instanceLocation)!.some((other) =>
      other.keyword !== "false" || other.instanceLocation !== error.instanceLocation
    );
  return causes.filter((error) => !isEcho(error)).map(({ keyword, error, instanceLocation }) => ({
    message: keyword === "false" ? "The schema does not allow this key." : error,
    path: parsePointer(decodeURIComponent(instanceLocation.slice(1))),
  }));
}

const TYPES = ["array", "boolean", "integer", "null", "number", "object", "string"];

/** Finds common mistakes in a schema. The validator does not check schemas, and would blame the data. */
function findFault(schema: unknown): string | undefined {
  if (!isContainer(schema)) return undefined;
  if (Array.isArray(schema)) return schema.map(findFault).find(Boolean);
  const { type = [], required = [] } = schema;
  if (![type].flat().every((name) => TYPES.includes(name as string))) {
    return `a "type" is not one of ${TYPES.join(", ")}`;
  }
  if (typeof required === "string") return 'a "required" is not a list';
  const inner = Object.keys(schema).flatMap((keyword) =>
    Object.hasOwn(schemaMapKeyword, keyword)
      ? Object.values(schema[keyword] ?? {})
      : Object.hasOwn(schemaKeyword, keyword) || Object.hasOwn(schemaArrayKeyword, keyword)
      ? [schema[keyword]]
      : []
  );
  return findFault(inner);
}

export async function readSchema(path: string): Promise<StandardSchema> {
  const { value } = await readDocument(path, {});
  const unusable = (reason: string): Failure => new Failure(`${path}: is no usable JSON Schema: ${reason}`, WRONG_USE);
  if (typeof value !== "boolean" && (typeof value !== "object" || value === null || Array.isArray(value))) {
    throw unusable("it is not an object");
  }
  const fault = findFault(value);
  if (fault) throw unusable(fault);
  function validate(instance: unknown): { value: unknown } | { issues: SchemaIssue[] } {
    try {
      const standIns = new StandIns([value, instance]);
      const schema = standIns.convert(value) as Schema;
      const subschemas = subschemasOf(schema);
      followDraft(schema, subschemas);
      for (const each of subschemas) standIns.settleMultiples(each);
      const { valid, errors } = new Validator(schema, draftOf(schema), false).validate(standIns.convert(instance));
      if (valid) return { value: instance };
      return { issues: toIssues(errors.map((unit) => ({ ...unit, error: standIns.restore(unit.error) }))) };
    } catch (error) {
      throw unusable((error as Error).message.replace(/ +Absolute URI.*|\n.*/s, ""));
    }
  }
  return { "~standard": { validate } };
}

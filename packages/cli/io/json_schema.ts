// A JSON Schema file, as the Standard Schema that the library takes.
import {
  type OutputUnit,
  type Schema,
  schemaArrayKeyword,
  type SchemaDraft,
  schemaKeyword,
  schemaMapKeyword,
  Validator,
} from "@cfworker/json-schema";
import type { SchemaIssue, StandardSchema } from "@dirobj/directory-to-object";
import { parsePointer } from "@dirobj/directory-to-object/utility";
import { Failure, WRONG_USE } from "../failure.ts";
import { isContainer } from "../containers.ts";
import { readDocument } from "./read_document.ts";

/** Their errors only say that a part of the value has errors of its own. */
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

/** The validator knows no bigints, and looks keys up with `in`. */
function toInstance(value: unknown): unknown {
  if (typeof value === "bigint") return Number(value);
  if (Array.isArray(value)) return value.map(toInstance);
  if (typeof value !== "object" || value === null) return value;
  return Object.setPrototypeOf(
    Object.fromEntries(Object.entries(value).map(([key, member]) => [key, toInstance(member)])),
    null,
  );
}

/** Of a choice, only the one branch that has the value's type is worth reporting, or else the choice itself. */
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
  // A known key with a bad value is reported as an unknown key as well.
  const isEcho = (error: OutputUnit): boolean =>
    error.keyword === "false" &&
    within.get(error.instanceLocation)!.some((other) =>
      other.keyword !== "false" || other.instanceLocation !== error.instanceLocation
    );
  return causes.filter((error) => !isEcho(error)).map(({ keyword, error, instanceLocation }) => ({
    message: keyword === "false" ? "The schema does not allow this key." : error,
    path: parsePointer(decodeURI(instanceLocation.slice(1))),
  }));
}

const TYPES = ["array", "boolean", "integer", "null", "number", "object", "string"];

/** The validator takes a schema on trust, and would blame the data for these common slips. */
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

function draftOf({ $schema = "" }: Schema): SchemaDraft {
  return /draft-0[34]/.test($schema)
    ? "4"
    : /draft-0[67]/.test($schema)
    ? "7"
    : $schema.includes("2019")
    ? "2019-09"
    : "2020-12";
}

export async function readSchema(path: string): Promise<StandardSchema> {
  const { value } = await readDocument(path, {});
  const unusable = (reason: string): Failure => new Failure(`${path}: is no usable JSON Schema: ${reason}`, WRONG_USE);
  if (typeof value !== "boolean" && (typeof value !== "object" || value === null || Array.isArray(value))) {
    throw unusable("it is not an object");
  }
  const fault = findFault(value);
  if (fault) throw unusable(fault);
  const schema = toInstance(value) as Schema;
  function validate(instance: unknown): { value: unknown } | { issues: SchemaIssue[] } {
    try {
      const { valid, errors } = new Validator(schema, draftOf(schema), false).validate(toInstance(instance));
      return valid ? { value: instance } : { issues: toIssues(errors) };
    } catch (error) {
      throw unusable((error as Error).message.replace(/ +Absolute URI.*|\n.*/s, ""));
    }
  }
  return { "~standard": { validate } };
}

// The validator applies the keywords of all drafts at once, and passes over `$dynamicRef`. A schema is rewritten here,
// so that it means to the validator what its own draft says.
import { dereference, type Schema, type SchemaDraft } from "@cfworker/json-schema";

export function draftOf({ $schema = "" }: Schema): SchemaDraft {
  return /draft-0[34]/.test($schema)
    ? "4"
    : /draft-0[67]/.test($schema)
    ? "7"
    : $schema.includes("2019")
    ? "2019-09"
    : "2020-12";
}

/** The schema itself, and every schema in it. */
export function subschemasOf(schema: Schema): Schema[] {
  return [...new Set(Object.values(dereference(schema)))].filter((each) => typeof each === "object");
}

/** Turns each `$dynamicRef` into a `$ref`. The two mean the same if the anchor is declared only once. */
function pinDynamicRefs(subschemas: readonly Schema[]): void {
  const anchored = subschemas.filter(({ $dynamicAnchor }) => typeof $dynamicAnchor === "string");
  for (const schema of subschemas.filter(({ $dynamicRef }) => typeof $dynamicRef === "string")) {
    if (anchored.filter(({ $dynamicAnchor }) => schema.$dynamicRef.endsWith(`#${$dynamicAnchor}`)).length > 1) {
      throw new Error('a "$dynamicRef" whose "$dynamicAnchor" is declared more than once is not supported; use "$ref"');
    }
    schema.allOf = [...schema.allOf ?? [], { $ref: schema.$dynamicRef }];
  }
  for (const schema of anchored) {
    if ((schema.$anchor ??= schema.$dynamicAnchor) === schema.$dynamicAnchor) continue;
    throw new Error('a "$dynamicAnchor" beside an "$anchor" of another name is not supported');
  }
}

/** Changes the subschemas of `root`. Throws for what the validator cannot be made to check. */
export function followDraft(root: Schema, subschemas: readonly Schema[]): void {
  if (draftOf(root) === "2020-12") pinDynamicRefs(subschemas);
  // Since draft 2019-09, `format` is not validated. A schema that names no draft may be older, and keeps it.
  if (!/\/draft\/20(?:19|20)-/.test(root.$schema ?? "")) return;
  for (const schema of subschemas) if (typeof schema.format === "string") delete schema.format;
}

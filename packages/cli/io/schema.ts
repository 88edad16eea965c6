import type { StandardSchema } from "@dirobj/directory-to-object";

/** The validator is imported only for a command that was given a schema. */
export async function schemaAt(path: string | undefined): Promise<StandardSchema | undefined> {
  return path === undefined ? undefined : await (await import("./json_schema.ts")).readSchema(path);
}

import { readFileSync } from "node:fs";

/** One package of the workspace, as its deno.json describes it. */
export interface Package {
  readonly folder: string;
  readonly name: string;
  readonly version: string;
  readonly exports: Record<string, string>;
  readonly imports: Record<string, string>;
}

export const packages: readonly Package[] = ["directory-to-object", "object-to-directory", "cli"].map((folder) => ({
  folder,
  ...JSON.parse(readFileSync(`packages/${folder}/deno.json`, "utf8")),
}));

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

export const libraries: readonly Package[] = packages.filter(({ folder }) => folder !== "cli");

/** Each name that can be imported, with its file. */
export function entryPointsOf({ folder, name, exports }: Package): [name: string, file: string][] {
  return Object.entries(exports).map((
    [subpath, file],
  ) => [name + subpath.slice(1), `packages/${folder}/${file.slice(2)}`]);
}

export const dependenciesOfLibraries: readonly [name: string, specifier: string][] = libraries
  .flatMap(({ imports }) => Object.entries(imports)).filter(([name]) => !name.startsWith("@dirobj/"));

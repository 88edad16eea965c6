import { cpSync } from "node:fs";
import { join } from "node:path";
import { suiteRoot } from "./runtime.ts";

/** A copy of the example site, where its imports resolve: inside the mirror, which each run makes anew. */
export function copySite(name) {
  const root = join(suiteRoot, "sites", name);
  cpSync(join(suiteRoot, "../../examples/site"), root, { recursive: true });
  return root;
}

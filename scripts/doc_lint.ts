// Every public entry point must be documented, and must name only public types.
import { packages } from "./packages.ts";
import { run } from "./run.ts";

const entryPoints = packages.flatMap(({ folder, exports }) =>
  Object.entries(exports).filter(([subpath]) => subpath !== "./internal").map(([, file]) =>
    `packages/${folder}/${file}`
  )
);
run(Deno.execPath(), ["doc", "--quiet", "--lint", ...entryPoints]);

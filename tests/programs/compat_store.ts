import { Handlers, storeObjectToDirectory } from "@dirobj/object-to-directory/compat";

for (const text of ["first", "second"]) {
  await storeObjectToDirectory(Deno.args[0], { sub: { a: text } }, [Handlers.textFile()]);
}

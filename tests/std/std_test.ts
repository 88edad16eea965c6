// What needs JSR. `deno task test:std` runs it.
import { Loaders, loadObjectFromDirectory } from "@dirobj/directory-to-object";
import { storeObjectToDirectory } from "@dirobj/object-to-directory";
import { assertEquals } from "@std/assert";
import { copy, walk } from "@std/fs";
import { join, relative, toFileUrl } from "@std/path";
import { parse } from "@std/yaml";
import { newPath, readText } from "../support/files.ts";

Deno.test("the @std/yaml example loads and stores", async () => {
  const destination = newPath();
  Object.defineProperty(Deno, "args", { value: [destination] });
  await import("../../examples/std_yaml/deno_main.ts");
  assertEquals(readText(destination, "berth.yaml"), "name: North quay\ndepth: 7.5\n");
});

Deno.test("a tree that @std/fs has copied loads from a URL that @std/path has made", async () => {
  const [root, twin] = [newPath("run #2"), newPath("copy #2")];
  const value = { "c#": "sharp", list: [1, 2] };
  await storeObjectToDirectory(toFileUrl(root), value);
  await copy(root, twin);
  const files = await Array.fromAsync(walk(twin, { includeDirs: false }), ({ path }) => relative(twin, path));
  assertEquals(files.sort(), ["c#.txt", "list.json"]);
  assertEquals(await loadObjectFromDirectory(toFileUrl(twin)), value);
  assertEquals(await Loaders.customFile({ parser: parse }).loadFile(join(twin, "list.json")), [1, 2]);
});

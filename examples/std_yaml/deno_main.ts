// Any parser makes a loader, and any serializer a handler. These two are Deno's.
import { Loaders, loadObjectFromDirectory } from "@dirobj/directory-to-object";
import { Handlers, storeObjectToDirectory } from "@dirobj/object-to-directory";
import { parse, stringify } from "@std/yaml";

const loaders = [Loaders.customFile({ extension: ".yaml", parser: parse })];
const harbour = await loadObjectFromDirectory(new URL("data", import.meta.url), { loaders });
console.log(JSON.stringify(harbour));

const [destination] = Deno.args;
if (destination) {
  await storeObjectToDirectory(destination, harbour, [
    Handlers.customFile({ extension: ".yaml", serializer: stringify }),
  ]);
}

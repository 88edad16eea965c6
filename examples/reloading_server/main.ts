// A server that follows its layered configuration, and keeps the last good one through a broken save.
// Edit config/base/site.yaml, or add config/local/site.yaml, while it runs. Arguments: a directory and a port.
import { watchDirectory } from "@dirobj/directory-to-object/watch";
import { yamlLoader } from "@dirobj/directory-to-object/yaml";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { z } from "zod";

const [root = fileURLToPath(new URL("config", import.meta.url)), port = "8000"] = process.argv.slice(2);
const layers = [`${root}/base`, { directory: `${root}/local`, optional: true }];
const schema = z.object({ site: z.object({ greeting: z.string(), maxVisitors: z.number().int().positive() }) });

let config: z.infer<typeof schema> | undefined;
const server = createServer((_request, response) => response.end(`${config!.site.greeting}\n`));

for await (const { value, changed, error } of watchDirectory(layers, { loaders: [yamlLoader()], schema })) {
  if (error) {
    console.log(`not reloaded: ${error.message}`);
    continue;
  }
  if (config) console.log(`reloaded: ${changed.join(", ")}`);
  else {server.listen(Number(port), "127.0.0.1", () =>
      console.log(`http://127.0.0.1:${(server.address() as AddressInfo).port}`));}
  config = value;
}

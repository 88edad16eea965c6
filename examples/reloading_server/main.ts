// A server that follows its configuration, and keeps the last good one through a broken save.
// Edit config/base/site.yaml, or add config/local/site.yaml, while it runs. Arguments: a directory and a port.
// Try STAGE=production, and APP_SITE__MAX_VISITORS=5.
import { Loaders } from "@dirobj/directory-to-object";
import { withSettings } from "@dirobj/directory-to-object/formats";
import { loadAndWatch } from "@dirobj/directory-to-object/watch";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import process from "node:process";
import { z } from "zod";

const [root = `${import.meta.dirname}/config`, port = "8000"] = process.argv.slice(2);

const schema = z.object({
  site: z.object({ greeting: z.string(), maxVisitors: z.number().int().positive() }),
  secrets: z.object({ token: z.string() }),
});

const config = await loadAndWatch([
  `${root}/base`,
  { directory: `${root}/${process.env.STAGE ?? "local"}`, optional: true },
  { directory: `${root}/secrets`, under: "/secrets", loaders: [Loaders.textFile({ extension: "" })] },
  { env: "APP_" },
], {
  ...withSettings(),
  schema,
  onChange: (_value, changed) => console.log(`reloaded: ${changed.join(", ")}`),
  onError: (error) => console.log(`not reloaded: ${error.message}`),
});

const server = createServer((request, response) => {
  const { site, secrets } = config.current;
  const isStaff = request.headers.authorization === `Bearer ${secrets.token}`;
  response.end(isStaff ? `At most ${site.maxVisitors} visitors\n` : `${site.greeting}\n`);
});
server.listen(
  Number(port),
  "127.0.0.1",
  () => console.log(`http://127.0.0.1:${(server.address() as AddressInfo).port}`),
);

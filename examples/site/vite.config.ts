// A site whose content is YAML and Markdown. Run `npx vite` or `npx vite build` here, with the packages installed.
import dirobj from "@dirobj/directory-to-object/vite";
import { defineConfig } from "vite";
import { z } from "zod";

const post = z.object({
  title: z.string(),
  date: z.coerce.date(),
  tags: z.array(z.string()).default([]),
  body: z.string(),
});
const schema = z.object({ site: z.object({ title: z.string() }), posts: z.record(z.string(), post) });

export default defineConfig({ plugins: [dirobj({ schema })] });

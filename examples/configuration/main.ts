// Loads a configuration that is kept as three files.
import { loadObjectFromDirectory } from "@dirobj/directory-to-object";

interface Configuration {
  title: string;
  inputOptions: { source: string; retries: number };
  outputOptions: { directory: string; formats: string[] };
}

const config = await loadObjectFromDirectory<Configuration>(new URL("config", import.meta.url));
console.log(JSON.stringify(config, undefined, 2));

// Loads every format from memory, with nothing that a browser lacks.
import { loadObjectFromDirectory, loadObjectFromDirectorySync, loadWithSources } from "@dirobj/directory-to-object";
import { builtInFormats, withSettings } from "@dirobj/directory-to-object/formats";
import { newMemoryReader } from "@dirobj/directory-to-object/memory";

const FILES = {
  ".json": '{"k": "é"}',
  ".yaml": "k: é",
  ".toml": 'k = "é"',
  ".jsonc": '{"k": "é"} // note',
  ".json5": "{k: 'é'}",
  ".jsonl": '{"k": "é"}',
  ".csv": 'k\n"é"',
  ".tsv": "k\né",
  ".env": "k=é",
  ".md": "---\nk: é\n---\n",
  ".properties": "k=\\u00e9",
  ".ini": "k = é",
};

/** Gives the extensions of the formats that loaded right, both ways, and a position. */
export async function loadEveryFormat() {
  const extensions = builtInFormats.map(({ extensions }) => extensions[0]);
  const files = Object.fromEntries(
    extensions.map((extension) => [`d/${extension.slice(1)}${extension}`, FILES[extension]]),
  );
  const formats = { "*.md": "markdown", "*.properties": "properties", "*.ini": "ini" };
  const options = withSettings({ fileSystemReader: newMemoryReader(files), ignore: "*.{a,b}" }, { formats });
  const values = [await loadObjectFromDirectory("d", options), loadObjectFromDirectorySync("/d", options)];
  const loaded = extensions.filter((extension) =>
    values.every((value) => [value[extension.slice(1)]].flat()[0].k === "é")
  );
  return `${loaded.join(" ")} ${(await loadWithSources("/", options)).sourceOf("/d/toml/k").column}`;
}

export const EXPECTED = `${Object.keys(FILES).join(" ")} 5`;

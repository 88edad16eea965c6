// A loader of one's own: each `.list` file becomes an array of its lines.
import { defaultLoaders, loadObjectFromDirectory, type ValueLoader } from "@dirobj/directory-to-object";
import { newFileSystemReader } from "@dirobj/directory-to-object/factories";

const lists: ValueLoader<string[]> = {
  name: "list of lines",
  canLoadValue: (entry) => entry.type === "file" && entry.name.endsWith(".list"),
  computeKey: (entry) => entry.name.slice(0, -".list".length),
  async loadValue(entry, options) {
    const reader = options?.fileSystemReader ?? newFileSystemReader();
    const text = await reader.readTextFromFile(entry.url, options);
    return text.split(/\r?\n/).filter((line) => line !== "");
  },
};

const loaders = [lists, ...defaultLoaders];
console.log(JSON.stringify(await loadObjectFromDirectory(new URL("data", import.meta.url), { loaders })));

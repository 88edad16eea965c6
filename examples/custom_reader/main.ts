// A reader of one's own, over a flat store of keys such as an object store has. Its URLs may have any scheme.
import { type DirectoryEntry, type FileSystemReader, loadObjectFromDirectory } from "@dirobj/directory-to-object";

const bucket = new Map([
  ["/site/title.txt", "Harbour"],
  ["/site/db/port.json", "5432"],
]);

function get(url: URL): Promise<string> {
  const text = bucket.get(decodeURIComponent(url.pathname));
  return text === undefined ? Promise.reject(new Error("no such key")) : Promise.resolve(text);
}

const reader: FileSystemReader = {
  name: "bucket",
  readTextFromFile: get,
  readBinaryFromFile: async (url) => new TextEncoder().encode(await get(url)),
  readDirectoryContents(url) {
    const prefix = `${decodeURIComponent(url.pathname)}/`;
    const entries = new Map<string, DirectoryEntry>();
    for (const key of bucket.keys()) {
      if (!key.startsWith(prefix)) continue;
      const [name = "", ...rest] = key.slice(prefix.length).split("/");
      const type = rest.length > 0 ? "directory" : "file";
      entries.set(name, { name, type, url: new URL(`${url}/${encodeURIComponent(name)}`) });
    }
    return Promise.resolve({ entries: [...entries.values()] });
  },
};

console.log(JSON.stringify(await loadObjectFromDirectory(new URL("bucket:/site"), { fileSystemReader: reader })));

import process from "node:process";

process.getBuiltinModule = undefined;
const { loadObjectFromDirectory } = await import("@dirobj/directory-to-object");
const { storeObjectToDirectory } = await import("@dirobj/object-to-directory");

let text;
const fileWriter = { name: "variable", createDirectory() {}, writeTextToFile: (_, written) => void (text = written) };
await storeObjectToDirectory(new URL("variable:/"), { port: 80 }, { fileWriter });
const fileSystemReader = {
  name: "variable",
  readTextFromFile: () => Promise.resolve(text),
  readDirectoryContents: (url) => Promise.resolve({ entries: [{ name: "port.json", type: "file", url }] }),
};
const value = await loadObjectFromDirectory(new URL("variable:/"), { fileSystemReader });
console.log(JSON.stringify(value), await loadObjectFromDirectory(".").catch((error) => error.code));

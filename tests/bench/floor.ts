// The least that a program can do: no check, no order, no escaping and no atomicity.
import fs from "node:fs";

export const toText = (value) => `${JSON.stringify(value, undefined, 2)}\n`;

export function loadFloor(directory, parse = JSON.parse) {
  const value = {};
  for (const entry of fs.readdirSync(directory, { withFileTypes: true })) {
    const path = `${directory}/${entry.name}`;
    if (entry.isDirectory()) value[entry.name] = loadFloor(path, parse);
    else value[entry.name.slice(0, -5)] = parse(fs.readFileSync(path, "utf8"));
  }
  return value;
}

export function storeFloor(directory, value, levels) {
  fs.mkdirSync(directory);
  for (const key in value) {
    if (levels > 1) storeFloor(`${directory}/${key}`, value[key], levels - 1);
    else fs.writeFileSync(`${directory}/${key}.json`, toText(value[key]));
  }
}

import { newPath } from "../support/files.ts";
import { storeFloor } from "./floor.ts";

const record = (id) => ({
  id,
  name: `Berth number ${id}`,
  open: id % 3 > 0,
  depth: id % 90 / 7,
  tags: ["north", "tidal"],
  crane: { load: id % 40, wind: 20 },
});
const numbered = (prefix, count, make) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [prefix + index, make(index)]));

/** A value that is stored as `files` files of about 190 bytes: 100 to a directory, or all in one. */
export function newValue(files, isFlat = files < 100) {
  if (isFlat) return { levels: 1, value: numbered("f", files, record) };
  return {
    levels: 2,
    value: numbered("d", files / 100, (directory) => numbered("f", 100, (file) => record(directory * 100 + file))),
  };
}

export function newTree(files, isFlat) {
  const { value, levels } = newValue(files, isFlat);
  const root = newPath();
  storeFloor(root, value, levels);
  return { root, value, levels };
}

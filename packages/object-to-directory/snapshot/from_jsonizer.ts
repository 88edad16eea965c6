// Turns a jsonizer tree into a snapshot, or says what is wrong with it.
import { type Budget, builtin, joinPath, type Snapshot } from "@dirobj/directory-to-object/internal";
import { isRecord } from "../values/normalize.ts";
import { chargeNode, checkName, checkTarget, encodeText, invalid } from "./check.ts";

function decodeBase64(content: string, path: string): Uint8Array {
  // The decoder skips invalid characters, so encode the result again and compare.
  const bytes = builtin("node:buffer").Buffer.from(content, "base64");
  if (bytes.toString("base64") !== content) throw invalid(path, "its content is not padded Base64");
  return bytes;
}

/** `rename` replaces the node's own name. */
export function fromJsonizer(
  node: unknown,
  directory: string,
  budget: Budget,
  depth: number,
  rename?: string,
): Snapshot {
  if (!isRecord(node)) throw invalid(directory, "a node must be an object with a name, a type and a content");
  const { type, content } = node;
  const given = rename || node.name;
  // directory-jsonizer names the root "" for `dir/` and "." for `.`. Its children go straight into the destination.
  const name = depth === 0 && type === "directory" && (given === "" || given === ".")
    ? ""
    : checkName(given, directory);
  const path = joinPath(directory, name);
  chargeNode(budget, depth, path);
  if (type === "symlink") return { name, type: "link", target: checkTarget(content, path) };
  if (type === "directory") {
    if (!Array.isArray(content)) throw invalid(path, "a directory's content must be an array of nodes");
    return { name, type, children: Array.from(content, (child) => fromJsonizer(child, path, budget, depth + 1)) };
  }
  if (type !== "text" && type !== "binary") throw invalid(path, "its type must be directory, text, binary or symlink");
  if (typeof content !== "string") throw invalid(path, "a file's content must be a string");
  const bytes = type === "text" ? encodeText(content, path) : decodeBase64(content, path);
  budget.spendBytes(bytes.length, path);
  return { name, type: "file", bytes };
}

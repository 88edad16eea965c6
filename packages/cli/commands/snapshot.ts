import { parseDocument } from "@dirobj/directory-to-object";
import { jsonFormat } from "@dirobj/directory-to-object/json";
import { createDirectoryFromObject, directoryToJson, type JsonizerNode } from "@dirobj/object-to-directory/jsonizer";
import { realpathSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { Failure } from "../failure.ts";
import { readFile } from "../io/read_document.ts";
import { kindAt } from "../io/sources.ts";
import { onWarning, tell } from "../io/terminal.ts";
import { writeOutput } from "../io/write_document.ts";

/** A link that the user names as the directory is followed. Those inside it never are. */
function placeOf(directory: string): string {
  return kindAt(directory) === "directory" ? realpathSync(directory) : resolve(directory);
}

export async function snapshot(directory: string, { output }: { output?: string }): Promise<void> {
  await writeOutput(`${await directoryToJson(placeOf(directory), { onWarning })}\n`, output);
}

export async function restore(file: string, directory: string): Promise<void> {
  if ((kindAt(directory) ?? "directory") !== "directory") {
    throw new Failure(`${directory}: is there already, and is not a directory`);
  }
  const limits = { fileBytes: Infinity, depth: Infinity };
  const { name, bytes } = await readFile(file, {}, limits);
  const node = parseDocument<JsonizerNode>(bytes, jsonFormat, {
    path: name,
    limits,
  });
  if (typeof node?.type !== "string" || node.content === undefined) {
    throw new Failure(`${name}: is not a snapshot; "dirobj unpack" splits a document`);
  }
  const place = placeOf(directory);
  await createDirectoryFromObject(node, dirname(place), basename(place));
  tell(`${directory}: restored`);
}

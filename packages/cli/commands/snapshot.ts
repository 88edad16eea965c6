import { createDirectoryFromJson, directoryToJson } from "@dirobj/object-to-directory/jsonizer";
import { realpathSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { openFile } from "../io/read_document.ts";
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
  const { name, reader } = await openFile(file, {});
  const place = placeOf(directory);
  await createDirectoryFromJson(await reader.readTextFromFile(name), dirname(place), basename(place));
  tell(`${directory}: restored`);
}

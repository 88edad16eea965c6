import { newFileSystemReader } from "@dirobj/directory-to-object/factories";
import { hasComments } from "@dirobj/directory-to-object/formats";
import { type Format, writeDocument, type WriteOptions } from "@dirobj/object-to-directory";
import { jsonFormat } from "@dirobj/object-to-directory/json";
import { readFileSync, realpathSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { Failure } from "../failure.ts";
import { kindAt } from "./sources.ts";
import { clearProgress, onWarning, print, tell } from "./terminal.ts";

type ModeIfNew = () => number | undefined;

/** The same format from the library that writes. Writers other than JSON are imported only when needed. */
export async function writable({ name }: Format): Promise<Format> {
  if (name === jsonFormat.name) return jsonFormat;
  const { builtInFormats } = await import("@dirobj/object-to-directory/formats");
  return builtInFormats.find((format) => format.name === name)!;
}

export async function stringify(
  value: unknown,
  format: Format = jsonFormat,
  options: WriteOptions = {},
): Promise<string> {
  return writeDocument(value, await writable(format), { onWarning, ...options });
}

export function isStandardOutput(path: string | undefined): path is undefined {
  return path === undefined || path === "-" || path === "/dev/stdout";
}

/** A `.json` file is read as JSONC. A file that cannot be read counts as having no comments. */
async function holdsComments(path: string): Promise<boolean> {
  try {
    const text = await newFileSystemReader().readTextFromFile(path);
    return /#|\/[/*]/.test(text) && hasComments(path.replace(/\.json$/i, ".jsonc"), text);
  } catch {
    return false;
  }
}

/** Returns `false` if nobody reads the output any more. A file that holds the bytes already is not touched. */
export async function writeBytes(bytes: Uint8Array, path: string | undefined, modeIfNew?: ModeIfNew): Promise<boolean> {
  if (isStandardOutput(path)) return await print(bytes);
  if (/^\.dirobj/i.test(basename(kindAt(path) === "file" ? realpathSync(path) : path))) {
    throw new Failure(`${path}: is the name of a tree's own notes or settings; write elsewhere`);
  }
  clearProgress();
  const { newFileWriter } = await import("@dirobj/object-to-directory/factories");
  const kind = kindAt(path);
  if (kind === "stream") writeFileSync(path, bytes);
  else if (kind !== "file") await newFileWriter().writeBinaryToFile(path, bytes, { mode: modeIfNew?.() });
  else if (!readFileSync(path).equals(bytes)) await newFileWriter().writeBinaryToFile(realpathSync(path), bytes);
  return true;
}

/** Writes a text that has no comments, and warns if the file that it replaces had some. */
export async function writeOutput(text: string, path: string | undefined, modeIfNew?: ModeIfNew): Promise<boolean> {
  const losesComments = !isStandardOutput(path) && kindAt(path) === "file" && readFileSync(path, "utf8") !== text &&
    await holdsComments(path);
  const isRead = await writeBytes(new TextEncoder().encode(text), path, modeIfNew);
  if (losesComments) tell(`${path}: had comments, which are gone`, "warning");
  return isRead;
}

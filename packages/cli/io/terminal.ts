// Standard output, which carries data, and standard error, which carries all else.
import type { Progress, Warning } from "@dirobj/directory-to-object";
import { Failure } from "../failure.ts";
import process from "node:process";

const COLOURS = { red: 31, green: 32, yellow: 33, cyan: 36 };
const BAR_DELAY_MS = 300;
const BAR_INTERVAL_MS = 50;
const BAR_WIDTH = 24;

export type Colour = keyof typeof COLOURS;

function isTerminal(stream: "stdout" | "stderr"): boolean {
  return process[stream].isTTY === true && process.env.TERM !== "dumb";
}

export function paint(text: string, colour: Colour | undefined, stream: "stdout" | "stderr" = "stdout"): string {
  return colour && isTerminal(stream) && !process.env.NO_COLOR ? `\x1b[${COLOURS[colour]}m${text}\x1b[0m` : text;
}

/** Makes control characters visible, so that a name cannot drive the terminal. */
export function visible(text: string): string {
  return text.replace(
    /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

let nextBarAt = performance.now() + BAR_DELAY_MS;
let isBarShown = false;

export function clearProgress(): void {
  if (isBarShown) process.stderr.write("\r\x1b[K");
  isBarShown = false;
}

function drawProgress({ phase, done, total }: Progress): void {
  if (performance.now() < nextBarAt) return;
  nextBarAt = performance.now() + BAR_INTERVAL_MS;
  const bar = "#".repeat(Math.round(BAR_WIDTH * Math.min(1, done / total))).padEnd(BAR_WIDTH, ".");
  process.stderr.write(`\r\x1b[K${phase} [${bar}] ${done}/${total}`);
  isBarShown = true;
}

/** Shows a status line on a terminal, until the progress bar replaces it. */
export function showStatus(text: string): void {
  if (!isTerminal("stderr")) return;
  // A line that wraps could not be cleared.
  process.stderr.write(`\r\x1b[K${visible(text).slice(0, (process.stderr.columns || 80) - 1)}`);
  isBarShown = true;
}

export const onProgress: ((progress: Progress) => void) | undefined = isTerminal("stderr") ? drawProgress : undefined;

// A failed write is reported to its own callback; without a listener it would end the process too.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});

/** One line on standard error. */
export function tell(message: string, kind?: "error" | "warning"): void {
  clearProgress();
  const label = kind ? `${paint(`${kind}:`, kind === "error" ? "red" : "yellow", "stderr")} ` : "";
  process.stderr.write(`${label}${visible(message)}\n`);
}

/** Rewrites the library's advice for users of the command, by replacing the names of options with flags. */
export function inFlags(message: string): string {
  return message
    .replace('set the "encoding" option', "pass --encoding")
    .replace(/set "includeSymlinks" to true.*/, "pass --follow-links to follow it, or --ignore to skip it")
    .replace('add one, ignore it or turn "strict" off', "pass --ignore, or leave out --strict")
    .replace(
      "remove it, or make this a JSONC file (.jsonc)",
      "remove it, or read this as JSONC: rename it, or pass --jsonc .json",
    )
    .replace(/(?<=holds only (?:a string|strings), not a (?:number|boolean|bigint)).*/, '; with "set", pass --string')
    .replace("; write String(value)", "")
    .replace(/"prune"(?= re)/, "--prune")
    .replace('set "aliases" to "follow"', "pass --follow-aliases")
    .replace('set the YAML version to "1.1"', "pass --yaml-version 1.1")
    .replace('set "bodyKey" to another', 'pass --body-key, or set "bodyKey" in .dirobj.json')
    .replace('read it as the format "yaml-stream"', 'pass --as "FILE=yaml-stream"')
    .replace('read the file as the format "jsonc"', 'pass --from jsonc, or --as "FILE=jsonc" where there is no --from')
    .replace('read it as the format "ini-lists"', 'pass --as "FILE=ini-lists", or name that format in .dirobj.json')
    .replace('set "force"', "pass --force")
    .replace('set "allowEmpty"', "pass --allow-empty")
    .replace('set "type" to "merge-patch"', "pass --type merge-patch")
    .replace(/is no JSONPath: .*/, `$&; in a shell, put it in '...', and the strings in it in "..."`)
    .replace('set "keepMarkers"', "pass --keep-markers")
    .replace('name its value in "split"', "split the whole document with --split and the part's path")
    .replace('set "emptyIsUnset"', "pass --env-skip-empty")
    .replace('set "listSeparator" to ","', "pass --env-separator ,")
    .replace(/pass withSettings\(\{\}, \{ formats: \{ "(.*?)": "(\w+)".*/, 'run "dirobj init", or pass --as "$1=$2"')
    .replace(/pass loaders: \[Loaders.*/, 'pass --text ""')
    .replace('name one with "format"', "name one with --from")
    .replace("no loader takes this file; add one", "its extension names no format; name one with --as")
    .replace("skipped as no loader takes it", 'skipped as no format has its extension; try "dirobj init"')
    .replace('raise "waitMs"', "pass --wait")
    .replace(", or call recoverDirectory", "");
}

export function tellErrors(errors: readonly Error[]): void {
  for (const { message } of errors) tell(inFlags(message), "error");
}

export function onWarning({ message }: Warning): void {
  tell(inFlags(message), "warning");
}

/** Writes to standard output. Returns `false` if the reader has closed the pipe, as `head` does. */
export function print(data: string | Uint8Array): Promise<boolean> {
  clearProgress();
  return new Promise((resolve, reject) => {
    function finish(error?: unknown): void {
      if (!error || /EPIPE|ERR_STREAM_DESTROYED/.test(String((error as { code?: string }).code))) resolve(!error);
      else reject(new Failure(`cannot write to standard output: ${(error as Error).message}`));
    }
    try {
      process.stdout.write(data, finish);
    } catch (error) {
      finish(error);
    }
  });
}

export function printLines(lines: readonly string[]): Promise<boolean> {
  return print(lines.map((line) => `${line}\n`).join(""));
}

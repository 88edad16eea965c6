// Joins a planned split in memory, by the same code as a later join, to see that it gives the document back.
import { DirobjError } from "@dirobj/directory-to-object";
import {
  decode,
  type Entry,
  newBuiltInReader,
  sameBytes,
  sameValue,
  type Steps,
  VirtualTree,
  wait,
} from "@dirobj/directory-to-object/internal";
import { filesIn } from "../plan/changes.ts";
import type { Plan } from "../plan/plan.ts";
import { join } from "./join.ts";
import { foreignFiles, type OldParts } from "./old_parts.ts";
import type { SplitOptions } from "./options.ts";

/** Serves the planned files as text, which avoids encoding and decoding the whole document. */
class PlannedTree extends VirtualTree {
  readonly #texts = new Map<string, string>();

  constructor(files: Iterable<readonly [path: string, text: string]>) {
    super(false);
    for (const [path, text] of files) {
      this.#texts.set(`/${path}`, text);
      this.add(path, { type: "file", size: text.length, read: () => new TextEncoder().encode(text) });
    }
  }

  readText(place: string): string {
    const text = this.#texts.get(place)!;
    // A load may take a file with zero bytes for UTF-16.
    return text.includes("\0") ? decode(new TextEncoder().encode(text), place).text : text;
  }
}

export interface Expectation {
  readonly bytes: Uint8Array;
  readonly value: unknown;
  /** By path, the values of the parts that need not be parsed, since cutting cannot have changed them. */
  readonly known: ReadonlyMap<string, unknown> | undefined;
}

const parentOf = (path: string): string => path.replace(/[^/]*$/, "");

export function* isExact(
  { root }: Plan,
  old: OldParts | undefined,
  { bytes, value, known }: Expectation,
  { format, limits, signal }: SplitOptions,
): Steps<boolean> {
  const files = filesIn(root).map(({ path, data }) => [path, data as string] as const);
  const directories = new Set(files.map(([path]) => parentOf(path)));
  const others = [...foreignFiles(old)].filter((path) => directories.has(parentOf(path)));
  const recall = known && ((file: Entry): unknown => known.get(file.path));
  try {
    const source = new PlannedTree([...others.map((path) => [path, ""] as const), ...files]);
    const fileSystemReader = newBuiltInReader("planned split", () => wait({ source, root: "/" }));
    const joined = yield* join("/", { fileSystemReader, format, limits, signal, onWarning() {} }, { recall });
    return sameBytes(joined.bytes, bytes) && sameValue(joined.root.value, value);
  } catch (error) {
    if (error instanceof DirobjError && error.code !== "LIMIT") return false;
    throw error;
  }
}

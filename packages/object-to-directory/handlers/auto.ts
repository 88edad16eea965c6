import {
  hasExtension,
  hasLoneSurrogate,
  invalidArgument,
  isContainer,
  jsonFormat,
  matchSome,
  rootGlob,
  textModeFor,
} from "@dirobj/directory-to-object/internal";
import type { DirectoryOutput, Handler, Output, Writers } from "../plan/handler.ts";
import { byteLength } from "../plan/names.ts";
import type { Placement } from "../plan/placement.ts";
import type { AutoHandlerOptions } from "../types/builder.ts";
import { ANY_FILE, isBytes, isRecord, Normalizer } from "../values/normalize.ts";
import { deepestLevel, holdsMatch } from "../values/search.ts";
import { bytesOutput, fileOutput, renderText, tidyJsonOutput } from "./file_outputs.ts";
import { isLarge, isListOfShortValues, isLongString } from "./sizing.ts";

/** Keeps a tree within macOS's 1,024 bytes wherever it is cloned to. */
const LONGEST_DIRECTORY_PATH = 600;
const ROOM_FOR_CHILD = 256;

const textOutput = fileOutput(".txt", renderText);
const binOutput = bytesOutput(".bin");

/** Whether the string survives in a plain text file, whatever an editor or git does to its line endings. */
function isPlainText(value: string): boolean {
  return textModeFor(value) === undefined && !/[^\P{Cc}\n\t]/u.test(value) && !hasLoneSurrogate(value);
}

function hasRoomForDirectory(placement: Placement): boolean {
  let length = 0;
  for (let at: Placement | undefined = placement; at?.parent; at = at.parent) length += byteLength(at.stem) + 1;
  return length <= LONGEST_DIRECTORY_PATH && byteLength(placement.stem) + ROOM_FOR_CHILD <= placement.room;
}

export function newAutoHandler(
  { depth, split, identity }: AutoHandlerOptions,
  file: Handler | undefined,
  writers?: Writers,
): Handler {
  if (depth !== undefined && !(depth === Infinity || (Number.isInteger(depth) && depth >= 0))) {
    throw invalidArgument("depth", "a whole number or Infinity");
  }
  const globs = [split ?? []].flat().map(rootGlob);
  const matchesSplit = globs.length > 0 ? matchSome(globs) : undefined;
  const deepestSplit = deepestLevel(globs);
  const isSplit = (path: string, value: unknown): boolean => isContainer(value) && matchesSplit!(path);
  const bySize = depth === undefined && !matchesSplit;

  const hasOldFile = (placement: Placement, extension: string): boolean =>
    placement.oldEntries.some((entry) => entry.type !== "directory" && hasExtension(entry.name, extension));

  /** The output that matches this key's existing file, if that kind of file can hold the value. */
  function oldFileOutput(placement: Placement): Output | undefined {
    if (placement.oldEntries.length === 0) return undefined;
    if (file?.extensions.some((extension) => hasOldFile(placement, extension)) && file.accepts(placement)) {
      return file.output(placement);
    }
    const { value } = placement;
    const fitsText = typeof value === "string" && textModeFor(value) !== "exact" && !hasLoneSurrogate(value);
    if (fitsText && hasOldFile(placement, ".txt")) return textOutput;
    return hasOldFile(placement, ".json") ? tidyJsonOutput : undefined;
  }

  function leafOutput(placement: Placement): Output {
    const { value } = placement;
    const isText = typeof value === "string" && (placement.level <= 2 || isLongString(value)) && isPlainText(value);
    return oldFileOutput(placement) ??
      (isText ? textOutput : file?.accepts(placement) ? file.output(placement) : tidyJsonOutput);
  }

  function inspect(placement: Placement): { plain: unknown; holdsBytes: boolean } {
    const normalizer = new Normalizer(placement, ANY_FILE);
    const plain = normalizer.normalize(placement.value);
    placement.isOrdinaryJson = plain === placement.value && normalizer.isOrdinaryJson;
    return { plain, holdsBytes: normalizer.sawBytes };
  }

  function becomesDirectory(placement: Placement): boolean {
    if (placement.oldEntries.some((entry) => entry.type === "directory" && !entry.notes?.gone)) return true;
    const mayChoose = !oldFileOutput(placement);
    const isWanted = mayChoose && (bySize ? isLarge(placement) : placement.level <= (depth ?? 1));
    if (isWanted && hasRoomForDirectory(placement)) return true;
    const { plain, holdsBytes } = inspect(placement);
    return holdsBytes || (mayChoose && matchesSplit !== undefined && hasRoomForDirectory(placement) &&
      holdsMatch(placement.path, plain, deepestSplit - placement.level, isSplit));
  }

  const auto: Handler = {
    name: "auto",
    isAuto: true,
    writers,
    extensions: [".txt", ".json", ".bin", ...file?.extensions ?? []],
    accepts: () => true,
    output(placement) {
      const value = placement.convert();
      if (isBytes(value)) return binOutput;
      return (Array.isArray(value) || isRecord(value)) && becomesDirectory(placement)
        ? directoryOutput
        : leafOutput(placement);
    },
    rootOutput: (root) => ({
      ...directoryOutput,
      spread: {
        isWanted: () => bySize && isListOfShortValues(root.value as object),
        handler: { ...auto, accepts: (placement) => !inspect(placement).holdsBytes, output: leafOutput },
      },
    }),
  };
  const directoryOutput: DirectoryOutput = {
    kind: "directory",
    handlers: [auto],
    itemFormats: new Map([[".json", jsonFormat], ...file?.formats ?? []]),
    defaults: identity === undefined ? undefined : { identity },
  };
  return auto;
}

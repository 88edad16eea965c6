import {
  encodePathElement,
  hasExtension,
  hasLoneSurrogate,
  invalidArgument,
  isContainer,
  matchSome,
  type PathTest,
  textModeFor,
} from "@dirobj/directory-to-object/internal";
import type { DirectoryForm, Form, Handler, Writers } from "../plan/handler.ts";
import { byteLength } from "../plan/name_book.ts";
import type { Slot } from "../plan/slot.ts";
import type { AutoHandlerOptions } from "../types/builder.ts";
import { bytesForm, fileForm, renderText, tidyJsonForm } from "./file_forms.ts";
import { ANY_FILE, isBytes, isRecord, Normalizer } from "./normalize.ts";
import { isLarge, isListOfShortValues, isLongString } from "./sizing.ts";

/** Keeps a tree within macOS's 1,024 bytes wherever it is cloned to. */
const LONGEST_DIRECTORY_PATH = 600;
const LONGEST_NAME = 256;

const textForm = fileForm(".txt", renderText);
const binForm = bytesForm(".bin");

/** Whether a plain text file holds the string, through any editor and any git setting. */
function isPlainText(value: string): boolean {
  return textModeFor(value) === undefined && !/[^\P{Cc}\n\t]/u.test(value) && !hasLoneSurrogate(value);
}

function hasRoomForDirectory(slot: Slot): boolean {
  let length = 0;
  for (let at: Slot | undefined = slot; at?.parent; at = at.parent) length += byteLength(at.stem) + 1;
  return length <= LONGEST_DIRECTORY_PATH && byteLength(slot.stem) + LONGEST_NAME <= slot.room;
}

function holdsMatch(value: unknown, path: string, matches: PathTest, levelsLeft: number): boolean {
  if (!isContainer(value) || levelsLeft < 0) return false;
  return matches(path) ||
    Object.entries(value).some(([key, member]) =>
      holdsMatch(member, `${path}/${encodePathElement(key)}`, matches, levelsLeft - 1)
    );
}

export function newAutoHandler(
  { depth, split }: AutoHandlerOptions,
  file: Handler | undefined,
  writers?: Writers,
): Handler {
  if (depth !== undefined && !(depth === Infinity || (Number.isInteger(depth) && depth >= 0))) {
    throw invalidArgument("depth", "a whole number or Infinity");
  }
  const globs = [split ?? []].flat().map((glob) => /^(?:\/|\*\*)/.test(glob) ? glob : `/${glob}`);
  const matchesSplit = globs.length > 0 ? matchSome(globs) : undefined;
  const deepestSplit = Math.max(...globs.map((glob) => glob.includes("**") ? Infinity : glob.split("/").length));
  const bySize = depth === undefined && !matchesSplit;

  const hasOldFile = (slot: Slot, extension: string): boolean =>
    slot.kin.some((entry) => entry.type !== "directory" && hasExtension(entry.name, extension));

  /** The form of the file that the destination has for this key, if that can hold the value. */
  function oldFileForm(slot: Slot): Form | undefined {
    if (slot.kin.length === 0) return undefined;
    if (file?.extensions.some((extension) => hasOldFile(slot, extension)) && file.accepts(slot)) return file.form(slot);
    const { value } = slot;
    const fitsText = typeof value === "string" && textModeFor(value) !== "exact" && !hasLoneSurrogate(value);
    if (fitsText && hasOldFile(slot, ".txt")) return textForm;
    return hasOldFile(slot, ".json") ? tidyJsonForm : undefined;
  }

  function leafForm(slot: Slot): Form {
    const { value } = slot;
    const isText = typeof value === "string" && (slot.level <= 2 || isLongString(value)) && isPlainText(value);
    return oldFileForm(slot) ?? (isText ? textForm : file?.accepts(slot) ? file.form(slot) : tidyJsonForm);
  }

  function inspect(slot: Slot): { plain: unknown; holdsBytes: boolean } {
    const normalizer = new Normalizer(slot, ANY_FILE);
    return { plain: normalizer.normalize(slot.value), holdsBytes: normalizer.sawBytes };
  }

  function becomesDirectory(slot: Slot): boolean {
    if (slot.kin.some((entry) => entry.type === "directory" && !entry.notes?.gone)) return true;
    const mayChoose = !oldFileForm(slot);
    const isWanted = mayChoose && (bySize ? isLarge(slot) : slot.level <= (depth ?? 1));
    if (isWanted && hasRoomForDirectory(slot)) return true;
    const { plain, holdsBytes } = inspect(slot);
    return holdsBytes || (mayChoose && matchesSplit !== undefined && hasRoomForDirectory(slot) &&
      holdsMatch(plain, slot.path, matchesSplit, deepestSplit - slot.level));
  }

  const auto: Handler = {
    name: "auto",
    writers,
    extensions: [".txt", ".json", ".bin", ...file?.extensions ?? []],
    accepts: () => true,
    form(slot) {
      const value = slot.convert();
      if (isBytes(value)) return binForm;
      return (Array.isArray(value) || isRecord(value)) && becomesDirectory(slot) ? directoryForm : leafForm(slot);
    },
    rootForm: (root) => ({
      ...directoryForm,
      spread: {
        isWanted: () => bySize && isListOfShortValues(root.value as object),
        handler: { ...auto, accepts: (slot) => !inspect(slot).holdsBytes, form: leafForm },
      },
    }),
  };
  const directoryForm: DirectoryForm = { kind: "directory", handlers: [auto], keepsItemNames: true };
  return auto;
}

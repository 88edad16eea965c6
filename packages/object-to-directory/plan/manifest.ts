// Decides whether a directory needs a `.dirobj`, and what it says.
import { DirobjError } from "@dirobj/directory-to-object";
import {
  compareNatural,
  formatManifestHeader,
  formatManifestLine,
  hasNotes,
  isIndexKey,
  joinPath,
  type Manifest,
  MANIFEST_NAME,
  NOTE_FILES_LINE,
  type Notes,
  type PlainObject,
  sliceIsOver,
  type Steps,
} from "@dirobj/directory-to-object/internal";
import { planNoteFiles } from "./note_files.ts";
import type { OldDirectory } from "./old_directory.ts";
import type { Effects, PlannedFile } from "./plan.ts";

export interface Line {
  readonly stem: string;
  readonly notes: Notes | undefined;
  /** `undefined` for an entry that is not in the value. The position of such an entry does not matter. */
  readonly key: string | undefined;
  /** Whether the line's position matters even if its key is an integer, which JavaScript would sort first. */
  readonly isPlaced?: boolean;
}

/** Whether a load with this manifest, or with none, would give the order and the notes of `lines`. */
function* loadsAs(lines: readonly Line[], isArray: boolean, manifest: Manifest | undefined): Steps<boolean> {
  if (isArray !== (manifest?.isArray ?? false)) return false;
  let previous: { stem: string; position: number } | undefined;
  let listed = 0;
  let count = 0;
  for (const { stem, notes, key, isPlaced } of lines) {
    if (++count % 256 === 0 && sliceIsOver()) yield 0;
    const old = manifest?.lines.get(stem);
    if (old) listed++;
    if ((hasNotes(old) || hasNotes(notes)) && formatManifestLine(stem, old) !== formatManifestLine(stem, notes)) {
      return false;
    }
    if (key === undefined || (!isArray && !isPlaced && isIndexKey(key))) continue;
    const position = old?.position ?? Infinity;
    const isInOrder = !previous || previous.position < position ||
      (previous.position === position && compareNatural(previous.stem, stem) < 0);
    if (!isInOrder) return false;
    previous = { stem, position };
  }
  return listed === (manifest?.lines.size ?? 0);
}

/** Inserts the lines of the leftover entries at the positions that they had in the old manifest. */
function withLeftovers(
  lines: readonly Line[],
  leftovers: readonly Line[],
  old: Manifest | undefined,
): readonly Line[] {
  if (leftovers.length === 0) return lines;
  const waiting = new Map(leftovers.map((line) => [line.stem, line]));
  const stems = new Set(lines.map((line) => line.stem));
  for (const stem of stems) waiting.delete(stem);
  const followers = new Map<string | undefined, Line[]>();
  let leader: string | undefined;
  for (const stem of old?.lines.keys() ?? []) {
    if (stems.has(stem)) leader = stem;
    const line = waiting.get(stem);
    if (line && waiting.delete(stem)) followers.get(leader)?.push(line) ?? followers.set(leader, [line]);
  }
  const placed = lines.flatMap((line) => [line, ...followers.get(line.stem) ?? []]);
  return [
    ...followers.get(undefined) ?? [],
    ...placed,
    ...[...waiting.values()].filter((line) => hasNotes(line.notes)),
  ];
}

export interface ManifestRequest {
  readonly directory: string;
  readonly isArray: boolean;
  readonly lines: readonly Line[];
  readonly leftovers: readonly Line[];
  /** Whether the directory would be empty without a `.dirobj`. git does not keep empty directories. */
  readonly isBare: boolean;
  readonly old: Pick<OldDirectory, "manifest" | "manifestType" | "ownFiles">;
  readonly mode?: number | undefined;
  /**
   * Whether this is in a split. There every directory lists its members, so that branches merge and integer keys keep
   * their order.
   */
  readonly isDocument?: boolean | undefined;
  /** Given by a split, to write the lines and the layout exactly as passed. Otherwise the old layout is kept. */
  readonly exactly?:
    | { readonly layout: PlainObject | undefined; readonly foldsNotes?: boolean | undefined }
    | undefined;
}

/** Copies the layout notes, and the positions of integer keys, from the old manifest. A value holds neither. */
function withOldLayout(
  lines: readonly Line[],
  isArray: boolean,
  old: Manifest | undefined,
  isDocument = false,
): readonly Line[] {
  if (old?.isArray !== isArray) return lines;
  const kept = lines.map((line) => {
    const { layout, between } = old.lines.get(line.stem) ?? {};
    return layout || between ? { ...line, notes: { ...line.notes, layout, between } } : line;
  });
  const isIndex = ({ key, isPlaced }: Line): boolean => !isArray && !isPlaced && key !== undefined && isIndexKey(key);
  const positions = kept.flatMap(({ stem }) => old.lines.get(stem)?.position ?? []);
  const isInOrder = !isDocument && positions.every((position, at) => at === 0 || position > positions[at - 1]!);
  if (isInOrder || !kept.some(isIndex)) return kept;
  const [listed, fresh] = [true, false].map((is) =>
    kept.filter((line) => isIndex(line) && old.lines.has(line.stem) === is)
  );
  return [...withLeftovers(kept.filter((line) => !isIndex(line)), listed!, old), ...fresh!];
}

/** Plans the `.dirobj` and the note files that the directory needs. The removal of the others is added to `effects`. */
export function* planManifest(request: ManifestRequest, effects: Effects): Steps<PlannedFile[]> {
  const { directory, isArray, old, mode } = request;
  const path = joinPath(directory, MANIFEST_NAME);
  const existing = old.manifestType;
  if (existing === "directory" || existing === "other") {
    throw new DirobjError("MANIFEST", path, "must be a regular file");
  }
  const { exactly, isDocument } = request;
  const own = exactly ? request.lines : withOldLayout(request.lines, isArray, old.manifest, isDocument);
  const lines = withLeftovers(own, request.leftovers, old.manifest);
  const { layout } = exactly ?? (old.manifest?.isArray === isArray ? old.manifest : {});
  const isNeeded = request.isBare || exactly || layout || isDocument || !(yield* loadsAs(lines, isArray, undefined));
  const isStillRight = isNeeded && !exactly && old.manifest !== undefined &&
    !(isDocument && lines.length !== old.manifest.lines.size) && (yield* loadsAs(lines, isArray, old.manifest));
  // Lines that a merge has repeated can only be mended in `.dirobj` itself.
  const isKept = (exactly || isDocument) && !exactly?.foldsNotes && old.manifest?.isArray === isArray &&
    old.manifest.disagreements.every(({ file }) => file);
  const texts = isStillRight
    ? new Map(old.manifest!.noteFiles)
    : isKept
    ? planNoteFiles(lines, old.manifest!)
    : new Map<string, string>();
  const listed = isKept ? Array.from(old.manifest!.listed, ([stem, notes]) => ({ stem, notes })) : lines;
  let data = formatManifestHeader(isArray, layout, listed.map(({ notes }) => notes));
  for (let index = 0; index < listed.length; index++) {
    data += formatManifestLine(listed[index]!.stem, listed[index]!.notes);
    if (index % 256 === 255 && sliceIsOver()) yield 0;
  }
  if (isKept && (texts.size > 0 || old.manifest!.noteFiles)) data += `${NOTE_FILES_LINE}\n`;
  if (isNeeded) texts.set(MANIFEST_NAME, data);

  const olds = new Set([...old.ownFiles, ...existing ? [MANIFEST_NAME] : []]);
  for (const name of [...olds].filter((name) => !texts.has(name))) {
    effects.remove.push(joinPath(directory, name));
    effects.removed.push(joinPath(directory, name));
  }
  return Array.from(texts, ([name, data]) => ({
    kind: "file",
    path: joinPath(directory, name),
    data,
    mode,
    existing: name === MANIFEST_NAME ? existing : olds.has(name) ? "file" : undefined,
    matches: (text) => isStillRight || text === data,
  }));
}

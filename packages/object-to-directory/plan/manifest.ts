// Decides whether a directory needs a `.dirobj`, and what it says.
import {
  compareNatural,
  DirobjError,
  formatManifestHeader,
  formatManifestLine,
  hasNotes,
  isIndexKey,
  joinPath,
  type Manifest,
  MANIFEST_NAME,
  type Notes,
  sliceIsOver,
  type Steps,
} from "@dirobj/directory-to-object/internal";
import type { OldDirectory } from "./old_directory.ts";
import type { Ledger, PlannedFile } from "./plan.ts";

export interface Line {
  readonly stem: string;
  readonly notes: Notes | undefined;
  /** `undefined` for an entry that is not part of the value, and whose position does not matter. */
  readonly key: string | undefined;
}

/** Whether a load under `manifest`, or under none, gives these lines their order and their notes. */
function* yields(lines: readonly Line[], isArray: boolean, manifest: Manifest | undefined): Steps<boolean> {
  if (isArray !== (manifest?.isArray ?? false)) return false;
  let previous: { stem: string; position: number } | undefined;
  let listed = 0;
  let count = 0;
  for (const { stem, notes, key } of lines) {
    if (++count % 256 === 0 && sliceIsOver()) yield 0;
    const old = manifest?.lines.get(stem);
    if (old) listed++;
    if ((hasNotes(old) || hasNotes(notes)) && formatManifestLine(stem, old) !== formatManifestLine(stem, notes)) {
      return false;
    }
    if (key === undefined || (!isArray && isIndexKey(key))) continue;
    const position = old?.position ?? Infinity;
    const isInOrder = !previous || previous.position < position ||
      (previous.position === position && compareNatural(previous.stem, stem) < 0);
    if (!isInOrder) return false;
    previous = { stem, position };
  }
  return listed === (manifest?.lines.size ?? 0);
}

/** Puts the lines of entries that stay behind back where the old manifest had them. */
function withBystanders(
  lines: readonly Line[],
  bystanders: readonly Line[],
  old: Manifest | undefined,
): readonly Line[] {
  if (bystanders.length === 0) return lines;
  const waiting = new Map(bystanders.map((line) => [line.stem, line]));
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
  readonly bystanders: readonly Line[];
  /** Whether git would have nothing else to keep the directory for. */
  readonly isBare: boolean;
  readonly old: Pick<OldDirectory, "manifest" | "manifestType">;
  readonly mode?: number | undefined;
}

/** The manifest's file, if the directory needs one. An old one that is not needed goes in the ledger. */
export function* planManifest(request: ManifestRequest, ledger: Ledger): Steps<PlannedFile | undefined> {
  const { directory, isArray, old, mode } = request;
  const path = joinPath(directory, MANIFEST_NAME);
  const existing = old.manifestType;
  if (existing === "directory" || existing === "other") {
    throw new DirobjError("MANIFEST", path, "must be a regular file");
  }
  const lines = withBystanders(request.lines, request.bystanders, old.manifest);
  if (!request.isBare && (yield* yields(lines, isArray, undefined))) {
    if (existing) {
      ledger.remove.push(path);
      ledger.removed.push(path);
    }
    return undefined;
  }
  let data = formatManifestHeader(isArray);
  for (let index = 0; index < lines.length; index++) {
    data += formatManifestLine(lines[index]!.stem, lines[index]!.notes);
    if (index % 256 === 255 && sliceIsOver()) yield 0;
  }
  const isStillRight = old.manifest !== undefined && (yield* yields(lines, isArray, old.manifest));
  return { kind: "file", path, data, mode, existing, matches: () => isStillRight };
}

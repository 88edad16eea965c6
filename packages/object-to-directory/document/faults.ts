// Finds what a git merge, a clone or a manual edit has left wrong in a split.
import { DirobjError, type Warning } from "@dirobj/directory-to-object";
import type { Settings } from "@dirobj/directory-to-object/formats";
import {
  contributes,
  encodePathElement,
  type Entry,
  findConflict,
  hasExtension,
  isPlainObject,
  isSpread,
  joinPath,
  MANIFEST_NAME,
  type ManifestLine,
  nameSome,
  newWarning,
  relativeTo,
  stripLastExtension,
} from "@dirobj/directory-to-object/internal";
import { chooseId, compileIdentity, type FieldAt } from "../values/identity.ts";
import { type VolatileTest, volatileTest } from "../values/volatile.ts";
import { REST } from "./old_parts.ts";

export class Faults {
  /** Faults that stop a join. */
  readonly errors: DirobjError[] = [];
  /** Faults that the document's own tool may refuse. They do not stop a join, as the original may have had them too. */
  readonly problems: Warning[] = [];
  /** Findings that may be intended, such as a deleted part. */
  readonly doubts: Warning[] = [];
  /** Doubts that stop a sync. The sync would write the mistake into the document, and then forget what is missing. */
  readonly strays: Warning[] = [];
  readonly #codeExtensions: readonly string[];
  readonly #root: Entry;
  readonly #fieldAt: FieldAt;
  readonly #isVolatile: VolatileTest;
  readonly #keepsMarkers: boolean;

  constructor(root: Entry, { identity, volatile, document }: Settings, keepsMarkers = false) {
    this.#root = root;
    this.#codeExtensions = Object.values(document?.extract ?? {});
    this.#fieldAt = compileIdentity(identity);
    this.#isVolatile = volatileTest(volatile);
    this.#keepsMarkers = keepsMarkers;
    this.#inspect(root, "");
  }

  /** The entry's path inside the split, for messages. */
  #nameOf({ path }: Entry): string {
    return relativeTo(this.#root.path, path);
  }

  #inspect(directory: Entry, path: string): void {
    const { manifest, children, indexes, skipped = [] } = directory.contents!;
    const parts = children.filter(contributes);
    const at = ({ file = MANIFEST_NAME, line }: Pick<ManifestLine, "file" | "line">) => ({
      path: joinPath(directory.path, file),
      line,
      column: 1,
    });
    // A git merge leaves this if one branch has removed the directory and another has added a file to it.
    const isLeftBehind = directory.parent?.contents?.manifest?.listed.has(directory.stem);
    if (!manifest && (isLeftBehind || directory.notes || directory === this.#root) && parts.length > 0) {
      const reason = "has lost its .dirobj, and with that the order, the keys and the layout of its parts; restore it";
      this.doubts.push(newWarning("AMBIGUOUS", directory.path, reason));
    }
    for (const each of manifest?.disagreements ?? []) {
      this.errors.push(new DirobjError(each.code, at(each), each.reason));
    }
    for (const { notes } of parts) {
      if (notes?.gap) {
        this.errors.push(new DirobjError("MANIFEST", at(notes), 'a document has no holes; remove "gap"'));
      }
    }
    if (!this.#keepsMarkers) this.#findConflicts(parts);
    this.#findSharedKeys(parts, indexes !== undefined);
    // If ids are volatile, items are told apart by name, and two items may share a name.
    if (indexes && !this.#isVolatile(`${path}/0/id`)) {
      this.#findSharedIds(parts.filter((part) => !isSpread(part)), path);
    }
    const code = skipped.find((name) => this.#codeExtensions.some((extension) => hasExtension(name, extension)));
    for (const [line, reason] of findMissing(directory, parts)) {
      this.doubts.push(newWarning("AMBIGUOUS", at(line), reason));
      const mend = `${code} is no part, and this line's part is missing; rename that file back, or delete this line`;
      if (code && path !== "") this.strays.push(newWarning("AMBIGUOUS", at(line), mend));
    }
    const rest = parts.find(({ stem, notes, value }) => stem === REST && !notes && isPlainObject(value));
    if (rest && !manifest) {
      const reason =
        `would be a key "${REST}"; to make its members the directory's own, copy a sibling directory's .dirobj here`;
      const warning = newWarning("AMBIGUOUS", rest.path, reason);
      for (const list of [this.doubts, this.strays]) list.push(warning);
    }
    for (const child of parts.filter(({ contents }) => contents)) {
      this.#inspect(child, `${path}/${encodePathElement(String(indexes?.get(child.key) ?? child.key))}`);
    }
  }

  #findConflicts(parts: readonly Entry[]): void {
    for (const part of parts) {
      const where = findConflict(part, part.content?.text ?? "");
      const reason = 'has git conflict markers; resolve the conflict, or set "keepMarkers" if they are meant as text';
      if (where) this.errors.push(new DirobjError("CONFLICT", where, reason));
    }
  }

  #findSharedKeys(parts: readonly Entry[], isArray: boolean): void {
    const holders = new Map<string, Entry>();
    for (const part of parts) {
      for (
        const key of isSpread(part) && !isArray ? part.merged?.written ?? Object.keys(part.value as object) : [part.key]
      ) {
        const first = holders.get(key);
        if (!first) holders.set(key, part);
        else {
          const reason = `has the same key as ${this.#nameOf(part)}, ${JSON.stringify(key)}; ` +
            "put what should stay into one of them, and take it out of the other";
          this.errors.push(new DirobjError("CLASH", first.path, reason));
        }
      }
    }
  }

  #findSharedIds(items: readonly Entry[], path: string): void {
    const identify = chooseId(items.map(({ value }) => value), this.#fieldAt(path));
    const firsts = new Map<string, Entry>();
    for (const item of identify ? items : []) {
      const id = identify!(item.value);
      if (id === undefined) continue;
      const first = firsts.get(id);
      if (first) {
        this.problems.push(
          newWarning("CLASH", item.path, `has the same id as ${this.#nameOf(first)}; change one of the two ids`),
        );
      } else firsts.set(id, item);
    }
  }
}

/** The lines of `.dirobj` whose parts are not there, each with what to do. */
function* findMissing({ contents }: Entry, parts: readonly Entry[]): Generator<[line: ManifestLine, reason: string]> {
  const { manifest, skipped = [] } = contents!;
  // Every directory of a split has a `.dirobj`, so one with nothing at all in it has lost its files.
  const stems = new Set(
    parts.filter((part) => part.contents?.manifest || !part.contents?.givesNothing).map(({ stem }) => stem),
  );
  const unlisted = [
    ...parts.filter(({ notes }) => !notes).map(({ name }) => name),
    ...skipped.filter((name) => !/^readme/i.test(name)),
  ];
  for (const [stem, line] of manifest?.lines ?? []) {
    if (line.gone || stems.has(stem)) continue;
    const renamed = unlisted.length > 0
      ? `If it is now ${nameSome(unlisted)}, which no line lists, put ${
        unlisted.length > 1 ? "that name" : JSON.stringify(stripLastExtension(unlisted[0]!))
      } on this line to keep its place and its key. `
      : "Git may ignore it. ";
    const reason = `the part ${JSON.stringify(stem)} is missing, so the document lacks it. ${renamed}`;
    yield [
      line,
      `${reason}If it was deleted on purpose, run "dirobj sync", or delete this ${line.file ? "file" : "line"}`,
    ];
  }
}

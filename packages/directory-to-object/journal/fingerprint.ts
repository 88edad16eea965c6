// Tells whether an entry still holds what a store saw or wrote there.
import { type Disk, refusedSize, type Status } from "../disk/disk.ts";
import { systemCode } from "../errors/errors.ts";
import { joinPath } from "../paths/locations.ts";
import { atDepth, sliceIsOver, type Steps } from "../steps/steps.ts";
import { WORK_NAME } from "./journal.ts";

/** A larger file is not read. Its size and modification time are hashed instead. */
export const LARGEST_HASHED = 2 ** 28;

const encoder = new TextEncoder();
const scratch = new Uint8Array(16 * 1024);
const scratchWords = new DataView(scratch.buffer);

/** An entry's type and a 64-bit hash. It need only notice a change, and has to cost a store next to nothing. */
export class Fingerprint {
  /** The first letter of its type. */
  readonly #type: string;
  #low: number;
  #high: number;

  /** For a directory, pass no content and call `addMember` for each entry. */
  constructor(type: Status["type"], content: string | Uint8Array = "") {
    this.#type = type[0]!;
    const fits = typeof content === "string" && content.length * 3 <= scratch.length;
    const bytes = fits ? scratch : typeof content === "string" ? encoder.encode(content) : content;
    const length = fits ? encoder.encodeInto(content, scratch).written : bytes.length;
    const words = fits ? scratchWords : new DataView(bytes.buffer, bytes.byteOffset, length);
    this.#low = length | 0;
    this.#high = type.charCodeAt(0);
    let at = 0;
    for (; at + 4 <= length; at += 4) this.#mix(words.getInt32(at, true));
    for (; at < length; at++) this.#mix(bytes[at]!);
  }

  #mix(word: number): void {
    const low = Math.imul(this.#low ^ word, 0x9e3779b1);
    const high = Math.imul(this.#high + word | 0, 0x85ebca6b);
    this.#low = low ^ low >>> 15;
    this.#high = high ^ high >>> 13;
  }

  /**
   * Changes `member`, which must not be used again. The order of calls does not matter, so a listing needs no sorting.
   */
  addMember(name: string, member: Fingerprint): void {
    for (let at = 0; at < name.length; at++) member.#mix(name.charCodeAt(at));
    this.#low = this.#low + member.#low | 0;
    this.#high = this.#high + member.#high | 0;
  }

  toString(): string {
    return `${this.#type}${this.#low >>> 0}.${this.#high >>> 0}`;
  }
}

export function isFileFingerprint(fingerprint: string): boolean {
  return fingerprint.startsWith("f");
}

function contentOf(disk: Disk, path: string, { type, size, modifiedMs }: Status): string | Uint8Array {
  try {
    return type === "file" ? disk.read(path, LARGEST_HASHED) : type === "link" ? disk.readLink(path) : "";
  } catch (error) {
    if (refusedSize(error) || systemCode(error) === "EACCES") return `${size} ${modifiedMs}`;
    throw error;
  }
}

/** `undefined` if nothing is there. `visit` is called for each entry, at any depth. */
export function* fingerprintAt(
  disk: Disk,
  path: string,
  visit?: (status: Status, fingerprint: Fingerprint) => void,
  depth = 0,
): Steps<Fingerprint | undefined> {
  const status = disk.lstat(path);
  if (!status) return undefined;
  const fingerprint = new Fingerprint(status.type, contentOf(disk, path, status));
  for (const { name } of status.type === "directory" ? disk.list(path) : []) {
    if (name === WORK_NAME) continue;
    const member = yield* atDepth(depth, fingerprintAt(disk, joinPath(path, name), visit, depth + 1));
    if (member) fingerprint.addMember(name, member);
  }
  visit?.(status, fingerprint);
  if (sliceIsOver()) yield 0;
  return fingerprint;
}

import { checkSize, type NodeType } from "../disk/disk.ts";
import { DirobjError, systemError } from "../errors/errors.ts";
import { joinPath, splitPath } from "../paths/locations.ts";
import type { Maybe, Steps } from "../steps/steps.ts";
import type { LinkTarget, Listing, Mount, Source } from "./source.ts";

export type VirtualNode =
  | { readonly type: "file"; readonly size: number; read(): Maybe<Uint8Array> }
  | { readonly type: "link"; readonly target: string }
  | { readonly type: "directory" | "other"; readonly onList?: (() => void) | undefined };

const MOST_LINK_HOPS = 40;
const LONGEST_PATH = 4096;

export function fileNode(bytes: Uint8Array): VirtualNode {
  return { type: "file", size: bytes.length, read: () => bytes };
}

/** A tree whose listing is in memory: the source behind archives, git revisions and the memory reader. */
export class VirtualTree implements Source {
  readonly waits: boolean;
  readonly #nodes = new Map<string, VirtualNode>([["/", { type: "directory" }]]);
  readonly #listings = new Map<string, Map<string, NodeType>>([["/", new Map()]]);

  constructor(waits: boolean) {
    this.waits = waits;
  }

  get(path: string): VirtualNode | undefined {
    return this.#nodes.get(VirtualTree.#placeOf(path));
  }

  static #placeOf(path: string): string {
    const names = path.split("/").filter((name) => name !== "" && name !== ".");
    if (names.includes("..")) throw new DirobjError("NAME", path, "leads outside its tree");
    if (path.length > LONGEST_PATH) throw new DirobjError("NAME", `${path.slice(0, 64)}…`, "is too long a path");
    return `/${names.join("/")}`;
  }

  /** Adds the node and the directories above it. A later file replaces an earlier one, as in tar. */
  add(path: string, node: VirtualNode): void {
    this.#put(VirtualTree.#placeOf(path), node);
  }

  #put(place: string, node: VirtualNode): void {
    const wasDirectory = this.#listings.has(place);
    if (this.#nodes.has(place) && wasDirectory !== (node.type === "directory")) {
      throw new DirobjError("CLASH", place.slice(1), "is both a directory and something else");
    }
    if (wasDirectory) return;
    const [parent, name] = splitPath(place);
    this.#put(parent, { type: "directory" });
    this.#nodes.set(place, node);
    this.#listings.get(parent)!.set(name, node.type);
    if (node.type === "directory") this.#listings.set(place, new Map());
  }

  // deno-lint-ignore require-yield -- the listing is at hand
  *list(place: string): Steps<Listing> {
    const listing = this.#listings.get(place);
    if (!listing) throw systemError("ENOENT");
    (this.#nodes.get(place) as { onList?: () => void }).onList?.();
    return { entries: Array.from(listing, ([name, type]) => ({ name, type })) };
  }

  readBytes(place: string, maxBytes: number): Maybe<Uint8Array> {
    const node = this.#nodes.get(place);
    if (node?.type !== "file") throw systemError(node ? "EISDIR" : "ENOENT");
    checkSize(node.size, maxBytes);
    return node.read();
  }

  followLink(place: string): LinkTarget | undefined {
    const outside: LinkTarget = { place: "outside", type: place.includes(".") ? "file" : "directory" };
    const pending = place.split("/").reverse();
    let current = "/";
    for (let hops = 0; pending.length > 0;) {
      const name = pending.pop()!;
      if (name === "" || name === ".") continue;
      if (name === ".." && current === "/") return outside;
      const next = name === ".." ? splitPath(current)[0] : joinPath(current, name);
      const node = this.#nodes.get(next);
      if (!node) return undefined;
      if (node.type !== "link") current = next;
      else if (++hops > MOST_LINK_HOPS) throw systemError("ELOOP");
      else if (node.target.startsWith("/") || node.target.length > LONGEST_PATH) return outside;
      else pending.push(...node.target.split("/").reverse());
    }
    return { place: current, type: this.#nodes.get(current)!.type };
  }

  mountAt(path: string, type: "file" | "directory"): Mount {
    const target = this.followLink(path);
    if (!target) throw systemError("ENOENT");
    if (target.type !== type) throw systemError(type === "file" ? "EISDIR" : "ENOTDIR");
    return { source: this, root: target.place };
  }
}

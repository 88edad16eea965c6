import { Failure } from "./failure.ts";

export type Container = Record<string, unknown>;

export function isContainer(value: unknown): value is Container {
  return typeof value === "object" && value !== null && !(value instanceof Uint8Array);
}

/** An own member, never an inherited one or an array's `length`. */
export function hasMember(value: unknown, key: string): value is Container {
  return isContainer(value) && Object.prototype.propertyIsEnumerable.call(value, key);
}

function keyOf(name: string): string {
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}

/** The files that a load passed over, which a pointer may be meant to lead into. */
export class Skipped {
  readonly #paths: string[] = [];
  readonly #layers: readonly string[];

  /** Paths start with their layer, if the load has layers. */
  constructor(layers: readonly string[] = []) {
    this.#layers = layers.map((layer) => layer.replace(/\/?$/, "/"));
  }

  readonly onSkip = (path: string): void => void this.#paths.push(path);

  /** Fails if a skipped file would have given the missing value at `keys`. */
  check(root: unknown, keys: readonly string[], pointer: string): void {
    const path = this.#paths.find((path) => {
      const layer = this.#layers.find((each) => path.startsWith(each)) ?? "";
      const names = path.slice(layer.length).replace(/(?<=[^/])\.[^./]*$/, "").split("/");
      let container = root;
      return names.length === keys.length && keys.every((key, at) => {
        // An item's name says nothing of its index.
        const isOnTheWay = keyOf(names[at]!) === key || (Array.isArray(container) && at < keys.length - 1);
        container = hasMember(container, key) ? container[key] : undefined;
        return isOnTheWay;
      });
    });
    if (path === undefined) return;
    throw new Failure(
      `${pointer}: leads into ${path}, which was skipped as no format has its extension; try "dirobj init"`,
    );
  }
}

export function valueAt(root: unknown, keys: readonly string[], pointer: string, skipped?: Skipped): unknown {
  return keys.reduce((value, key, at) => {
    if (hasMember(value, key)) return value[key];
    skipped?.check(root, keys.slice(0, at + 1), pointer);
    throw new Failure(`${pointer}: no such value`);
  }, root);
}

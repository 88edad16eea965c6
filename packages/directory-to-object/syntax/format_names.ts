import { invalidArgument } from "../errors/errors.ts";
import { shared } from "../runtime/shared.ts";
import type { Format } from "../types/format.ts";

/**
 * Resolves format names such as `"yaml"`. A main entry point includes only the JSON parser, so the other names work
 * only after the package's `./formats` has been imported.
 */
export class FormatNames {
  readonly #package: string;
  readonly #json: Format;
  readonly #known: { find?: (name: string) => Format | undefined };

  constructor(packageName: string, json: Format) {
    this.#package = packageName;
    this.#json = json;
    this.#known = shared(`formats of ${packageName}`, () => ({}));
  }

  learn(find: (name: string) => Format | undefined): void {
    this.#known.find = find;
  }

  resolve(format: Format | string): Format {
    if (typeof format !== "string") return format;
    const name = format.toLowerCase().replace(/^\./, "");
    const found = name === "json" ? this.#json : this.#known.find?.(name);
    if (found) return found;
    const condition = this.#known.find ? "" : ` once "@dirobj/${this.#package}/formats" is imported`;
    throw invalidArgument("format", `a format, or the name of one, such as "yaml"${condition}`);
  }
}

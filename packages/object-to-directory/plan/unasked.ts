// Warns of a handler whose glob can have no effect, a mistake that would otherwise go unnoticed.
import type { Warning } from "@dirobj/directory-to-object/interfaces";
import { describeUnrooted, newWarning } from "@dirobj/directory-to-object/internal";
import { tryTo } from "../disk/local_writable_disk.ts";
import { deepestLevel, holdsMatch } from "../values/search.ts";
import type { Handler } from "./handler.ts";
import type { Placement } from "./placement.ts";

export class UnaskedHandlers {
  readonly #warnings: Warning[];
  readonly #told = new Set<Handler>();

  constructor(warnings: Warning[]) {
    this.#warnings = warnings;
  }

  /** Called when `handler` declines a value. Warns if its glob can never match a path from the root. */
  declined(handler: Handler, placement: Placement): void {
    const reason = handler.paths && !this.#told.has(handler) && describeUnrooted(handler.paths.globs);
    if (reason) this.#warn(handler, placement.parent?.path || "/", reason);
  }

  /** Called when `auto` takes a value. Warns of each of `handlers` whose glob matches something inside that value. */
  passedOver(handlers: readonly Handler[], { path, value, level }: Placement): void {
    for (const handler of handlers.filter((each) => each.paths && !this.#told.has(each))) {
      const { globs, matches } = handler.paths!;
      const deepest = deepestLevel(globs);
      let isHidden = false;
      // A value with a cycle overflows the stack here. The planner has a proper error for it.
      tryTo(() => isHidden = holdsMatch(path, value, deepest - level, (inner) => inner !== path && matches(inner)));
      if (!isHidden) continue;
      const reason =
        `the handler "${handler.name}" was never asked about what its glob matches in here, as auto took ` +
        "all of it; give that handler to auto as { file: handler }, or leave auto out";
      this.#warn(handler, path, reason);
    }
  }

  #warn(handler: Handler, path: string, reason: string): void {
    this.#told.add(handler);
    this.#warnings.push(newWarning("NO_HANDLER", path, reason));
  }
}
